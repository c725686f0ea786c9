"""The kernels by the names of trains, in plain Python."""

from collections.abc import Mapping, Sequence

from ..plan import RailPlan, Timetable, calls_of
from .occupation import lift_train, place_leg, place_train
from .paths import find_path, reset_limits
from .records import NONE, empty_traffic


class Dispatcher:
    """A line with the trains placed so far. Departures are by leg, counted within the train."""

    def __init__(self, plan: RailPlan) -> None:
        self.plan = plan
        self.traffic = empty_traffic(plan)
        self._numbers = {name: number for number, name in enumerate(plan.trains)}

    def add(self, train: str, departures: Sequence[int | None]) -> None:
        """Place or move a train, without a check. Legs whose departure is None stay free."""
        self.remove(train)
        for leg, time in zip(self._legs(train), departures, strict=True):
            if time is not None:
                place_leg(self.traffic, leg, time)

    def remove(self, train: str) -> None:
        lift_train(self.traffic, self._numbers[train])

    def earliest(
        self,
        train: str,
        *,
        not_before: Mapping[int, int] = {},
        fixed: Mapping[int, int] = {},
    ) -> tuple[int, ...] | None:
        """The path that is earliest at every station, for a train that is off the line. None if
        its pins or the `fixed` departures leave it none."""
        traffic, number, legs = self.traffic, self._numbers[train], self._legs(train)
        reset_limits(traffic, number)
        for at, time in (*not_before.items(), *fixed.items()):
            traffic.path[legs[at]] = max(traffic.path[legs[at]], time)
        for at, time in fixed.items():
            traffic.limit[legs[at]] = min(traffic.limit[legs[at]], time)
        found = find_path(traffic, number, 0)
        return tuple(traffic.path[legs.start : legs.stop]) if found else None

    def insert(self, train: str) -> bool:
        """Move a train to its earliest path. If it has none, it is left off the line."""
        self.remove(train)
        found = self.earliest(train) is not None
        if found:
            place_train(self.traffic, self._numbers[train], self.traffic.path)
        return found

    def departures(self, train: str) -> tuple[int, ...] | None:
        """None unless the whole train is placed."""
        legs = self._legs(train)
        times = tuple(self.traffic.departure[legs.start : legs.stop])
        return None if NONE in times else times

    def timetable(self) -> Timetable:
        """Of the trains that are wholly placed."""
        placed = ((train, self.departures(name)) for name, train in self.plan.trains.items())
        return Timetable({train.name: calls_of(train, times) for train, times in placed if times})

    def _legs(self, train: str) -> range:
        first_leg, number = self.traffic.line.first_leg, self._numbers[train]
        return range(first_leg[number], first_leg[number + 1])
