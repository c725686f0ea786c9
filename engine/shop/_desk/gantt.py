"""A shop schedule as Gantt charts: by machine, job and worker, and a project by step and route."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property

from ..._chart_extras import Downtime, Extras, Facet
from ..._objective import plain
from ...charts import Bar, Gantt, Mark, Row
from ...words import listed
from .._calendar import WEEK, Calendar, Span, levels, merge
from .._plan import Key, Machine, ShopPlan
from .._schedule import Piece, Schedule
from .bars import JOBS, MACHINES, NO_MACHINE, ROUTES, STEPS, WORKERS, Bars
from .curves import curves
from .facets import facets
from .loads import mode_taken, utilisation
from .project import Naming
from .time_off import closed

__all__ = ["JOBS", "MACHINES", "NO_MACHINE", "ROUTES", "STEPS", "WORKERS", "Painter"]


class Painter:
    def __init__(
        self,
        plan: ShopPlan,
        schedule: Schedule,
        downtimes: Sequence[Downtime] = (),
        stints: Sequence[Piece] = (),
    ) -> None:
        self._plan, self._downtimes = plan, downtimes
        self._schedule, self._stints = schedule, stints
        self._naming, self._bars = Naming(plan), Bars(plan, schedule)

    def chart(self, view: str) -> Gantt:
        plan = self._plan
        bars = [*self.bars(view, self._schedule.work), *self._bars.changeovers(view)]
        bars += self._bars.stints(view, self._stints)
        rows = {row.name: row for row in self._rows(view)}
        rows |= {bar.row: Row(bar.row) for bar in bars if bar.row not in rows}
        resources = {MACHINES: plan.machines, WORKERS: plan.workers}.get(view, ())
        return Gantt(
            plan.clock,
            list(rows.values()),
            bars,
            marks=list(dict.fromkeys(self._marks(view))),
            curves=curves(plan, self._schedule, self._drawn),
            now=plan.now or None,
            _extras=Extras(
                [each for each in self._downtimes if each.row in resources],
                self._facets,
                closed(plan, self._drawn),
                plan.frozen_until,
            ),
        )

    def bars(self, view: str, keys: Iterable[Key]) -> Iterator[Bar]:
        return self._bars.of(view, keys)

    def facts(self, key: Key) -> list[tuple[str, str]]:
        """What an operation's bars stand for beyond its work: part, batch, blocking, materials."""
        plan, pieces = self._plan, self._schedule.work.get(key)
        if not (pieces and (mode := mode_taken(plan, pieces))):
            return []
        operation, batch = plan.operations[key], self._bars.batches.get(key)
        blocked = sum(end - start for start, end in self._bars.blocked(key))
        facts = {
            "Pieces": str(plain(operation._pieces)) if operation._part else "",
            "Batch": f"{plain(batch.size)} of {plain(batch.room)}, {batch.fullness}"
            if batch
            else "",
            "Its share": str(plain(mode.size)) if batch and batch.members[1:] else "",
            "Together with": listed(str(k) for k in batch.members if k != key) if batch else "",
            "Blocks for": plan.clock.show_duration(blocked, days=True) if blocked else "",
            "Consumes": ", ".join(f"{name}: {plain(n)}" for name, n in mode.consumes),
            "Produces": ", ".join(f"{name}: {plain(n)}" for name, n in mode.produces),
            "Cost": str(plain(mode.cost)) if mode.cost else "",
        }
        return [(label, words) for label, words in facts.items() if words]

    def _marks(self, view: str) -> Iterator[Mark]:
        """An order is late if any of its lots is."""
        late = {self._plan.jobs[name]._order for name in self._bars.late}
        for job in self._plan.jobs.values():
            for time, what in ((job.due, "due"), (job.deadline, "deadline")):
                if time is not None:
                    last = job.operations[-1].key
                    row = None if view in (MACHINES, WORKERS) else self._bars.row_of(view, last)
                    alert = what == "due" and job._order in late
                    yield Mark(time, f"{job._order} {what}", self._naming.group(last), row, alert)

    def _rows(self, view: str) -> list[Row]:
        plan = self._plan
        if view == JOBS:
            show = plan.clock.show_duration
            late = {job: f"{show(by, days=True)} late" for job, by in self._bars.late.items()}
            return [Row(job, note=late.get(job, "")) for job in plan.jobs]
        if view in (STEPS, ROUTES):
            names = (self._bars.row_of(view, key) for key in plan.operations)
            return list(map(Row, dict.fromkeys(names)))
        busy: dict[str | None, list[Span]] = defaultdict(list)
        for piece in (*self._schedule.pieces, *self._stints):
            for name in [w for w, _ in piece.crew] if view == WORKERS else [piece.machine]:
                busy[name].append((piece.start, piece.end))
        if view == WORKERS:
            return [self._row(name, w.calendar, busy[name]) for name, w in plan.workers.items()]
        machines = sorted(plan.machines.values(), key=lambda machine: machine.supplier)
        return [self._machine_row(machine, busy[machine.name]) for machine in machines]

    def _machine_row(self, machine: Machine, busy: list[Span]) -> Row:
        if not machine.supplier:
            return self._row(machine.name, machine.calendar, busy)
        most = max((out for _, out in levels((*span, 1) for span in busy)), default=0)
        return Row(machine.name, note=f"peak {most}" * bool(most))

    def _row(self, name: str, calendar: Calendar, busy: list[Span]) -> Row:
        """A batch counts once."""
        time = sum(end - start for start, end in merge(busy))
        share = f"{utilisation(time, [calendar], self._schedule.extent):.0%}" if time else ""
        return Row(name, calendar.gaps(*self._drawn), share)

    @property
    def _drawn(self) -> Span:
        first, last = self._schedule.extent
        margin = WEEK if self._plan.clock.dated else 0
        return first - margin, last + 2 * margin

    @cached_property
    def _facets(self) -> list[Facet]:
        return facets(self._plan, self._schedule)
