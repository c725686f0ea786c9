"""The views: the week across many rooms, teachers or curricula, and the week of each one."""

from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial

from ganttry.engine.charts import Cell, Grid, Row

from ..plan import CoursePlan, Lecture, Timetable


@dataclass(frozen=True)
class Subject:
    """A room, a teacher or a curriculum."""

    plan: CoursePlan
    name: str
    courses: Sequence[str] | None = None
    """None for a room."""

    @property
    def room(self) -> str | None:
        return self.name if self.courses is None else None

    def has(self, lecture: Lecture) -> bool:
        return lecture.room == self.name if self.courses is None else lecture.course in self.courses

    def closed(self) -> Collection[int]:
        if self.courses is None:
            return self.plan.rooms[self.name].closed
        away = [self.plan.courses[course].unavailable for course in self.courses]
        return frozenset.intersection(*away) if away else ()


class Sheet(ABC):
    def __init__(self, plan: CoursePlan) -> None:
        self.plan, self.week = plan, plan.week

    @abstractmethod
    def grid(self, timetable: Timetable, alerts: Collection[Lecture]) -> Grid: ...

    @abstractmethod
    def cells(
        self, lectures: Iterable[Lecture], alerts: Collection[Lecture] = ()
    ) -> list[Cell]: ...

    @abstractmethod
    def targets(self, lecture: Lecture, row: str) -> Collection[str]: ...

    @abstractmethod
    def place(self, row: str, column: int) -> tuple[Subject, int] | None:
        """Whose cell this is, and its slot."""

    def _cell(
        self, lecture: Lecture, row: str, column: int, note: str, alerts: Collection[Lecture]
    ) -> Cell:
        name, pinned = lecture.course, self.plan.is_pinned(lecture)
        return Cell(lecture, row, column, name, name, note, pinned, lecture in alerts)


class Overview(Sheet):
    """A row for each subject, and a column for each period of each day."""

    def __init__(self, plan: CoursePlan, subjects: Sequence[Subject]) -> None:
        super().__init__(plan)
        self._subjects = {subject.name: subject for subject in subjects}
        self._by_room = any(subject.room for subject in subjects)
        self._rows_of: dict[str, list[str]] = defaultdict(list)
        for subject in subjects:
            for course in subject.courses or ():
                self._rows_of[course].append(subject.name)

    def grid(self, timetable: Timetable, alerts: Collection[Lecture]) -> Grid:
        days, periods = self.week.days, self.week.periods
        return Grid(
            rows=[self._row(subject) for subject in self._subjects.values()],
            columns=periods.names * len(days),
            cells=self.cells(timetable, alerts),
            tinted=frozenset(slot for slot in self.week.slots if self.week.day(slot) % 2),
            bands=[(capital(days.show(day)), len(periods)) for day in range(len(days))],
        )

    def cells(self, lectures: Iterable[Lecture], alerts: Collection[Lecture] = ()) -> list[Cell]:
        return [
            self._cell(lecture, row, lecture.slot, "", alerts)
            for lecture in lectures
            for row in ([lecture.room] if self._by_room else self._rows_of[lecture.course])
        ]

    def targets(self, lecture: Lecture, row: str) -> Collection[str]:
        return {row, *self.plan.courses[lecture.course].rooms} if self._by_room else {row}

    def place(self, row: str, column: int) -> tuple[Subject, int] | None:
        is_inside = row in self._subjects and column in self.week.slots
        return (self._subjects[row], column) if is_inside else None

    def _row(self, subject: Subject) -> Row:
        note = str(self.plan.rooms[subject.room].capacity) if subject.room else ""
        return Row(subject.name, [(slot, slot + 1) for slot in sorted(subject.closed())], note)


class OwnWeek(Sheet):
    """One subject's week as it hangs on a door: a row for each period, a column for each day."""

    def __init__(self, subject: Subject) -> None:
        super().__init__(subject.plan)
        self._subject, periods = subject, self.week.periods
        self._rows = [capital(periods.show(period)) for period in range(len(periods))]

    def grid(self, timetable: Timetable, alerts: Collection[Lecture]) -> Grid:
        closed = sorted(map(self.week.split, self._subject.closed()))
        return Grid(
            rows=[
                Row(name, [(day, day + 1) for day, period in closed if period == at])
                for at, name in enumerate(self._rows)
            ],
            columns=[capital(self.week.days.show(day)) for day in range(len(self.week.days))],
            cells=self.cells(timetable, alerts),
        )

    def cells(self, lectures: Iterable[Lecture], alerts: Collection[Lecture] = ()) -> list[Cell]:
        cells = []
        for lecture in filter(self._subject.has, lectures):
            day, period = self.week.split(lecture.slot)
            teachers = ", ".join(self.plan.courses[lecture.course].teachers)
            note = teachers if self._subject.room else lecture.room
            cells.append(self._cell(lecture, self._rows[period], day, note, alerts))
        return cells

    def targets(self, lecture: Lecture, row: str) -> Collection[str]:
        return self._rows

    def place(self, row: str, column: int) -> tuple[Subject, int] | None:
        if row not in self._rows or not 0 <= column < len(self.week.days):
            return None
        return self._subject, self.week.slot(column, self._rows.index(row))


def subjects_of(plan: CoursePlan) -> dict[tuple[str, str], list[Subject]]:
    """By what many of them are called, and what one is."""
    return {
        ("Rooms", "Room"): [Subject(plan, name) for name in plan.rooms],
        ("Teachers", "Teacher"): [Subject(plan, *each) for each in sorted(plan.teachers.items())],
        ("Curricula", "Curriculum"): [Subject(plan, *each) for each in plan.curricula.items()],
    }


def sheets(plan: CoursePlan) -> Mapping[str, Callable[[], Sheet]]:
    """By the name of its view, what makes each."""
    sorts = subjects_of(plan)
    found: dict[str, Callable[[], Sheet]] = {
        every: partial(Overview, plan, subjects)
        for (every, _), subjects in sorts.items()
        if subjects
    }
    for (_, one), subjects in reversed(sorts.items()):
        found |= {f"{one}: {subject.name}": partial(OwnWeek, subject) for subject in subjects}
    return found


def capital(name: str) -> str:
    return name[:1].upper() + name[1:]
