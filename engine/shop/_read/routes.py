"""The Routes table: steps, their alternatives and their order."""

import math
import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from graphlib import CycleError, TopologicalSorter
from typing import Any, NamedTuple

from ..._limits import Limits
from ..._objective import Number, plain
from ...tables import CellType, Reader, Record
from .. import _tables
from .._calendar import DAY
from .._plan import Interrupt, Key, Link, Mode, Operation, Usage
from .resources import Resources
from .size import stop_over

_CYCLE_ENDS = 5

_Profile = list[tuple[str, int, int, int | None]]
"""Pool, amount, and the work done when its use begins and ends. No end is all the work."""


class Alternative(NamedTuple):
    """One row of Routes."""

    row: Record
    machines: Sequence[str | None]
    skills: tuple[tuple[str, int], ...]
    profile: _Profile
    interrupt: Interrupt
    spends: tuple[tuple[str, int], ...]
    is_dated: bool

    def modes(self, number: int, quantity: Number) -> list[Mode]:
        row = self.row
        work = math.ceil(row.get("duration", 0) + row.get("per piece", 0) * quantity)
        if work > (Limits.duration_days * DAY if self.is_dated else Limits.number) and row.ok:
            limit = f"{Limits.duration_days:,} days" if self.is_dated else f"{Limits.number:,}"
            cause = f"times the quantity {plain(quantity)}, this is too much work"
            row.complain("per piece", f"{cause}: the limit is {limit}.")
        uses = tuple(
            Usage(pool, amount, start, min(work, end or work))
            for pool, amount, start, end in self.profile
            if amount and start < work
        )
        lead = min(work, row.get("unmanned start", 0))
        tail = min(work - lead, row.get("unmanned end", 0))
        skills = self.skills if lead + tail < work else ()
        family = row["family"] if work else None
        interrupt, spends = self.interrupt, self.spends
        return [
            Mode(machine, work, family, skills, uses, interrupt, lead, tail, number, spends)
            for machine in self.machines
        ]


@dataclass
class Step:
    name: str
    alternatives: list[Alternative] = field(default_factory=list)
    after: tuple[str, ...] = ()
    min_wait: int = 0
    max_wait: int | None = None
    _modes: dict[Number, tuple[Mode, ...]] = field(default_factory=dict)

    def operation(self, job: str, quantity: Number) -> Operation:
        """Jobs of one route and quantity share their modes, which keeps large plans small."""
        if quantity not in self._modes:
            self._modes[quantity] = tuple(
                mode
                for number, alternative in enumerate(self.alternatives, 1)
                for mode in alternative.modes(number, quantity)
            )
        links = [Link(Key(job, step), self.min_wait, self.max_wait) for step in self.after]
        return Operation(Key(job, self.name), self._modes[quantity], tuple(links))


class Routes(NamedTuple):
    """Each route's steps in an order that they can be done in, and each machine's families."""

    steps: dict[str, list[Step]]
    families: dict[str, set[str]]


def read_routes(reader: Reader, resources: Resources) -> Routes:
    routes: dict[str, dict[str, Step]] = defaultdict(dict)
    families: dict[str, set[str]] = defaultdict(set)
    ways = 0
    for row in reader.rows(_tables.ROUTES):
        if row["route"] and row["step"]:
            alternative = _alternative(row, reader, resources)
            ways += len(alternative.machines)
            stop_over(Limits.combinations, ways, _tables.ROUTES, "or more choices of machine")
            step = routes[row["route"]].setdefault(row["step"], Step(row["step"]))
            step.alternatives.append(alternative)
            for machine in filter(None, alternative.machines if row["family"] else ()):
                families[machine].add(row["family"])
    return Routes({name: _linked(name, steps) for name, steps in routes.items()}, families)


def _alternative(row: Record, reader: Reader, resources: Resources) -> Alternative:
    profile = [
        stage for entry in row.get("uses", ()) for stage in _usage(row, entry, reader, resources)
    ]
    if row.ok and row["duration"] is None and row["per piece"] is None:
        row.complain("duration", "the step has no duration. Write 0 if it takes no time.")
    default = Interrupt.BREAKS if reader.clock.dated else Interrupt.NO
    machines = resources.machines_named(row, row.get("machine", ()))
    interrupt = Interrupt(row["interrupt"]) if row["interrupt"] else default
    crew, spends = resources.crew(row), resources.spending(row)
    return Alternative(
        row, machines or (None,), crew, profile, interrupt, spends, reader.clock.dated
    )


def _usage(row: Record, entry: str, reader: Reader, resources: Resources) -> _Profile:
    pool, _, amounts = (entry, "", "1") if entry in resources.pools else entry.rpartition(":")
    pool = reader.spelling(pool.strip() or entry, "pool")
    if pool in resources.budgets and pool not in resources.pools:
        row.complain("uses", f'"{pool}" is a budget, not a pool. Put it in the column "spends".')
        return []
    if not row.known("uses", pool, resources.pools, "pool"):
        return []

    def stages(text: str) -> _Profile:
        if "for" not in text.casefold():
            return [(pool, reader.parse(CellType.WHOLE, text), 0, None)]
        profile: _Profile = []
        done = 0
        for stage in re.split(r",(?=\s*\d+\s*for)", text.casefold()):
            amount, _, length = (part.strip() for part in stage.partition("for"))
            start, done = done, done + reader.parse(CellType.DURATION, length)
            if done > start:
                profile.append((pool, reader.parse(CellType.WHOLE, amount), start, done))
        return profile

    return row.attempt("uses", stages, amounts.strip()) or []


def _linked(route: str, steps: dict[str, Step]) -> list[Step]:
    above: tuple[str, ...] = ()
    for step in steps.values():
        row = step.alternatives[0].row
        after = _agreed(step, "after")
        if after is None:
            step.after = above
        elif after != ("-",):
            what = f"step in the route {route} called"
            step.after = tuple(
                s for s in dict.fromkeys(after) if row.known("after", s, steps, what)
            )
        step.min_wait, step.max_wait = _agreed(step, "min wait") or 0, _agreed(step, "max wait")
        if step.max_wait is not None and step.max_wait < step.min_wait:
            row.complain("max wait", "it is shorter than the min wait.")
        above = (step.name,)
    try:
        return [steps[name] for name in in_order({s.name: s.after for s in steps.values()})]
    except CycleError as error:
        cycle = error.args[1]
        cause = f"the steps of {route} form a cycle: {cycle_in_words(cycle)}."
        steps[cycle[0]].alternatives[0].row.complain("after", cause)
        return []


def _agreed(step: Step, column: str) -> Any:
    """A value that belongs to the step, and so to all its alternatives."""
    rows = [a.row for a in step.alternatives if a.row[column] is not None]
    for row in rows[1:]:
        if row[column] != rows[0][column]:
            row.complain(column, f'another row of the step "{step.name}" has another value here.')
    return rows[0][column] if rows else None


def cycle_in_words(names: list[str]) -> str:
    if len(names) > 3 * _CYCLE_ENDS:
        names = [*names[:_CYCLE_ENDS], "…", *names[-_CYCLE_ENDS:]]
    return " → ".join(names)


def in_order(after: dict[str, tuple[str, ...]]) -> list[str]:
    """The names as given if each follows all that it must, or else sorted. Raises CycleError."""
    position = {name: index for index, name in enumerate(after)}
    if all(position[first] < position[name] for name in after for first in after[name]):
        return list(after)
    return list(TopologicalSorter(after).static_order())
