"""Remedies for lateness. Each is an edit of the tables, tried out before it is offered.

The plan as it is gets the same short search, so that no remedy is credited with what that finds.
"""

from collections.abc import Iterator
from itertools import islice
from time import thread_time
from typing import NamedTuple

from ..._desk import Remedy
from ..._objective import Number
from ..._problems import InputError
from ..._study import Study
from ...tables import Document, TableSpec
from ...tables._cells import names_in, tidy
from ...tables._dates import WEEKDAYS
from ...words import listed
from .._answers.bottlenecks import Bottleneck, work_centre
from .._answers.causes import Cause
from .._answers.searching import best_of, improved, laid_out, pulled_forward
from .._check import check
from .._check.measures import lateness, order_ends
from .._past import with_past
from .._plan import ShopPlan
from .._repair.changes import changes
from .._repair.reordering import expedite
from .._roster import Rostered
from .._schedule import Schedule
from .._tables import JOBS, MACHINES, POOLS, SHIFTS, WORKERS
from .edits import changed_tables, with_jobs_listed

_SECONDS_EACH = 0.5
"""Of the thread's own time, so that a busy computer favours none of them."""
_MOST_QUEUES, _MOST_SHORT_OF_HOURS = 3, 2
_MOST_OPERATIONS = 3000
_EXPEDITING_FACTOR = 20
_SHIFT_MINUTES = 8 * 60 + 30


class _Idea(NamedTuple):
    title: str
    document: Document
    goes_first: bool = False


class Remedies:
    """For one late `order` or, without one, for all of them."""

    def __init__(
        self, study: Study, queues: list[Bottleneck], hours: list[Bottleneck], order: str | None
    ) -> None:
        """The first of those that are queued for, and of those whose `hours` are short, count."""
        firsts = (*queues[:_MOST_QUEUES], *hours[:_MOST_SHORT_OF_HOURS])
        self._bottlenecks = {(each.cause, each.name): each for each in firsts}.values()
        self._study, self._order = study, order
        self._plan: ShopPlan = study.plan
        self._document = study.document

    def tried(self) -> list[Remedy]:
        """Those that help, the most first."""
        study = self._study
        if not study.valid or len(self._plan.operations) > _MOST_OPERATIONS:
            return []
        plain_idea = _Idea("Solve again", self._document)
        control = self._outcome(plain_idea) or study.schedule
        found = [(plain_idea, control)] * (self._loss(control) < self._loss(study.schedule))
        to_beat = min(self._loss(control), self._loss(study.schedule))
        for idea in self._ideas():
            schedule = self._outcome(idea)
            if schedule and self._loss(schedule) < to_beat and self._is_used(idea, schedule):
                found.append((idea, schedule))
        found.sort(key=lambda pair: (self._loss(pair[1]), self._tardiness(pair[1])))
        return [self._proposal(*pair) for pair in found]

    def _outcome(self, idea: _Idea) -> Schedule | None:
        try:
            edited = self._study.edited(*idea.document)
        except InputError:
            return None
        rostered = Rostered(edited.plan, self._study.schedule.roster)
        plan, present = rostered.plan, rostered.inward(self._study.schedule)
        starts = [present, pulled_forward(plan, present)] if check(plan, present).valid else []
        for job in (job for job in plan.jobs.values() if job._order == self._order):
            if starts and idea.goes_first and job.lot in (None, 1):
                starts.append(expedite(laid_out(plan, present), job.name).schedule)
        start = best_of(plan, starts)
        return (
            rostered.outward(improved(plan, start, _SECONDS_EACH, thread_time)) if start else None
        )

    def _is_used(self, idea: _Idea, schedule: Schedule) -> bool:
        """A schedule that would do without it owes its gain to the search's luck."""
        return idea.goes_first or not check(self._plan, schedule).valid

    def _ideas(self) -> Iterator[_Idea]:
        if self._order:
            yield self._expedited(self._order)
        for each in self._bottlenecks:
            if each.cause is Cause.MACHINE:
                yield from self._more_hours(each.name)
            elif each.cause is Cause.SKILL:
                yield from self._one_more_person(each.name)
            else:
                size = {"size": str(self._plan.pools[each.name] + 1)}
                rows = dict.fromkeys(self._rows(POOLS, "pool", {each.name}), size)
                document = self._document.with_tables(POOLS.edited(self._document, rows))
                yield _Idea(f"One more {each.name}", document)

    def _expedited(self, order: str) -> _Idea:
        document = with_jobs_listed(self._document, self._plan)
        weight = _EXPEDITING_FACTOR * (max(job.weight for job in self._plan.jobs.values()) or 1)
        rows = (at for at, row in enumerate(JOBS.records(document)) if tidy(row["job"]) == order)
        table = JOBS.edited(document, {at: {"weight": str(round(weight) or 1)} for at in rows})
        return _Idea(f"Expedite {order}", document.with_tables(table), goes_first=True)

    def _one_more_person(self, skill: str) -> Iterator[_Idea]:
        """In each of the first two patterns of shifts that those with the skill work."""
        rows = WORKERS.records(self._document)
        able = [row for row in rows if skill in names_in(row["skills"])]
        patterns = list(dict.fromkeys(row["shifts"] for row in able))
        for shifts in patterns[:2]:
            person = {"worker": f"Extra {skill}", "skills": skill, "shifts": shifts}
            who = "A second person" if len(able) == 1 else "One more person"
            title = f"{who} with {skill}{f' in {shifts}' * bool(shifts and patterns[1:])}"
            yield _Idea(title, self._document.with_tables(WORKERS.appended(self._document, person)))

    def _more_hours(self, centre: str) -> Iterator[_Idea]:
        """A shift that other machines have, and one on the first day off, with its people."""
        plan, document = self._plan, self._document
        machines = [m for name, m in plan.machines.items() if work_centre(plan, name) == centre]
        records = MACHINES.records(document)
        rows = self._rows(MACHINES, "machine", {m.work_centre or m.name for m in machines})
        own = {shift for at in rows for shift in names_in(records[at]["shifts"])}
        if not (weekly := machines[0].calendar.weekly):
            return
        others = (shift for row in records for shift in names_in(row["shifts"]) if shift not in own)
        if other := next(others, None):
            yield self._in_shift(centre, {m.name for m in machines}, rows, other)
        worked = {hours.weekday for hours in weekly}
        if (day := next((d for d in (5, 6, 0, 1, 2, 3, 4) if d not in worked), None)) is None:
            return
        name, hours = f"Extra {WEEKDAYS[day][:3].title()}", _first_shift(plan, machines[0].name)
        shifts = [
            {"shift": name, "days": WEEKDAYS[day][:3].title(), "from": _clock(a), "to": _clock(b)}
            for a, b in hours
        ]
        document = document.with_tables(SHIFTS.appended(document, *shifts))
        document = _with_shift(document, MACHINES, rows, name)
        crew = self._rows(WORKERS, "worker", self._crew({m.name for m in machines}))
        title = f"A {WEEKDAYS[day].title()} shift on {centre}"
        yield _Idea(title, _with_shift(document, WORKERS, crew, name))

    def _in_shift(self, centre: str, machines: set[str], rows: list[int], shift: str) -> _Idea:
        """With one more person for each of its skills that nobody in that shift has."""
        document = _with_shift(self._document, MACHINES, rows, shift)
        workers = WORKERS.records(document)
        there = (row for row in workers if shift in names_in(row["shifts"] or shift))
        skills = {skill for row in there for skill in names_in(row["skills"])}
        lacking = [skill for skill in self._wanted(machines) if skill not in skills]
        people = ({"worker": f"Extra {each}", "skills": each, "shifts": shift} for each in lacking)
        if lacking:
            document = document.with_tables(WORKERS.appended(document, *people))
        staffed = f", with a person for {listed(lacking)}" * bool(lacking)
        return _Idea(f"{centre} in shift {shift} too{staffed}", document)

    def _crew(self, machines: set[str]) -> set[str]:
        workers, wanted = self._plan.workers.values(), self._wanted(machines)
        able = (islice((w.name for w in workers if s in w.skills), n) for s, n in wanted.items())
        return {name for some in able for name in some}

    def _wanted(self, machines: set[str]) -> dict[str, int]:
        """For each skill that the machines use, as many people as can be at them at once."""
        wanted: dict[str, int] = {}
        for operation in self._plan.operations.values():
            for mode in (mode for mode in operation.modes if mode.machine in machines):
                for skill, people in (*mode.skills, *mode.setup_skills):
                    wanted[skill] = max(wanted.get(skill, 0), people * len(machines))
        return wanted

    def _rows(self, spec: TableSpec, column: str, names: set[str]) -> list[int]:
        records = enumerate(spec.records(self._document))
        return [at for at, row in records if tidy(row[column]) in names]

    def _late(self, schedule: Schedule) -> dict[str, int]:
        return lateness(self._plan, order_ends(self._plan, schedule))

    def _tardiness(self, schedule: Schedule) -> Number:
        return sum(self._plan.jobs[name].weight * by for name, by in self._late(schedule).items())

    def _loss(self, schedule: Schedule) -> Number:
        if self._order is None:
            return self._tardiness(schedule)
        late = self._late(schedule).items()
        return sum(by for name, by in late if self._plan.jobs[name]._order == self._order)

    def _proposal(self, idea: _Idea, schedule: Schedule) -> Remedy:
        present, clock, words = self._study.schedule, self._plan.clock, []
        schedule = with_past(self._plan, schedule, present)

        def length(time: Number) -> str:
            return clock.show_duration(abs(float(time)), days=True)

        if self._order:
            gain, left = self._loss(present) - self._loss(schedule), self._loss(schedule)
            outcome = f"ends {length(gain)} earlier" if left else "is on time"
            words.append(f"{self._order} {outcome}.")
        step = self._tardiness(schedule) - self._tardiness(present)
        trend = f"{'rises' if step > 0 else 'falls'} by {length(step)}" if step else "is the same"
        counts = f"{len(self._late(present))} → {len(self._late(schedule))}"
        words.append(f"Tardiness {trend}, late orders {counts}.")
        return Remedy(
            schedule,
            tables=changed_tables(self._document, idea.document),
            changes=changes(clock, present, schedule),
            summary=" ".join(words),
            scenario=idea.title,
        )


def _with_shift(document: Document, spec: TableSpec, rows: list[int], shift: str) -> Document:
    """A blank cell means all hours, and stays."""
    records = spec.records(document)
    cells = {at: {"shifts": f"{records[at]['shifts']}; {shift}"} for at in rows}
    cells = {at: row for at, row in cells.items() if records[at]["shifts"]}
    return document.with_tables(spec.edited(document, cells)) if cells else document


def _first_shift(plan: ShopPlan, machine: str) -> list[tuple[int, int]]:
    """The minutes of the day that it works first on its first day, breaks left out."""
    weekly = sorted(plan.machines[machine].calendar.weekly)
    day, limit = weekly[0].weekday, weekly[0].start + _SHIFT_MINUTES
    return [(a, min(b, limit)) for weekday, a, b in weekly if weekday == day and a < limit]


def _clock(minutes: int) -> str:
    return f"{minutes // 60 % 24:02}:{minutes % 60:02}"
