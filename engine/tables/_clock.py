"""A plan's time line: whole ticks from its start, and the wall clock that they stand for."""

from dataclasses import dataclass
from datetime import UTC, datetime, timedelta, tzinfo
from decimal import Decimal
from fractions import Fraction
from functools import cached_property

from .._limits import Limits

_DAYS = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"]
_MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"]
_FARTHEST_SECONDS = 1900 * 365 * 86400
"""From any start, this far is still in the calendar."""


@dataclass(frozen=True)
class Clock:
    """Without a `start` the plan is undated. With one, a tick is `tick` elapsed seconds."""

    start: datetime | None = None
    tick: int = 60
    scale: int = 1
    """Undated, the ticks in one unit of the tables' times: 100 where those have two decimals."""

    @property
    def dated(self) -> bool:
        return self.start is not None

    @property
    def zone(self) -> tzinfo:
        return (self.start and self.start.tzinfo) or UTC

    @cached_property
    def horizon(self) -> int:
        """The last time that a table can hold. No valid schedule goes on past it."""
        return self.time(datetime(Limits.last_year + 1, 1, 1)) - 1 if self.dated else Limits.number

    def moment(self, time: float) -> datetime:
        """The wall-clock time of a tick, in the plan's zone. It stops far past the horizon."""
        seconds = max(-_FARTHEST_SECONDS, min(time * self.tick, _FARTHEST_SECONDS))
        return (self._origin + timedelta(seconds=seconds)).astimezone(self.zone)

    def time(self, moment: datetime) -> int:
        """The first tick not before a moment. One without a zone is in the plan's."""
        aware = moment if moment.tzinfo else moment.replace(tzinfo=self.zone)
        return -((self._origin - aware) // timedelta(seconds=self.tick))

    def iso(self, time: int) -> str:
        """A time as result tables hold it: ISO 8601 with the offset."""
        return (
            self.moment(time).isoformat(timespec=self._precision) if self.dated else self.cell(time)
        )

    def cell(self, time: int) -> str:
        """A time as a planner would type it. The offset appears only in a repeated hour."""
        if not self.dated:
            text = self.show(time)  # 1.125 could be read as 1125
            return f"{text}0" if len(text.partition(".")[2]) == 3 else text
        moment = self.moment(time)
        if moment.replace(fold=0).utcoffset() == moment.replace(fold=1).utcoffset():
            moment = moment.replace(tzinfo=None)
        return moment.isoformat(" ", self._precision)

    def show(self, time: int) -> str:
        """A time for a sentence: `Mon 15 Mar 06:00`."""
        if not self.dated:
            return str(time) if self.scale == 1 else f"{Decimal(int(time)) / self.scale:f}"
        at = self.moment(time)
        day = f"{_DAYS[at.weekday()]} {at.day} {_MONTHS[at.month - 1]}"
        return f"{day} {at:%H:%M:%S}" if at.second and self.tick % 60 else f"{day} {at:%H:%M}"

    def show_duration(self, ticks: float | Fraction, *, days: bool = False) -> str:
        """A length of time for a sentence: `45 min`, `2 h 30 min`.

        With `days`, from 48 hours on it is `5 d 14 h`, to the nearest hour. That suits waits and
        lateness, but not work, of which a day has fewer than 24 hours.
        """
        if not self.dated:
            decimals = max(2, len(str(self.scale)) - 1)
            return f"{round(float(ticks / self.scale), decimals):.12g}"
        hours, seconds = divmod(round(abs(float(ticks)) * self.tick), 3600)
        parts: tuple[tuple[int, str], ...] = (
            (hours, "h"),
            (seconds // 60, "min"),
            (seconds % 60, "s"),
        )
        if days and hours >= 48:
            hours += seconds >= 1800
            parts = ((hours // 24, "d"), (hours % 24, "h"))
        words = " ".join(f"{amount} {unit}" for amount, unit in parts if amount) or "0 min"
        return f"-{words}" if ticks < 0 else words

    @cached_property
    def _origin(self) -> datetime:
        if self.start is None:
            raise ValueError("An undated plan has no wall clock.")
        return self.start.replace(tzinfo=self.zone).astimezone(UTC)

    @property
    def _precision(self) -> str:
        return "seconds" if self.tick % 60 else "minutes"
