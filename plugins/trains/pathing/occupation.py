"""Putting legs on the line and taking them off. A train may be placed in part: it stands in a
station once the legs on both sides of it are placed."""

from ganttry.engine.kernels import kernel

from .records import NONE, Moments, Numbers, Traffic


@kernel
def place_leg(traffic: Traffic, leg: int, time: int) -> None:
    """At this time, wherever it was before."""
    line = traffic.line
    traffic.departure[leg] = time
    _book(traffic, 2 * leg + 1, time, time + line.blocking_time[leg])
    for onward in range(leg, leg + 2):
        if stands_before(traffic, onward):
            arrival = traffic.departure[onward - 1] + line.run_time[onward - 1]
            _book(traffic, 2 * onward, arrival, traffic.departure[onward] + 1)


@kernel
def lift_leg(traffic: Traffic, leg: int) -> None:
    if traffic.departure[leg] != NONE:
        _cancel(traffic, 2 * leg + 1)
        for onward in range(leg, leg + 2):
            if stands_before(traffic, onward):
                _cancel(traffic, 2 * onward)
        traffic.departure[leg] = NONE


@kernel
def place_train(traffic: Traffic, train: int, times: Numbers) -> None:
    """At these times by leg, wherever it was before."""
    for leg in range(traffic.line.first_leg[train], traffic.line.first_leg[train + 1]):
        if traffic.departure[leg] != times[leg]:
            place_leg(traffic, leg, times[leg])


@kernel
def lift_train(traffic: Traffic, train: int) -> None:
    for leg in range(traffic.line.first_leg[train], traffic.line.first_leg[train + 1]):
        lift_leg(traffic, leg)


@kernel
def stands_before(traffic: Traffic, leg: int) -> bool:
    """Whether the train takes up a track of the station that the leg starts from."""
    departure = traffic.departure
    if leg == len(departure) or traffic.line.place[2 * leg] == NONE:
        return False
    return bool(departure[leg] != NONE and departure[leg - 1] != NONE)


@kernel
def slot_after(traffic: Traffic, moments: Moments, visit: int, time: int) -> int:
    """The first slot with a later time at the place of the visit, or its free slot."""
    place = traffic.line.place[visit]
    low, high = traffic.line.first_slot[place], traffic.free_slot[place]
    slot: int = high if moments.slot[visit] == NONE else moments.slot[visit]
    while slot > low and moments.time[slot - 1] > time:
        slot -= 1
    while slot < high and moments.time[slot] <= time:
        slot += 1
    return slot


@kernel
def _book(traffic: Traffic, visit: int, start: int, end: int) -> None:
    place = traffic.line.place[visit]
    if traffic.starts.slot[visit] == NONE:
        traffic.starts.slot[visit] = traffic.ends.slot[visit] = traffic.free_slot[place]
        traffic.free_slot[place] += 1
    low, high = traffic.line.first_slot[place], traffic.free_slot[place]
    _shift(traffic.starts, low, high, visit, start)
    _shift(traffic.ends, low, high, visit, max(start, end))


@kernel
def _cancel(traffic: Traffic, visit: int) -> None:
    place, start = traffic.line.place[visit], traffic.starts.time[traffic.starts.slot[visit]]
    _shift(traffic.ends, traffic.line.first_slot[place], traffic.free_slot[place], visit, start)


@kernel
def _shift(moments: Moments, low: int, high: int, visit: int, time: int) -> None:
    times, visits, slots = moments.time, moments.visit, moments.slot
    slot = slots[visit]
    while slot > low and times[slot - 1] > time:
        times[slot], visits[slot] = times[slot - 1], visits[slot - 1]
        slots[visits[slot]] = slot
        slot -= 1
    while slot + 1 < high and times[slot + 1] < time:
        times[slot], visits[slot] = times[slot + 1], visits[slot + 1]
        slots[visits[slot]] = slot
        slot += 1
    times[slot], visits[slot], slots[visit] = time, visit, slot
