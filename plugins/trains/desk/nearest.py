"""The path of one train that is nearest to the times it had."""

from bisect import bisect_left

from ..pathing import Dispatcher
from ..plan import Timetable, Train
from .usage import Times


def wished(train: Train, timetable: Timetable) -> Times:
    """Its present departures, with free running where it has none, drawn forward by its pins."""
    had = {call.station: call.departure for call in timetable.calls.get(train.name, ())}
    times: list[int] = []
    arrival = ahead = 0
    for leg in train.legs:
        if (time := had.get(leg.origin)) is None:
            time = max(leg.earliest, arrival + leg.dwell) + ahead
        if leg.pinned is not None:
            ahead = max(0, time - leg.pinned)
        times.append(time - ahead)
        arrival = times[-1] + leg.run_time
    return tuple(times)


def distance(times: Times, wish: Times) -> int:
    return max(abs(time - wanted) for time, wanted in zip(times, wish, strict=True))


def nearest(line: Dispatcher, train: str, wish: Times, *, earlier: bool) -> Times | None:
    """For a train that is off the line. It runs earlier than its wish only if that is allowed and
    is no greater a shift, or if its pins leave no other way."""

    def path(floors: list[int]) -> Times | None:
        return line.earliest(train, not_before=dict(enumerate(floors)))

    def keeps(floors: list[int], slack: int) -> bool:
        found = path(floors)
        return found is not None and all(t - w <= slack for t, w in zip(found, wish, strict=True))

    def ahead(lead: int) -> list[int]:
        return [time - lead for time in wish]

    later = path(list(wish))
    if later is None and (later := path([])) is None:
        return None
    most = distance(later, wish)
    has_to = any(time < wanted for time, wanted in zip(later, wish, strict=True))
    if not has_to and not (earlier and most and keeps(ahead(most), most - 1)):
        return later
    lead = bisect_left(range(most), True, key=lambda lead: keeps(ahead(lead), lead))
    floors = ahead(lead)
    found = path(floors) or later
    slack = max(0, *(time - wanted for time, wanted in zip(found, wish, strict=True)))
    for at, wanted in enumerate(wish):
        if keeps([*floors[:at], wanted, *floors[at + 1 :]], slack):
            floors[at] = wanted
    return path(floors)
