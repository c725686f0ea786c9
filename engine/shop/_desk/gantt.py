"""A shop schedule as Gantt charts: by machine, job and worker, and a project by step and route."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import pairwise

from ...charts import Bar, Downtime, Facet, Gantt, Look, Mark, Row
from .._calendar import WEEK, Calendar, Span
from .._check.measures import job_ends, lateness
from .._plan import Interrupt, Job, Key, ShopPlan
from .._schedule import Activity, Piece, Schedule
from .facets import facets
from .loads import curves, mode_taken, utilisation
from .project import Naming, crew_in_words, uses_in_words
from .time_off import closed

MACHINES, JOBS, WORKERS = "Machines", "Jobs", "Workers"
STEPS, ROUTES = "Steps", "Routes"
NO_MACHINE = "No machine"


class Painter:
    def __init__(
        self, plan: ShopPlan, schedule: Schedule, downtimes: Sequence[Downtime] = ()
    ) -> None:
        self._plan, self._downtimes = plan, downtimes
        self._schedule = schedule
        self._naming = Naming(plan)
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
            self._mark(view, job, time, what, alert)
            for job in plan.jobs.values()
            for time, what, alert in (
                (job.due, "due", job.name in self._late),
                (job.deadline, "deadline", False),
            )
            if time is not None
        ]
        resources = {MACHINES: plan.machines, WORKERS: plan.workers}.get(view, ())
        return Gantt(
            plan.clock,
            list(rows.values()),
            bars,
            marks=marks,
            curves=curves(plan, self._schedule, self._extent),
            now=plan.now or None,
            downtimes=[each for each in self._downtimes if each.row in resources],
            facets=self._facets,
            closed=closed(plan, self._drawn),
        )

    def _mark(self, view: str, job: Job, time: int, what: str, alert: bool) -> Mark:
        last = job.operations[-1].key
        row = self._row_of(view, last) if view in (JOBS, STEPS, ROUTES) else None
        return Mark(time, f"{job.name} {what}", self._naming.group(last), row, alert)

    def _row_of(self, view: str, key: Key) -> str:
        if view == STEPS:
            return self._naming.short(key)
        return self._naming.route(key) if view == ROUTES else key.job

    def _label(self, view: str, pieces: list[Piece]) -> str:
        """In a row of its own, which has its name, a bar says what it takes."""
        key, naming = pieces[0].key, self._naming
        if view == ROUTES:
            return naming.short(key)
        if view == JOBS and (naming.has_steps or not naming.is_project):
            return " · ".join(filter(None, (self._step_name(key) or key.step, pieces[0].machine)))
        mode = mode_taken(self._plan, pieces)
        needs = (crew_in_words(mode), uses_in_words(mode)) if mode else ()
        return " · ".join(filter(None, needs)).replace(", ", " · ")

    def bars(self, view: str, keys: Iterable[Key]) -> Iterator[Bar]:
        for key in keys:
            pieces = self._schedule.work.get(key, [])
            if view == WORKERS:
                name = self._named(self._naming.short(key), key)
                for piece in pieces:
                    for worker, _ in piece.crew:
                        yield self._bar(piece, worker, name, self._look(piece, pieces))
            elif pieces and view != MACHINES:
                row, label = self._row_of(view, key), self._label(view, pieces)
                yield from self._bars_in_row(pieces, row, label)
            elif pieces:
                label = self._named(key.job, key)
                yield from self._bars_in_row(pieces, pieces[0].machine or NO_MACHINE, label)

    def _named(self, name: str, key: Key) -> str:
        """With the step's name, the part and the customer, of which a short bar shows fewer."""
        job = self._plan.jobs.get(key.job)
        about = (job.part, job.customer) if job else ()
        return " · ".join(filter(None, (name, self._step_name(key), *about)))

    def _step_name(self, key: Key) -> str:
        return operation.name if (operation := self._plan.operations.get(key)) else ""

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
        group = self._naming.group(key)
        return Bar(key, row, piece.start, piece.end, label, group, look, late, pinned)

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
            show = plan.clock.show_duration
            late = {job: f"{show(by, days=True)} late" for job, by in self._late.items()}
            return [Row(job, note=late.get(job, "")) for job in plan.jobs]
        if view in (STEPS, ROUTES):
            return list(map(Row, dict.fromkeys(self._row_of(view, k) for k in plan.operations)))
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
        return calendar.gaps(*self._drawn)

    def _share(self, busy: int, calendar: Calendar) -> str:
        return f"{utilisation(busy, [calendar], self._extent):.0%}" if busy else ""

    @property
    def _drawn(self) -> Span:
        margin = WEEK if self._plan.clock.dated else 0
        return self._extent[0] - margin, self._extent[1] + 2 * margin

    @cached_property
    def _facets(self) -> list[Facet]:
        return facets(self._plan, self._schedule)

    @cached_property
    def _extent(self) -> Span:
        return self._schedule.extent
