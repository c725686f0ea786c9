"""Asking a rule for its statements, and refusing any that could not be honoured everywhere."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator
from fractions import Fraction
from functools import cached_property
from graphlib import CycleError
from itertools import pairwise
from math import isfinite
from typing import Any

from ..._limits import Limits
from ..._objective import Number, exact
from ..._problems import did_you_mean
from .._calendar import merge
from .._plan import Key, Mode, ShopPlan
from . import statements as said
from .ordering import in_order_of
from .stated import Crowd, MachinePrice, OnMachine, Period, Stated, Succession, TimePrice, Wait

_MOST_SORTS = 500


class MisstatedError(Exception):
    """What is wrong, as the rest of a sentence that begins with the rule."""


def as_number(value: object) -> Number | None:
    """A decimal fraction as it is written, if it is a number that is not negative."""
    if isinstance(value, bool) or not isinstance(value, int | float | Fraction):
        return None
    if isinstance(value, float):
        value = Fraction(f"{value:.12g}") if isfinite(value) else -1
    return exact(Fraction(value)) if value >= 0 else None


class Stating:
    """The statements of one plan. `add` raises MisstatedError."""

    def __init__(self, plan: ShopPlan) -> None:
        self._plan = plan
        self.statements: list[Stated] = []

    def add(self, rule: str, statements: Iterable[said.Statement]) -> None:
        fresh = [each for statement in statements for each in self._stated(rule, statement)]
        self.statements += fresh
        if any(isinstance(statement, Wait) for statement in fresh):
            self._refuse_cycles()
        if any(isinstance(statement, Succession) for statement in fresh):
            self._refuse_too_many_sorts()

    def _stated(self, rule: str, statement: object) -> Iterator[Stated]:
        match statement:
            case said.ForbiddenSuccession(machine, before, after):
                yield from self._successions(rule, machine, before, after, None)
            case said.SuccessionCost(machine, before, after, cost):
                yield from self._successions(rule, machine, before, after, _cost(cost))
            case said.Apart(operations, at_most):
                at_most = _whole("at_most", at_most, 1, Limits.number)
                yield Crowd(rule, self._with_room(self._inside(operations), at_most), at_most)
            case said.Together(_, set() | frozenset()):
                raise MisstatedError("gives a set of steps to keep together. List them in order.")
            case said.Together(machine, operations):
                yield from self._together(rule, machine, self._listed(operations))
            case said.Window(operations, start, end):
                start = None if start is None else self._time("start", start)
                end = None if end is None else self._time("end", end)
                yield Period(rule, self._keys(operations), start, end)
            case said.Precedence():
                yield self._wait(rule, statement)
            case said.MachineCost(machine, operations, cost):
                keys, price = self._keys(operations), _cost(cost)
                yield from (MachinePrice(rule, m, keys, price) for m in self._machines(machine))
            case said.TimeCost(operations, spans, cost):
                times = merge((self._time("start", a), self._time("end", b)) for a, b in spans)
                yield TimePrice(rule, self._inside(operations), tuple(times), _cost(cost))
            case _:
                raise MisstatedError(f"gives {statement!r:.60}, which is no statement.")

    def _successions(
        self, rule: str, machine: str, before: Any, after: Any, cost: Number | None
    ) -> Iterator[Succession]:
        is_same = after is before  # it may be an iterator, which gives its keys only once
        before = self._keys(before)
        after = before if is_same else self._keys(after)
        for name in self._machines(machine):
            there = {key for key, _ in self._work_on[name]}
            if there & before and there & after:
                succession = Succession(rule, name, before & there, after & there, cost)
                self._refuse_unless_families_tell(succession)
                yield succession

    def _together(self, rule: str, name: object, keys: list[Key]) -> Iterator[Stated]:
        """Each waits for the one before it, which nothing else may follow."""
        machine, *others = self._machines(name)
        if others:
            raise MisstatedError(f'keeps steps together on "{name}". Name one of its machines.')
        if self._plan.machines[machine].batch_size:
            raise MisstatedError(f"keeps steps together on {machine}, which works in batches.")
        if len(set(keys)) < len(keys):
            twice = next(key for at, key in enumerate(keys) if key in keys[:at])
            raise MisstatedError(f"lists {twice} twice among the steps to keep together.")
        there, begun = frozenset(key for key, _ in self._work_on[machine]), self._plan.progress
        for key in keys:
            modes = self._plan.operations[key].modes
            if key not in there or any(m.machine == machine and not m.work for m in modes):
                raise MisstatedError(f"keeps {key} with others on {machine}, where it has no work.")
        yield OnMachine(rule, machine, frozenset(keys).difference(begun))
        for before, after in pairwise(keys):
            yield Wait(rule, before, after, 0, None)
            if after not in begun and (before not in begun or self._is_last_on(machine, before)):
                yield from self._successions(rule, machine, [before], there - {before, after}, None)

    def _is_last_on(self, machine: str, key: Key) -> bool:
        """The floor is right: steps that it has parted do not hold up the machine."""
        plan, own = self._plan, self._plan.progress[key]
        steps = (each for other, each in plan.progress.items() if other.job in plan.jobs)
        begun = (*steps, *(each for each, _ in plan._other_work))
        is_passed = any(each.machine == machine and each.started > own.started for each in begun)
        return own.machine == machine and own.stopped is None and not is_passed

    def _refuse_unless_families_tell(self, succession: Succession) -> None:
        """A succession is kept as a changeover, and a machine remembers one family at a time."""
        machine = self._plan.machines[succession.machine]
        has_changeovers = machine.changeovers or machine.changeover_details
        about = f"is about what follows what on {machine.name}"
        if machine.supplier:
            raise MisstatedError(f"{about}, which is a supplier and takes all its work at once.")
        firsts: dict[Hashable, Key] = {}
        for key, mode in self._work_on[machine.name]:
            if has_changeovers and mode.family is None:
                raise MisstatedError(
                    f"{about}, which has changeovers. So every step there needs a family, "
                    f"and {key} has none."
                )
            mate = firsts.setdefault(mode.family or mode.setup_group or key, key)
            sides = (succession.before, succession.after)
            if machine.batch_size and any((key in side) != (mate in side) for side in sides):
                raise MisstatedError(
                    f"{about}, and tells {mate} from {key}, although they may share a batch there. "
                    "Give them different families."
                )

    def _wait(self, rule: str, statement: said.Precedence) -> Wait:
        (before,), (after,) = self._keys([statement.before]), self._keys([statement.after])
        longest = self._plan.clock.horizon
        least, most = _whole("min_wait", statement.min_wait, 0, longest), statement.max_wait
        if most is not None and before.job != after.job:
            raise MisstatedError(
                f"gives a max_wait from {before} to {after}. Only steps of one job can have one."
            )
        most = None if most is None else _whole("max_wait", most, least, longest)
        return Wait(rule, before, after, least, most)

    def _refuse_cycles(self) -> None:
        try:
            in_order_of(self._plan, [s for s in self.statements if isinstance(s, Wait)])
        except CycleError as error:
            circle = " → ".join(map(str, error.args[1][:12]))
            raise MisstatedError(f"has these wait for each other: {circle}.") from None

    def _refuse_too_many_sorts(self) -> None:
        """Each pair of them gets a changeover."""
        roles: dict[tuple[str, Key], list[tuple[int, bool]]] = defaultdict(list)
        for number, each in enumerate(self.statements):
            if isinstance(each, Succession):
                for keys, leads in ((each.before, True), (each.after, False)):
                    for key in keys:
                        roles[each.machine, key].append((number, leads))
        for machine in sorted({machine for machine, _ in roles}):
            work = self._work_on[machine]
            sorts = {(mode.family, *roles.get((machine, key), ())) for key, mode in work}
            if len(sorts) > _MOST_SORTS:
                raise MisstatedError(
                    f"tells {len(sorts):,} sorts of step apart on {machine}, with their families. "
                    f"The limit is {_MOST_SORTS}."
                )

    def _with_room(self, keys: frozenset[Key], at_most: int) -> frozenset[Key]:
        """The floor is right: where too many are under way, those with the most left count."""
        running = [
            (-progress.remaining, key)
            for key, progress in self._plan.progress.items()
            if key in keys and progress.finished is None and progress.stopped is None
        ]
        return keys.difference(key for _, key in sorted(running)[at_most:])

    def _inside(self, operations: Any) -> frozenset[Key]:
        keys = self._keys(operations)
        for key in sorted(keys):
            if any(mode.outside for mode in self._plan.operations[key].modes):
                raise MisstatedError(f"counts the work on {key}, which may be sent to a supplier.")
        return keys

    def _keys(self, operations: Any) -> frozenset[Key]:
        return frozenset(self._listed(operations))

    def _listed(self, operations: Any) -> list[Key]:
        if isinstance(operations, Key | str) or not isinstance(operations, Iterable):
            raise MisstatedError(f"gives {operations!r:.60} where a list of keys is needed.")
        keys = list(operations)
        for key in keys:
            if not isinstance(key, Key):
                raise MisstatedError(f"gives a {type(key).__name__} where a step's key is needed.")
            if key.job not in self._plan.jobs or key not in self._plan.operations:
                raise MisstatedError(f'names "{key}", which is no step of an open job.')
        return keys

    def _machines(self, name: object) -> list[str]:
        machines = self._plan.machines
        if isinstance(name, str) and name in machines:
            return [name]
        if name and (some := [n for n, m in machines.items() if name in (m.group, m.work_centre)]):
            return some
        hint = did_you_mean(str(name), machines)
        raise MisstatedError(f'names "{name}", which is no machine or group.{hint}')

    def _time(self, name: str, value: object) -> int:
        return _whole(name, value, -self._plan.clock.horizon, self._plan.clock.horizon)

    @cached_property
    def _work_on(self) -> dict[str | None, list[tuple[Key, Mode]]]:
        work = defaultdict(list)
        for operation in (o for job in self._plan.jobs.values() for o in job.operations):
            for mode in operation.modes:
                if mode.work:
                    work[mode.machine].append((operation.key, mode))
        return work


def _whole(name: str, value: object, least: int, most: int) -> int:
    if type(value) is not int or not least <= value <= most:
        needed = f"a whole number from {least:,} to {most:,}"
        raise MisstatedError(f"gives {value!r:.60} as {name}, which has to be {needed}.")
    return value


def _cost(value: object) -> Number:
    if (cost := as_number(value)) is None or cost > Limits.number:
        needed = f"a number from 0 to {Limits.number:,}"
        raise MisstatedError(f"gives {value!r:.60} as a cost, which has to be {needed}.")
    return cost
