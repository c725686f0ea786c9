"""The days of a roster: counted from 0, and dates if the plan has a start."""

from dataclasses import dataclass
from datetime import date, timedelta

WEEKDAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
SATURDAY, SUNDAY = 5, 6
_MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")


@dataclass(frozen=True)
class Period:
    """Without a `first` date, day 0 is a Monday."""

    days: int
    first: date | None = None

    def weekday(self, day: int) -> int:
        return (day + (self.first.weekday() if self.first else 0)) % 7

    def weekend(self, day: int) -> int | None:
        """The Saturday of the weekend that the day is in, if it is in one."""
        weekday = self.weekday(day)
        return day - (weekday - SATURDAY) if weekday >= SATURDAY else None

    def weeks(self) -> list[range]:
        """Monday to Sunday. The first and the last may reach outside the period."""
        return [range(monday, monday + 7) for monday in range(-self.weekday(0), self.days, 7)]

    def cell(self, day: int) -> str:
        """A day as the tables hold it."""
        return (self.first + timedelta(day)).isoformat() if self.first else str(day)

    def show(self, day: int) -> str:
        """A day for a sentence: `Mon 15 Mar`, or `day 3`."""
        return self.heading(day).replace("\n", " ") if self.first else f"day {day}"

    def heading(self, day: int) -> str:
        """A day on two lines, for the head of a column."""
        weekday = WEEKDAYS[self.weekday(day)][:3]
        if self.first is None:
            return f"{weekday}\n{day}"
        when = self.first + timedelta(day)
        return f"{weekday}\n{when.day} {_MONTHS[when.month - 1]}"


def weekdays(text: str) -> list[int] | None:
    """`Sat` or `Mon-Fri` as numbers from Monday's 0, or None if the text is neither."""
    ends = [_weekday(part.strip()) for part in text.replace("–", "-").split("-")]
    first, last = ends[0], ends[-1]
    if first is None or last is None or len(ends) > 2:
        return None
    return [(first + ahead) % 7 for ahead in range((last - first) % 7 + 1)]


def _weekday(word: str) -> int | None:
    named = (at for at, name in enumerate(WEEKDAYS) if name.lower().startswith(word.lower()))
    return next(named, None) if len(word) >= 3 else None
