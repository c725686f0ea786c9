"""The Routes table: steps, their alternatives and their order."""

from collections import defaultdict
from dataclasses import dataclass, field
from graphlib import CycleError, TopologicalSorter
from typing import Any, NamedTuple

from ..._limits import Limits
from ..._objective import Number
from ..._progress import report_progress
from ...tables import Reader
from .. import _tables
from .._plan import Key, Link, LinkType, Mode, Operation, Part
from .._rules.cells import time_or_days
from .._rules.links import Follows, read_link
from .extras import Extra
from .modes import Alternative
from .resources import Resources
from .size import stop_over

_CYCLE_ENDS = 5


@dataclass
class Step:
    name: str
    alternatives: list[Alternative] = field(default_factory=list)
    after: tuple[Follows, ...] = ()
    """With the min wait added to each lag."""
    max_wait: int | None = None
    label: str = ""
    part: Part | None = None
    extra: Extra = field(default_factory=dict)
    _modes: dict[tuple[Number, Number], tuple[Mode, ...]] = field(default_factory=dict)

    def share(self, pieces: Number) -> Number:
        """Of the pieces that reach the step. What is missing is missing from its last parts."""
        return max(0, min(pieces, self.part.end) - self.part.start) if self.part else pieces

    def operation(self, job: str, reaching: Number, scrap: Number = 0) -> Operation:
        """Jobs of one route and quantity share their modes, which keeps large plans small."""
        quantity = self.share(reaching)
        if (modes := self._modes.get((quantity, scrap))) is None:
            modes = self._modes[quantity, scrap] = tuple(
                mode
                for number, alternative in enumerate(self.alternatives, 1)
                for mode in alternative.modes(number, quantity, scrap)
            )
            if not modes:
                self.alternatives[0].complain_of_misfit(quantity)
        links = [
            Link(Key(job, step), lag, self.max_wait if type_ is LinkType.FS else None, type_, days)
            for step, type_, lag, days in self.after
        ]
        return Operation(
            Key(job, self.name), modes, tuple(links), self.label, quantity, self.part, self.extra
        )


class Routes(NamedTuple):
    """Each route's steps in an order that they can be done in, and each machine's families."""

    steps: dict[str, list[Step]]
    families: dict[str, set[str]]
    in_parts: dict[str, list[Step]]
    """The own steps of each job that has a split one. Reading Jobs fills it."""

    def of(self, job: str, route: str) -> list[Step]:
        return self.in_parts.get(job) or self.steps.get(route, [])


def read_routes(reader: Reader, resources: Resources) -> Routes:
    routes: dict[str, dict[str, Step]] = defaultdict(dict)
    families: dict[str, set[str]] = defaultdict(set)
    ways = 0
    for row in reader.rows(_tables.ROUTES):
        report_progress()
        if row["route"] and row["step"]:
            alternative = Alternative(row, reader, resources)
            ways += len(alternative.machines)
            stop_over(Limits.combinations, ways, _tables.ROUTES, "or more choices of machine")
            step = routes[row["route"]].setdefault(row["step"], Step(row["step"]))
            step.alternatives.append(alternative)
            for machine in filter(None, alternative.machines if row["family"] else ()):
                families[machine].add(row["family"])
    for step in (step for steps in routes.values() for step in steps.values()):
        step.extra = resources.extras.of_step(_tables.ROUTES, [a.row for a in step.alternatives])
    linked = {name: _linked(name, steps, reader) for name, steps in routes.items()}
    return Routes(linked, families, {})


def _linked(route: str, steps: dict[str, Step], reader: Reader) -> list[Step]:
    above: list[Follows] = []
    for step in steps.values():
        row = step.alternatives[0].row
        after, links = _agreed(step, "after"), above
        if after is not None:
            entries = () if after == ("-",) else dict.fromkeys(after)
            links = [link for e in entries if (link := read_link(row, e, steps, route, reader))]
        wait = days = 0
        if _agreed(step, "min wait"):
            stating = next(a.row for a in step.alternatives if a.row["min wait"])
            wait, days = time_or_days(stating, "min wait", reader)
        step.after = tuple(
            dict.fromkeys(Follows(s, type_, lag + wait, d + days) for s, type_, lag, d in links)
        )
        step.max_wait = _agreed(step, "max wait")
        step.label = next((a.row["name"] for a in step.alternatives if a.row["name"]), "")
        if step.max_wait is not None and step.max_wait < wait:
            row.complain("max wait", "it is shorter than the min wait.")
        above = [Follows(step.name)]
    follows = {step.name: tuple(link.step for link in step.after) for step in steps.values()}
    try:
        return [steps[name] for name in in_order(follows)]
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
