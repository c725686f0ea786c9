"""The bars of an operation in each view: its changeover, setup, work and blocked time."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import groupby, pairwise

from ...charts import Bar, Look
from .._calendar import Span, merge, subtract
from .._check.measures import job_ends, lateness
from .._plan import Interrupt, Key, LinkType, ShopPlan
from .._schedule import Activity, Piece, Schedule
from .batches import Batch, batches
from .loads import mode_taken
from .project import Naming, crew_in_words, uses_in_words

MACHINES, JOBS, WORKERS = "Machines", "Jobs", "Workers"
STEPS, ROUTES = "Steps", "Routes"
NO_MACHINE = "No machine"


class Bars:
    def __init__(self, plan: ShopPlan, schedule: Schedule) -> None:
        self._plan, self._schedule = plan, schedule
        self._naming = Naming(plan)
        self.late = lateness(plan, job_ends(plan, schedule))

    def of(self, view: str, keys: Iterable[Key]) -> Iterator[Bar]:
        """Without their changeovers. On a machine or a worker, a batch has one setup."""
        for key in keys:
            if not (pieces := self._schedule.work.get(key)):
                continue
            if view == WORKERS:
                yield from self._on_workers(key, pieces)
            elif view == MACHINES:
                yield from self._on_machine(key, pieces)
            else:
                row = self.row_of(view, key)
                yield from (self._setup_bar(piece, row) for piece in self._setup_of(key))
                yield from self._work_bars(pieces, row, self._label(view, pieces))

    def changeovers(self, view: str) -> Iterator[Bar]:
        for piece in (piece for pieces in self._changeovers.values() for piece in pieces):
            rows = {MACHINES: [piece.machine or NO_MACHINE], WORKERS: dict(piece.crew)}
            yield from (self._bar(piece, row, "", Look.SETUP) for row in rows.get(view, ()))

    def stints(self, view: str, pieces: Iterable[Piece]) -> Iterator[Bar]:
        for piece in pieces:
            key, is_work = piece.key, piece.activity is Activity.WORK
            own = [self.row_of(view, key)] * is_work
            rows = {MACHINES: [piece.machine or NO_MACHINE], WORKERS: dict(piece.crew)}
            label, look = (self._job_name(key), Look.DONE) if is_work else ("", Look.SETUP)
            yield from (self._bar(piece, row, label, look) for row in rows.get(view, own))

    def row_of(self, view: str, key: Key) -> str:
        """In the views of jobs, steps and routes."""
        if view == STEPS:
            return self._naming.short(key)
        return self._naming.route(key) if view == ROUTES else key.job

    def blocked(self, key: Key) -> list[Span]:
        """When it keeps its machine after its work, for want of a buffer."""
        plan, work = self._plan, self._schedule.work
        if key.job not in plan.jobs or key not in plan.operations:
            return []
        if not any(mode.blocks for mode in plan.operations[key].modes):
            return []
        mode, last = mode_taken(plan, work[key]), work[key][-1]
        if not (mode and mode.blocks and last.machine):
            return []
        if key in plan.progress and plan.progress[key].finished is not None:
            state = plan._set_up_now.get(last.machine)
            if state is None or key not in state.blocked_by:
                return []
        following = [
            later.key
            for later in plan.jobs[key.job].operations
            if later.key in work
            and any(link.before == key and link.type is LinkType.FS for link in later.after)
        ]
        until = max(((self._setup_of(k) or work[k])[0].start for k in following), default=last.end)
        theirs = (p for k in following for p in self._changeovers.get(k, ()))
        changing = merge((p.start, p.end) for p in theirs if p.machine == last.machine)
        return subtract([(last.end, until)], changing) if until > last.end else []

    def _on_machine(self, key: Key, pieces: list[Piece]) -> Iterator[Bar]:
        for piece in self._schedule.setups.get(key, ()):
            yield self._setup_bar(piece, piece.machine or NO_MACHINE)
        label, batch, bars = self._named(self._job_name(key), key), self._batch_label(key), []
        for machine, there in groupby(pieces, lambda piece: piece.machine):  # two if set aside
            bars += self._work_bars(list(there), machine or NO_MACHINE, label)
        yield from (bar._replace(batch=batch) for bar in bars) if batch else bars
        for start, end in self.blocked(key):
            yield bars[-1]._replace(start=start, end=end, label="", look=Look.BLOCKED, batch=batch)

    def _on_workers(self, key: Key, pieces: list[Piece]) -> Iterator[Bar]:
        for piece in self._schedule.setups.get(key, ()):
            yield from (self._setup_bar(piece, worker) for worker, _ in piece.crew)
        name, batch = self._named(self._naming.short(key), key), self._batch_label(key)
        for piece in pieces:
            for worker, _ in piece.crew:
                yield self._bar(piece, worker, name, self._look(piece, pieces), batch)

    def _setup_of(self, key: Key) -> Sequence[Piece]:
        """That of a batch stands under any one of its members."""
        setups, batch = self._schedule.setups, self.batches.get(key)
        return next((setups[k] for k in (batch.members if batch else [key]) if k in setups), ())

    def _setup_bar(self, piece: Piece, row: str) -> Bar:
        return self._bar(piece, row, "", Look.OWN_SETUP)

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

    def _batch_label(self, key: Key) -> str:
        if (batch := self.batches.get(key)) is None:
            return ""
        first, count = batch.members[0], len(batch.members)
        name = f"{count} jobs" if count > 1 else self._job_name(first)
        return " · ".join(filter(None, (name, batch.family, batch.fullness)))

    def _job_name(self, key: Key) -> str:
        job = self._plan.jobs.get(key.job)
        return f"{job.order}/{job.lot}" if job and job.order else key.job

    def _named(self, name: str, key: Key) -> str:
        """With the step's name, the part and the customer, of which a short bar shows fewer."""
        job = self._plan.jobs.get(key.job)
        about = (job.part, job.customer) if job else ()
        return " · ".join(filter(None, (name, self._step_name(key), *about)))

    def _step_name(self, key: Key) -> str:
        return operation.name if (operation := self._plan.operations.get(key)) else ""

    def _work_bars(self, pieces: list[Piece], row: str, label: str) -> list[Bar]:
        """Pieces that differ only in their crew are one bar."""
        bars = [self._bar(pieces[0], row, label, self._look(pieces[0], pieces))]
        for before, piece in pairwise(pieces):
            look = self._look(piece, pieces)
            if before.end == piece.start and look is bars[-1].look:
                bars[-1] = bars[-1]._replace(end=piece.end)
                continue
            if before.end < piece.start and self._keeps_machine(before):
                bars.append(
                    bars[-1]._replace(start=before.end, end=piece.start, label="", look=Look.PAUSE)
                )
            bars.append(self._bar(piece, row, label, look))
        return bars

    def _bar(self, piece: Piece, row: str, label: str, look: Look, batch: str = "") -> Bar:
        key = piece.key
        late, pinned = key.job in self.late, key in self._plan.pins
        group = self._naming.group(key)
        return Bar(key, row, piece.start, piece.end, label, group, look, late, pinned, "", batch)

    def _look(self, piece: Piece, pieces: list[Piece]) -> Look:
        if piece.key in self._plan.progress and piece.end <= self._plan.now:
            return Look.DONE
        if piece.activity is Activity.MAINTENANCE:
            return Look.SERVICE
        if (machine := self._plan.machines.get(piece.machine or "")) and machine.supplier:
            return Look.OUTSIDE
        is_unattended = not piece.crew and any(other.crew for other in pieces)
        return Look.UNATTENDED if is_unattended else Look.WORK

    def _keeps_machine(self, before: Piece) -> bool:
        """In the pause after this piece. Work that was set aside has left its machine."""
        operation, known = (
            self._plan.operations.get(before.key),
            self._plan.progress.get(before.key),
        )
        if known and known.stopped is not None and before.end <= known.stopped:
            return False
        return operation is None or operation.modes[0].interrupt is not Interrupt.ANY

    @cached_property
    def batches(self) -> dict[Key, Batch]:
        return batches(self._plan, self._schedule)

    @cached_property
    def _changeovers(self) -> dict[Key, list[Piece]]:
        found = defaultdict(list)
        for piece in self._schedule.pieces:
            if piece.activity is Activity.CHANGEOVER:
                found[piece.key].append(piece)
        return dict(found)
