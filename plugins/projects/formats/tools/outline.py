"""A project as its tools see it: an outline of linked tasks, and resources assigned to them."""

from collections import defaultdict
from dataclasses import dataclass, field
from datetime import date, datetime, timedelta
from typing import NamedTuple

from ganttry.engine import InputError, Limits
from ganttry.engine.shop import LinkType
from ganttry.engine.words import listed

from .hours import WorkCalendar, days_from

DEEPEST = 100


class Predecessor(NamedTuple):
    task: "Task"
    type: LinkType = LinkType.FS
    lag: int = 0
    """Minutes of working time or, if `is_elapsed`, of any time."""
    is_elapsed: bool = False


class Actuals(NamedTuple):
    started: datetime
    finished: datetime | None
    remaining: int


@dataclass(eq=False)
class Resource:
    name: str
    calendar: WorkCalendar
    capacity: int = 100
    """In percent of one person."""


@dataclass(eq=False)
class Task:
    """One with `children` is a summary, and has no work of its own."""

    number: str
    name: str
    minutes: int
    calendar: WorkCalendar | None = None
    is_elapsed: bool = False
    children: list["Task"] = field(default_factory=list)
    after: list[Predecessor] = field(default_factory=list)
    loads: dict[Resource, int] = field(default_factory=dict)
    """In percent of one person."""
    starts_at: datetime | None = None
    starts_from: datetime | None = None
    ends_from: datetime | None = None
    actuals: Actuals | None = None

    def __str__(self) -> str:
        return f"{self.number} {self.name}".strip()


@dataclass
class Outline:
    file: str
    name: str
    start: datetime
    calendar: WorkCalendar
    day_minutes: int = 480
    status_date: datetime | None = None
    tasks: list[Task] = field(default_factory=list)
    """Summaries too, each before its children."""
    resources: list[Resource] = field(default_factory=list)
    _losses: dict[str, list[str]] = field(default_factory=lambda: defaultdict(list))
    _days_listed: int = 0

    def lose(self, what: str, *where: object) -> None:
        """Note what could not be carried over as it was, and for which tasks or resources."""
        self._losses[what] += map(str, where)

    @property
    def notes(self) -> tuple[str, ...]:
        return tuple(
            f"{self.file}: {what}{': ' * bool(where)}{listed(dict.fromkeys(where), most=4)}."
            for what, where in self._losses.items()
        )

    def days(self, first: date, last: date) -> list[date]:
        """Those of them that a plan can reach."""
        start = self.start.date()
        end = min(start + timedelta(Limits.duration_days - 2), date(Limits.last_year, 12, 30))
        days = list(days_from(max(first, start), min(last, end)))
        self._days_listed += len(days)
        self.refuse_over(Limits.combinations, self._days_listed, "days in exceptions to calendars")
        return days

    def refuse_over(self, limit: int, count: int, things: str) -> None:
        if count > limit:
            raise InputError(f"{self.file}: it has more than the limit of {limit:,} {things}.")
