"""Commands that reroute, delay and pin trains."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace
from functools import partial
from time import sleep

from ganttry.engine import Command, FilledForm, Proposal, Solving, Study, report_progress
from ganttry.engine.tables import CellType, Column, Reader, Table, TableSpec
from ganttry.engine.words import counted

from ..plan import Step
from ..routing.events import close_up
from ..tables import OPERATIONS, PINS, TABLES
from .dragging import grant, rerouted
from .layout import alternatives
from .proposals import proposal
from .runs import Leg, Runs, place_of

_MOST_ROUTES = 8
_IMPROVING_SECONDS, _POLL_SECONDS = 3, 0.05
_DELAY = Column("delay", CellType.DURATION, "How much later it can go on.", required=True)
_BEFORE = Column("before", CellType.TIME, "Every event before this is pinned.", required=True)


class Commands:
    def __init__(self, study: Study, runs: Runs) -> None:
        self._study, self._runs, self._plan = study, runs, runs.plan

    def for_leg(self, leg: Leg) -> Iterator[Command]:
        runs, train, place = self._runs, self._plan.trains[leg.step.train], place_of(leg.operation)
        for at in alternatives(train)[train.index[leg.operation.name]][:_MOST_ROUTES]:
            wish = rerouted(runs, leg, train.operations[at].name)
            title = f"Reroute by {place_of(train.operations[at], besides=leg.operation)}"
            yield Command(title, partial(lambda wish, _: grant(runs, [wish]), wish), "Train")
        usual = "5 min" if self._plan.clock.dated else "300"
        delay = partial(self._delay, leg)
        yield Command(f"Delay it before {place}…", delay, "Train", [(_DELAY, usual)], confirm=True)
        yield Command(f"Pin its entry to {place}", lambda _: self._pin([leg]), "Pins")
        yield Command(f"Pin its route to {place}", lambda _: self._pin([leg], timed=False), "Pins")

    def for_trains(self, trains: Collection[str]) -> Iterator[Command]:
        legs = [leg for train in trains for leg in self._runs.legs[train]]
        if legs:
            title = "Pin the whole train" if len(trains) == 1 else "Pin these trains"
            yield Command(title, lambda _: self._pin(legs), "Pins", shortcut="P")
        if pinned := self._pinned(trains):
            yield Command("Unpin", lambda _: self._unpin(pinned), "Pins", shortcut="U")

    def for_plan(self, time: int) -> Iterator[Command]:
        runs, before = self._runs, [(_BEFORE, self._plan.clock.cell(time))]
        yield Command("Freeze everything before…", self._freeze, "Pins", before)
        if pinned := self._pinned(self._plan.trains):
            yield Command("Remove all pins", lambda _: self._unpin(pinned), "Pins")
        if self._study.valid:
            compress = partial(close_up, self._plan, runs.events)
            yield Command("Compress", lambda _: proposal(runs, compress()), "Schedule")

    def improve_around(self, legs: Collection[Leg]) -> Proposal | None:
        """A short search, with these pinned for its duration."""
        pinned = self._study.accept(self._pin(legs))
        solving = Solving(pinned, "search", time_limit=_IMPROVING_SECONDS, threads=1)
        try:
            while not solving.finished:
                report_progress()
                sleep(_POLL_SECONDS)
        finally:
            solving.stop()
        result, score = solving.result, self._study.score
        is_better = result.solved and score and (result.study.score or score) < score
        return proposal(self._runs, result.study.schedule) if is_better else None

    def _delay(self, leg: Leg, typed: Mapping[str, str]) -> Proposal:
        """It becomes the earliest time of the operation, and of those in its stead."""
        study, clock, train = self._study, self._plan.clock, self._plan.trains[leg.step.train]
        earliest = leg.start + FilledForm(study, typed, clock=clock).value(_DELAY)
        at = train.index[leg.operation.name]
        delayed = (train.operations[each] for each in (at, *alternatives(train)[at]))
        steps = {Step(train.name, each.name) for each in delayed if each.earliest < earliest}
        cells = {row: {"earliest": clock.cell(earliest)} for row in self._rows(OPERATIONS, steps)}
        table = OPERATIONS.edited(study.document, cells)
        repaired = study.edited(table).desk.repair()
        return repaired if repaired.refusal else replace(repaired, tables=(table,))

    def _freeze(self, typed: Mapping[str, str]) -> Proposal:
        before = FilledForm(self._study, typed, clock=self._plan.clock).value(_BEFORE)
        legs = [leg for own in self._runs.legs.values() for leg in own if leg.start < before]
        return self._pin(legs) if legs else Proposal(summary="Nothing happens before then.")

    def _pin(self, legs: Collection[Leg], *, timed: bool = True) -> Proposal:
        cell = self._plan.clock.cell
        rows = (leg.step._asdict() | {"start": cell(leg.start) * timed} for leg in legs)
        document = self._study.document.with_tables(self._pins_without({leg.step for leg in legs}))
        summary = f"{counted(len(legs), 'operation')} pinned."
        return Proposal(tables=(PINS.appended(document, *rows),), summary=summary)

    def _unpin(self, steps: set[Step]) -> Proposal:
        summary = f"{counted(len(steps), 'operation')} unpinned."
        return Proposal(tables=(self._pins_without(steps),), summary=summary)

    def _pinned(self, trains: Collection[str]) -> set[Step]:
        own = ((name, self._plan.trains[name].operations) for name in trains)
        return {
            Step(name, each.name) for name, operations in own for each in operations if each.pin
        }

    def _pins_without(self, steps: set[Step]) -> Table:
        table, gone = PINS.table(self._study.document), set(self._rows(PINS, steps))
        return table.with_rows(row for at, row in enumerate(table.rows) if at not in gone)

    def _rows(self, spec: TableSpec, steps: set[Step]) -> list[int]:
        rows = Reader(self._study.document, TABLES).rows(spec)
        return [row.row for row in rows if (row["train"], row["operation"]) in steps]
