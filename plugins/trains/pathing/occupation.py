"""Putting legs on the line and taking them off. A train may be placed in part: it stands in a
station once the legs on both sides of it are placed."""

from ganttry.engine.kernels import kernel

from .records import NONE, Numbers, Traffic


@kernel
def place_leg(traffic: Traffic, leg: int, time: int) -> None:
    line = traffic.line
    traffic.departure[leg] = time
    _enter(traffic, line.track[leg], time, time + line.blocking_time[leg])
    for onward in range(leg, leg + 2):
        if _stands_before(traffic, onward):
            arrival = traffic.departure[onward - 1] + line.run_time[onward - 1]
            _enter(traffic, line.station[onward], arrival, traffic.departure[onward] + 1)


@kernel
def lift_leg(traffic: Traffic, leg: int) -> None:
    line, time = traffic.line, traffic.departure[leg]
    if time == NONE:
        return
    _leave(traffic, line.track[leg], time, time + line.blocking_time[leg])
    for onward in range(leg, leg + 2):
        if _stands_before(traffic, onward):
            arrival = traffic.departure[onward - 1] + line.run_time[onward - 1]
            _leave(traffic, line.station[onward], arrival, traffic.departure[onward] + 1)
    traffic.departure[leg] = NONE


@kernel
def place_train(traffic: Traffic, train: int, times: Numbers) -> None:
    """At these times by leg, wherever it was before."""
    first, end = traffic.line.first_leg[train], traffic.line.first_leg[train + 1]
    for leg in range(first, end):
        if traffic.departure[leg] != times[leg]:
            lift_leg(traffic, leg)
    for leg in range(first, end):
        if traffic.departure[leg] != times[leg]:
            place_leg(traffic, leg, times[leg])


@kernel
def lift_train(traffic: Traffic, train: int) -> None:
    for leg in range(traffic.line.first_leg[train], traffic.line.first_leg[train + 1]):
        lift_leg(traffic, leg)


@kernel
def first_after(times: Numbers, low: int, high: int, time: int) -> int:
    """The first of these slots with a later time, or `high`."""
    while low < high:
        middle = (low + high) >> 1
        if times[middle] > time:
            high = middle
        else:
            low = middle + 1
    return low


@kernel
def _stands_before(traffic: Traffic, leg: int) -> bool:
    departure = traffic.departure
    if leg == len(departure) or traffic.line.station[leg] == NONE:
        return False
    return bool(departure[leg] != NONE and departure[leg - 1] != NONE)


@kernel
def _enter(traffic: Traffic, place: int, start: int, end: int) -> None:
    low, high = traffic.line.first_slot[place], traffic.free_slot[place]
    _insert(traffic.starts, low, high, start)
    _insert(traffic.ends, low, high, end)
    traffic.free_slot[place] = high + 1


@kernel
def _leave(traffic: Traffic, place: int, start: int, end: int) -> None:
    low, high = traffic.line.first_slot[place], traffic.free_slot[place]
    _delete(traffic.starts, low, high, start)
    _delete(traffic.ends, low, high, end)
    traffic.free_slot[place] = high - 1


@kernel
def _insert(times: Numbers, low: int, high: int, time: int) -> None:
    while high > low and times[high - 1] > time:
        times[high] = times[high - 1]
        high -= 1
    times[high] = time


@kernel
def _delete(times: Numbers, low: int, high: int, time: int) -> None:
    slot = high - 1
    moving = times[slot]
    while slot > low and moving != time:
        slot -= 1
        moving, times[slot] = times[slot], moving
