"""The days by which lead times and waits of so many working days are counted."""

from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from functools import lru_cache

from ..tables import Clock


@dataclass(frozen=True)
class WorkingDays:
    """The `weekdays` (Monday is 0, and there is at least one), less the `holidays`."""

    weekdays: frozenset[int] = frozenset(range(5))
    holidays: frozenset[date] = frozenset()

    def _later(self, clock: Clock, start: int, days: int) -> int:
        """The same time of day, that many working days later. A later start never ends earlier.

        From a day off, the count begins at 00:00 on the next working day. A time of day that the
        clocks repeat or skip is moved on to where they run normally again.
        """
        if not days:
            return start
        moment = clock.moment(start)
        while moment.fold:
            start += 1
            moment = clock.moment(start)
        day, hour = moment.date(), moment.time()
        if not self._has(day):
            day, hour = _counted(self, day, 1), time()
        wall = datetime.combine(_counted(self, day, days), hour)
        while clock.moment(clock.time(wall)).time() != wall.time():
            wall += timedelta(seconds=clock.tick)
        return clock.time(wall)

    def _has(self, day: date) -> bool:
        return day.weekday() in self.weekdays and day not in self.holidays


@lru_cache(maxsize=1 << 14)
def _counted(working: WorkingDays, day: date, days: int) -> date:
    while days:
        day += timedelta(1)
        days -= working._has(day)
    return day
