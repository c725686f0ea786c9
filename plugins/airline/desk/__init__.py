"""Reading and changing the airlines' departures in the window."""

from collections.abc import Collection, Hashable, Sequence
from dataclasses import replace
from functools import cached_property

from ganttry.engine import Change, Command, Desk, Drag, Explanation, Figure, Focus, Proposal, Study
from ganttry.engine.charts import Listing, Plot

from ..check import Standing, standing_at
from ..plan import AirlinePlan, Departures, Flight, moved
from . import edits, reasons
from .commands import commands
from .plot import plot
from .reports import FLIGHTS, flights_and_fares

VIEW = "Day"


class AirlineDesk(Desk):
    def __init__(self, study: Study) -> None:
        self._study = study
        self._plan: AirlinePlan = study.plan
        self._departures: Departures = study.schedule or ()

    def views(self) -> Sequence[str]:
        return (VIEW,)

    def chart(self, view: str) -> Plot:
        if view != VIEW:
            raise KeyError(view)
        return plot(self._standing)

    def reports(self) -> Sequence[str]:
        return (FLIGHTS,)

    def report(self, name: str) -> Listing:
        return flights_and_fares(self._standing)

    def figures(self) -> Sequence[Figure]:
        return reasons.figures(self._standing) if self._departures else ()

    def describe(self, item: Hashable) -> Sequence[tuple[str, str]]:
        row = self._row(item)
        return () if row is None else reasons.describe(self._standing, row)

    def targets(self, view: str, item: Hashable, row: str) -> Collection[str]:
        return (row,) if self._row(item) in self._free else ()

    def drag(self, drag: Drag) -> Proposal:
        """Only the flight moves. The rivals respond when they are asked to."""
        day, row = self._plan.day, self._row(drag.item)
        if row is None or row not in self._free:
            return Proposal(refusal=f"{drag.item} cannot be moved. If it is pinned, unpin it.")
        time = day.time(min(max(drag.start / day.slots, 0), 1))
        after = standing_at(self._plan, moved(self._departures, {row: time}))
        return replace(edits.proposal(self._standing, after), plot=plot(after))

    def repair(self) -> Proposal:
        if not self._departures:
            return Proposal(refusal="There are no departures to repair yet. Solve the plan first.")
        mended = edits.mended(self._plan, self._departures)
        return edits.proposal(self._standing, standing_at(self._plan, mended))

    def changes_to(self, schedule: Departures) -> Sequence[Change]:
        return edits.changes(self._plan, self._departures, schedule)

    def commands(self, focus: Focus) -> Sequence[Command]:
        rows = [row for item in focus.items if (row := self._row(item)) is not None]
        return (
            list(commands(self._study.document, self._standing, rows)) if self._departures else ()
        )

    def explain(self, item: Hashable | None) -> Sequence[Explanation]:
        airline = item.airline if isinstance(item, Flight) else None
        return reasons.explain(self._standing, airline) if self._departures else ()

    @cached_property
    def _standing(self) -> Standing:
        return standing_at(self._plan, self._departures)

    @cached_property
    def _free(self) -> list[int]:
        return self._plan.free(self._departures, self._plan.flights)

    def _row(self, item: Hashable) -> int | None:
        return next((at for at, each in enumerate(self._standing.flights) if each == item), None)
