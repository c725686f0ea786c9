"""Dispatch lists: a row for each operation that is still to do, by machine or by worker."""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Mapping, Sequence
from functools import cached_property

from ..._listings import Value
from ...charts import Listing
from .._check.measures import job_ends, lateness
from .._plan import Key, ShopPlan
from .._schedule import Activity, Piece, Schedule
from .cells import due_cell, time_cell
from .orders import made

DISPATCH, BY_MACHINE, BY_WORKER = "Dispatch", "Dispatch by machine", "Dispatch by worker"
STARTED, FINISHED, PIECES, SCRAP, SET_ASIDE = TO_FILL_IN = (
    *("Started", "Finished"),
    *("Pieces done", "Scrap", "Set aside"),
)
_Line = tuple[Hashable, Sequence[Value]]
_Turns = dict[str, dict[Key, list[Piece]]]
"""For each machine or worker, the pieces of each operation. All are in order of time."""


class Dispatch:
    def __init__(self, plan: ShopPlan, schedule: Schedule) -> None:
        self._plan, self._schedule = plan, schedule
        self._late = lateness(plan, job_ends(plan, schedule))

    def by_machine(self) -> Listing:
        turns: _Turns = {name: defaultdict(list) for name in self._plan.machines}
        for piece in self._to_do:
            if piece.machine in turns:
                turns[piece.machine][piece.key].append(piece)
        return self._listing("Machine", turns, "Crew")

    def by_worker(self) -> Listing:
        turns: _Turns = {name: defaultdict(list) for name in self._plan.workers}
        for piece in self._to_do:
            for worker in (worker for worker, _ in piece.crew if worker in turns):
                turns[worker][piece.key].append(piece)
        return self._listing("Worker", turns, "Machine")

    @cached_property
    def _to_do(self) -> list[Piece]:
        def is_to_do(piece: Piece) -> bool:
            progress = self._plan.progress.get(piece.key)
            return progress is None or (progress.finished is None and piece.end > self._plan.now)

        return sorted(filter(is_to_do, self._schedule.pieces), key=lambda p: (p.start, p.end))

    @cached_property
    def _next_places(self) -> Mapping[Key, list[str]]:
        """Where the work goes from each operation."""
        places, work = defaultdict(list), self._schedule.work
        for key, operation in self._plan.operations.items():
            for link in operation.after if key in work else ():
                places[link.before].append(work[key][-1].machine or key.step)
        return places

    def _listing(self, subject: str, turns: _Turns, by: str) -> Listing:
        """A column that nobody has a use for is left out."""
        dated = self._plan.clock.dated
        facts = {
            name: [(key, self._facts(key, pieces, by)) for key, pieces in some.items()]
            for name, some in turns.items()
        }
        used = {c for lines in facts.values() for _, f in lines for c in f if f[c] != ""}
        optional = ("Step", "Name", "Product", "Quantity", "Customer", by, "Next", "Due", "Remarks")
        columns = [*["Day"] * dated, "Start", "End", "Order", *(c for c in optional if c in used)]

        def lines(name: str) -> list[_Line]:
            return [(key, [each[column] for column in columns]) for key, each in facts[name]]

        blanks = TO_FILL_IN if subject == "Machine" else ()
        return Listing(
            subject, list(turns), columns, lines, grouped=dated, checklist=True, _blanks=blanks
        )

    def _facts(self, key: Key, pieces: list[Piece], by: str) -> dict[str, Value]:
        plan, clock = self._plan, self._plan.clock
        job, operation = plan.jobs.get(key.job), plan.operations.get(key)
        start = max(pieces[0].start, plan.now) if key in plan.progress else pieces[0].start
        crew = ", ".join(dict.fromkeys(worker for piece in pieces for worker, _ in piece.crew))
        product, quantity = made(job, operation._pieces) if job and operation else ("", "")
        return {
            "Day": clock.moment(start).date() if clock.dated else "",
            "Start": time_cell(clock, start),
            "End": time_cell(clock, pieces[-1].end),
            "Order": key.job,
            "Step": key.step,
            "Name": operation.name if operation else "",
            "Product": product,
            "Quantity": quantity,
            "Customer": job.customer if job else "",
            by: crew if by == "Crew" else pieces[0].machine or "",
            "Next": ", ".join(dict.fromkeys(self._next_places.get(key, ()))),
            "Due": due_cell(clock, job.due) if job else "",
            "Remarks": _sentence(", ".join(self._remarks(key, pieces))),
        }

    def _remarks(self, key: Key, pieces: list[Piece]) -> Iterator[str]:
        plan, whole = self._plan, self._schedule.work.get(key, pieces)
        if progress := plan.progress.get(key):
            yield "under way" if progress.stopped is None else "was set aside"
        for activity in (Activity.CHANGEOVER, Activity.SETUP):
            if time := sum(p.end - p.start for p in pieces if p.activity is activity):
                yield f"{activity.value} {plan.clock.show_duration(time)}"
        work = [p for p in pieces if p.activity in (Activity.WORK, Activity.MAINTENANCE)]
        if work and work[0].activity is Activity.MAINTENANCE:
            yield "maintenance"
        ahead = [piece for piece in whole if not progress or piece.end > plan.now]
        if work and ahead and work[0].start > ahead[0].start:
            yield "taken over"
        if work and work[-1].end < whole[-1].end:
            yield "to hand over"
        if (job := plan.jobs.get(key.job)) and job.short:
            yield f"{job.short} scrapped"
        if key.job in self._late:
            yield "late"


def _sentence(words: str) -> str:
    return words[:1].upper() + words[1:]
