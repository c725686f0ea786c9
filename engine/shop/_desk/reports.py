"""Paper for the shop floor: dispatch lists, the late orders, and each worker's calendar."""

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from functools import cached_property

from ..._desk import Appointment
from ..._listings import Value
from ..._objective import plain
from ..._problems import InputError
from ...charts import Listing
from .._check.measures import job_ends, lateness
from .._plan import Job, Key, ShopPlan
from .._schedule import Activity, Piece, Schedule
from .reasons import Reasons

BY_MACHINE, BY_WORKER, LATE = "Dispatch by machine", "Dispatch by worker", "Late orders"
_Line = tuple[Hashable, Sequence[Value]]


def report_names(plan: ShopPlan) -> list[str]:
    offered = {BY_MACHINE: plan.machines, BY_WORKER: plan.workers, LATE: True}
    return [name for name, is_offered in offered.items() if is_offered]


class Reports:
    def __init__(self, plan: ShopPlan, schedule: Schedule, reasons: Callable[[], Reasons]) -> None:
        self._plan, self._schedule, self._reasons = plan, schedule, reasons

    def report(self, name: str) -> Listing:
        if name == BY_MACHINE:
            return self._dispatch_lists("Machine", self._by_machine, "Crew")
        if name == BY_WORKER:
            return self._dispatch_lists("Worker", self._by_worker, "Machine")
        columns = ("Order", "Product", "Quantity", "Due", "Ends", "Late by", "Why")
        return Listing("", [LATE], columns, lambda _: self._late_lines())

    def calendars(self) -> dict[str, list[Appointment]]:
        if not self._plan.clock.dated:
            raise InputError('Calendars need dates. Give the plan a "start" in Settings.')
        if not self._plan.workers:
            raise InputError("Calendars are for workers, and this plan has no Workers table.")
        return {name: list(self._appointments(work)) for name, work in self._by_worker.items()}

    @cached_property
    def _by_machine(self) -> dict[str, list[Piece]]:
        found: dict[str, list[Piece]] = {name: [] for name in self._plan.machines}
        for piece in self._in_order:
            if piece.machine in found:
                _extend(found[piece.machine], piece)
        return found

    @cached_property
    def _by_worker(self) -> dict[str, list[Piece]]:
        found: dict[str, list[Piece]] = {name: [] for name in self._plan.workers}
        for piece in self._in_order:
            for worker, skill in piece.crew:
                if worker in found:
                    _extend(found[worker], piece._replace(crew=((worker, skill),)))
        return found

    @cached_property
    def _in_order(self) -> list[Piece]:
        return sorted(self._schedule.pieces, key=lambda piece: (piece.start, piece.end))

    @cached_property
    def _ends(self) -> dict[str, int]:
        return job_ends(self._plan, self._schedule)

    @cached_property
    def _late(self) -> dict[str, int]:
        return lateness(self._plan, self._ends)

    @cached_property
    def _next_places(self) -> Mapping[Key, list[str]]:
        """Where the work goes from each operation."""
        places, work = defaultdict(list), self._schedule.work
        for key, operation in self._plan.operations.items():
            for link in operation.after if key in work else ():
                places[link.before].append(work[key][0].machine or key.step)
        return places

    def _dispatch_lists(self, subject: str, work: Mapping[str, list[Piece]], by: str) -> Listing:
        """What is finished is left out, and so is a column that nobody has a use for."""
        dated = self._plan.clock.dated
        left = {name: list(filter(self._is_to_do, pieces)) for name, pieces in work.items()}
        facts = {name: [(p.key, self._facts(p, by)) for p in left[name]] for name in left}
        used = {c for lines in facts.values() for _, f in lines for c in f if f[c] != ""}
        optional = ("Step", "Product", "Quantity", by, "Next", "Due", "Remarks")
        columns = [*["Day"] * dated, "Start", "End", "Order", *(c for c in optional if c in used)]

        def lines(name: str) -> list[_Line]:
            return [(key, [each[column] for column in columns]) for key, each in facts[name]]

        return Listing(subject, list(work), columns, lines, grouped=dated, checklist=True)

    def _is_to_do(self, piece: Piece) -> bool:
        progress = self._plan.progress.get(piece.key)
        return progress is None or (progress.finished is None and piece.end > self._plan.now)

    def _facts(self, piece: Piece, by: str) -> dict[str, Value]:
        job, clock = self._plan.jobs.get(piece.key.job), self._plan.clock
        is_work = piece.activity is Activity.WORK
        crew = ", ".join(dict.fromkeys(worker for worker, _ in piece.crew))
        product, quantity = _made(job) if job and is_work else ("", "")
        return {
            "Day": clock.moment(piece.start).date() if clock.dated else "",
            "Start": self._when(piece.start),
            "End": self._when(piece.end),
            "Order": piece.key.job,
            "Step": piece.key.step,
            "Product": product,
            "Quantity": quantity,
            by: crew if by == "Crew" else piece.machine or "",
            "Next": ", ".join(dict.fromkeys(self._next_places.get(piece.key, ()))) * is_work,
            "Due": self._when(job.due) if job and is_work and job.due is not None else "",
            "Remarks": ", ".join(self._remarks(piece)).capitalize(),
        }

    def _remarks(self, piece: Piece) -> Iterator[str]:
        if piece.activity is not Activity.WORK:
            yield piece.activity.value
            return
        whole = self._schedule.work[piece.key]
        is_first, is_last = piece.start <= whole[0].start, piece.end >= whole[-1].end
        if piece.key in self._plan.progress:
            yield "under way"
        if not (is_first and is_last):
            yield f"{'first' if is_first else 'last' if is_last else 'middle'} part"
        if piece.key.job in self._late:
            yield "late"

    def _late_lines(self) -> list[_Line]:
        lines: list[_Line] = []
        for name, by in Counter(self._late).most_common():
            job, clock = self._plan.jobs[name], self._plan.clock
            times = self._when(self._ends[name] - by), self._when(self._ends[name])
            late = clock.show_duration(by) if clock.dated else by
            reasons = self._reasons().main_cause(name), *self._reasons().why_late(name)
            why = "\n".join(reason.text for reason in reasons)
            lines.append((name, (name, job.route, plain(job.quantity), *times, late, why)))
        return lines

    def _appointments(self, pieces: list[Piece]) -> Iterator[Appointment]:
        """Each is known by its operation, and by which of the worker's turns at it this is."""
        turns: Counter[Key] = Counter()
        clock = self._plan.clock
        for piece in (piece for piece in pieces if piece.end > piece.start):
            turns[piece.key] += 1
            job = self._plan.jobs.get(piece.key.job)
            notes = [f"Skill: {piece.crew[0][1]}"]
            if job and _made(job)[0]:
                notes.append(f"Order: {plain(job.quantity)} × {job.route}")
            if job and job.due is not None:
                notes.append(f"Due: {clock.show(job.due)}")
            yield Appointment(
                repr((*piece.key, turns[piece.key])),
                str(piece.key),
                clock.moment(piece.start),
                clock.moment(piece.end),
                place=piece.machine or "",
                notes="\n".join(notes),
            )

    def _when(self, time: int) -> Value:
        return self._plan.clock.moment(time) if self._plan.clock.dated else time


def _made(job: Job) -> tuple[Value, Value]:
    """Its product and quantity, unless it is a job with a route of its own."""
    is_plain = job.route in ("", job.name) and job.quantity == 1
    return ("", "") if is_plain else (job.route, plain(job.quantity))


def _extend(pieces: list[Piece], piece: Piece) -> None:
    """A piece that goes on from the last without a break joins it."""
    last = pieces[-1] if pieces else None
    if last and (last.key, last.activity, last.end) == (piece.key, piece.activity, piece.start):
        pieces[-1] = last._replace(end=piece.end, crew=last.crew + piece.crew)
    else:
        pieces.append(piece)
