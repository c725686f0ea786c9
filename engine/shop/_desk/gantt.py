"""A shop schedule as Gantt charts: by machine, by job and by worker."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import pairwise

from ...charts import Bar, Gantt, Look, Mark, Row
from .._calendar import WEEK, Calendar, Span
from .._check.measures import job_ends, lateness
from .._plan import Interrupt, Key, ShopPlan
from .._schedule import Activity, Piece, Schedule
from .loads import curves, utilisation

MACHINES, JOBS, WORKERS = "Machines", "Jobs", "Workers"
NO_MACHINE = "No machine"


class Painter:
    def __init__(self, plan: ShopPlan, schedule: Schedule) -> None:
        self._plan = plan
        self._schedule = schedule
        self._late = lateness(plan, job_ends(plan, schedule))

    def chart(self, view: str) -> Gantt:
        plan = self._plan
        bars = list(self.bars(view, self._schedule.work))
        if view == MACHINES:
            bars += [
                self._bar(piece, piece.machine or NO_MACHINE, "", Look.SETUP)
                for piece in self._schedule.pieces
                if piece.activity is Activity.CHANGEOVER
            ]
        rows = {row.name: row for row in self._rows(view)}
        rows |= {bar.row: Row(bar.row) for bar in bars if bar.row not in rows}
        marks = [
            Mark(time, f"{job.name} {what}", job.name, job.name if view == JOBS else None, alert)
            for job in plan.jobs.values()
            for time, what, alert in (
                (job.due, "due", job.name in self._late),
                (job.deadline, "deadline", False),
            )
            if time is not None
        ]
        loads = curves(plan, self._schedule, self._extent)
        return Gantt(plan.clock, list(rows.values()), bars, marks, loads, plan.now or None)

    def bars(self, view: str, keys: Iterable[Key]) -> Iterator[Bar]:
        for key in keys:
            pieces = self._schedule.work.get(key, [])
            if view == WORKERS:
                for piece in pieces:
                    for worker, _ in piece.crew:
                        yield self._bar(piece, worker, str(key), self._look(piece, pieces))
            elif pieces and view == JOBS:
                label = " · ".join(filter(None, (key.step, pieces[0].machine)))
                yield from self._bars_in_row(pieces, key.job, label)
            elif pieces:
                yield from self._bars_in_row(pieces, pieces[0].machine or NO_MACHINE, key.job)

    def _bars_in_row(self, pieces: list[Piece], row: str, label: str) -> list[Bar]:
        """Pieces that differ only in their crew are one bar."""
        bars = [self._bar(pieces[0], row, label, self._look(pieces[0], pieces))]
        for before, piece in pairwise(pieces):
            look = self._look(piece, pieces)
            if before.end == piece.start and look is bars[-1].look:
                bars[-1] = bars[-1]._replace(end=piece.end)
                continue
            if before.end < piece.start and self._keeps_machine(piece.key):
                bars.append(
                    bars[-1]._replace(start=before.end, end=piece.start, label="", look=Look.PAUSE)
                )
            bars.append(self._bar(piece, row, label, look))
        return bars

    def _bar(self, piece: Piece, row: str, label: str, look: Look) -> Bar:
        key = piece.key
        late, pinned = key.job in self._late, key in self._plan.pins
        return Bar(key, row, piece.start, piece.end, label, key.job, look, late, pinned)

    def _look(self, piece: Piece, pieces: list[Piece]) -> Look:
        if piece.key in self._plan.progress and piece.end <= self._plan.now:
            return Look.DONE
        if piece.activity is Activity.MAINTENANCE:
            return Look.SERVICE
        is_unattended = not piece.crew and any(other.crew for other in pieces)
        return Look.UNATTENDED if is_unattended else Look.WORK

    def _keeps_machine(self, key: Key) -> bool:
        operation = self._plan.operations.get(key)
        return operation is None or operation.modes[0].interrupt is not Interrupt.ANY

    def _rows(self, view: str) -> list[Row]:
        plan = self._plan
        if view == JOBS:
            late = {job: f"{plan.clock.show_duration(by)} late" for job, by in self._late.items()}
            return [Row(job, note=late.get(job, "")) for job in plan.jobs]
        busy: dict[str | None, int] = defaultdict(int)
        for piece in self._schedule.pieces:
            for name in [w for w, _ in piece.crew] if view == WORKERS else [piece.machine]:
                busy[name] += piece.end - piece.start
        resources = (plan.workers if view == WORKERS else plan.machines).items()
        return [
            Row(name, self._off(r.calendar), self._share(busy[name], r.calendar))
            for name, r in resources
        ]

    def _off(self, calendar: Calendar) -> list[Span]:
        margin = WEEK if self._plan.clock.dated else 0
        return calendar.gaps(self._extent[0] - margin, self._extent[1] + 2 * margin)

    def _share(self, busy: int, calendar: Calendar) -> str:
        return f"{utilisation(busy, [calendar], self._extent):.0%}" if busy else ""

    @cached_property
    def _extent(self) -> Span:
        return self._schedule.extent
