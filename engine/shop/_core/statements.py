"""Lowering the statements of a shop's own rules, mostly to what a plan could say itself.

| Statement | Becomes |
|---|---|
| A succession | A changeover, between families that also tell what the statements say of a step |
| Operations kept apart | A pool |
| Operations kept together | Successions and precedences, and an empty budget for other machines |
| A cost for a time | A pool with a tariff |
| A cost for a machine | The mode's cost |
| A window, a precedence | Limits of a task, and an arc: see `tasks` and `arcs` |

Only the core sees the plan that results, so nothing that is made up here reaches a table or chart.
"""

from collections import defaultdict
from collections.abc import Hashable
from dataclasses import replace
from itertools import product
from typing import NamedTuple

from ..._objective import Number
from .._calendar import Calendar
from .._own.ordering import in_order_of
from .._own.stated import (
    Crowd,
    MachinePrice,
    OnMachine,
    OwnRules,
    Period,
    Succession,
    TimePrice,
    Wait,
)
from .._plan import Changeover, Key, Machine, Mode, Operation, ShopPlan, Tariff, Usage
from .core import FORBIDDEN


class _Sort(NamedTuple):
    """All that decides a step's changeovers on one machine. Statements go by their numbers."""

    family: str | None = None
    leads: frozenset[int] = frozenset()
    follows: frozenset[int] = frozenset()
    resumed: Key | None = None
    """Work that has begun is a sort of its own, since it may well follow itself."""
    batch: Hashable = None
    """What it may share a batch with, for want of a family."""


def spelt_out(plan: ShopPlan) -> ShopPlan:
    """The plan with no statements but windows and precedences. Doing it twice changes nothing."""
    own = plan._own
    if not own.statements:
        return plan
    kept = tuple(s for s in own.statements if isinstance(s, Period | Wait))
    if len(kept) < len(own.statements):
        plan = _Spelling(plan, own).plan()
    waits = list(own.each(Wait))
    jobs = in_order_of(plan, waits) if waits else plan.jobs
    return replace(plan, jobs=jobs, _own=replace(own, statements=kept))


def last_date(own: OwnRules) -> int:
    """About how far the statements alone may put work off."""
    dates = [period.start or 0 for period in own.each(Period)]
    dates += [end for price in own.each(TimePrice) for _, end in price.spans]
    return max(dates, default=0) + sum(wait.least for wait in own.each(Wait))


def pool_name(number: int, statement: Crowd | TimePrice) -> str:
    return f"room under {statement.rule} (no. {number + 1})"


class _Spelling:
    def __init__(self, plan: ShopPlan, own: OwnRules) -> None:
        self._plan, self._statements = plan, own.statements
        self._pools, self._tariffs = dict(plan.pools), dict(plan.tariffs)
        self._budgets = dict(plan.budgets)
        self._pool_names: dict[int, str] = {}
        self._about: dict[Key, list[int]] = defaultdict(list)
        self._families: dict[str | None, dict[_Sort, str]] = {}
        self._shared: dict[Hashable, tuple[Mode, ...]] = {}
        for number, statement in enumerate(own.statements):
            keys: frozenset[Key] = frozenset()
            if isinstance(statement, Succession):
                self._families[statement.machine] = {}
                keys = statement.before | statement.after
            elif isinstance(statement, MachinePrice | OnMachine):
                keys = statement.operations
            elif isinstance(statement, Crowd | TimePrice) and (keys := statement.operations):
                self._add_pool(number, statement)
            for key in keys:
                self._about[key].append(number)

    def plan(self) -> ShopPlan:
        plan = self._plan
        jobs = {
            name: replace(job, operations=tuple(map(self._operation, job.operations)))
            for name, job in plan.jobs.items()
        }
        other_work = tuple((begun, self._mode(None, mode)) for begun, mode in plan._other_work)
        return replace(
            plan,
            jobs=jobs,
            machines={name: self._machine(machine) for name, machine in plan.machines.items()},
            pools=self._pools,
            budgets=self._budgets,
            tariffs=self._tariffs,
            _other_work=other_work,
        )

    def _add_pool(self, number: int, statement: Crowd | TimePrice) -> None:
        name = self._pool_names[number] = pool_name(number, statement)
        if isinstance(statement, Crowd):
            self._pools[name] = statement.at_most
        else:
            hours = Calendar(self._plan.clock, False, (), statement.spans)
            self._pools[name] = len(statement.operations)
            self._tariffs[name] = (Tariff(hours, statement.cost),)

    def _operation(self, operation: Operation) -> Operation:
        """Operations that shared their modes still do, if the statements treat them alike."""
        key, numbers = operation.key, self._about.get(operation.key, ())
        sides = tuple(
            (key in s.before, key in s.after)
            for s in map(self._statements.__getitem__, numbers)
            if isinstance(s, Succession)
        )
        case = (id(operation.modes), tuple(numbers), sides, key in self._plan.progress and key)
        if case not in self._shared:
            self._shared[case] = tuple(self._mode(key, mode) for mode in operation.modes)
        return replace(operation, modes=self._shared[case])

    def _mode(self, key: Key | None, mode: Mode) -> Mode:
        cost, uses, spends, leads, follows = mode.cost, mode.uses, mode.spends, set(), set()
        for number in self._about.get(key, ()) if key else ():
            statement = self._statements[number]
            if isinstance(statement, Succession) and statement.machine == mode.machine:
                leads |= {number} if key in statement.before else set()
                follows |= {number} if key in statement.after else set()
            elif isinstance(statement, MachinePrice) and statement.machine == mode.machine:
                cost += statement.cost
            elif isinstance(statement, OnMachine) and statement.machine != mode.machine:
                budget = f"the leeway under {statement.rule}"
                self._budgets[budget], spends = 0, tuple((dict(spends) | {budget: 1}).items())
            elif number in self._pool_names and mode.work:
                uses += (Usage(self._pool_names[number], 1, 0, mode.work),)
        family = mode.family
        if mode.machine in self._families and mode.work:
            is_batched = bool(self._plan.machines[mode.machine or ""].batch_size)
            begun = self._plan.progress.get(key) if key and not is_batched else None
            resumed = key if begun and begun.finished is None else None
            batch = mode.setup_group if is_batched and not family else None
            sort = _Sort(family, frozenset(leads), frozenset(follows), resumed, batch)
            family = self._family(mode.machine, sort)
        return replace(mode, cost=cost, uses=uses, spends=spends, family=family)

    def _family(self, machine: str | None, sort: _Sort) -> str:
        families = self._families[machine]
        return families.setdefault(sort, str(len(families)))

    def _machine(self, machine: Machine) -> Machine:
        """After all the modes, which bring the families."""
        if machine.name not in self._families:
            return machine
        first = machine.set_up_for and self._family(machine.name, _Sort(machine.set_up_for))
        times, details = {}, {}
        for (one, before), (other, after) in product(
            self._families[machine.name].items(), repeat=2
        ):
            pair = (one.family or "", other.family or "")
            time, more = machine.changeovers.get(pair, 0), machine.changeover_details.get(pair)
            if (cost := self._price(one, other)) is None:
                time, more = FORBIDDEN, None
            elif cost:
                more = replace(more, cost=more.cost + cost) if more else Changeover(cost=cost)
            if time:
                times[before, after] = time
            if more:
                details[before, after] = more
        return replace(machine, changeovers=times, changeover_details=details, set_up_for=first)

    def _price(self, before: _Sort, after: _Sort) -> Number | None:
        """None for what is forbidden."""
        total: Number = 0
        is_resumed = before.resumed is not None and before.resumed == after.resumed
        for number in () if is_resumed else before.leads & after.follows:
            statement = self._statements[number]
            if not isinstance(statement, Succession) or statement.cost is None:
                return None
            total += statement.cost
        return total
