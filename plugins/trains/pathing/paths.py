"""The earliest path of one train through the others.

This is safe-interval path planning (Phillips and Likhachev, 2011) on a fixed route. Of any two
paths, the earlier departure at each station makes a path too, so one path is the earliest
everywhere. It is found by raising lower limits: run ahead as early as the tracks allow, and step
back wherever a station has no room for the wait.
"""

from ganttry.engine.kernels import kernel

from .occupation import slot_after
from .records import NEVER, NONE, Line, Traffic
from .signals import signalled_room_from


@kernel
def reset_limits(traffic: Traffic, train: int) -> None:
    """To the plan's own earliest times and pins."""
    line = traffic.line
    for leg in range(line.first_leg[train], line.first_leg[train + 1]):
        traffic.path[leg] = line.earliest[leg]
        traffic.limit[leg] = line.latest[leg]


@kernel
def find_path(traffic: Traffic, train: int, push: int) -> bool:
    """Raise `path` to the earliest path of a train that is off the line, if `limit` allows one.

    It may overlap by up to `push` with trains that come after it, and after its `precedence`.
    """
    line, path = traffic.line, traffic.path
    first, end = line.first_leg[train], line.first_leg[train + 1]
    for visit in range(2 * first, 2 * end):
        traffic.cursor[visit] = NONE
    leg = first
    while leg < end:
        arrival = path[leg - 1] + line.run_time[leg - 1] if leg > first else 0
        path[leg] = _track_free_from(traffic, leg, max(path[leg], arrival + line.dwell[leg]), push)
        if path[leg] > traffic.limit[leg]:
            return False
        room = arrival
        if line.place[2 * leg] != NONE:
            precedence = traffic.precedence[leg - 1] + line.run_time[leg - 1]
            room = _room_from(traffic, 2 * leg, arrival, path[leg] + 1, push, precedence)
        if room == arrival:
            leg += 1
        elif room == NEVER:
            return False
        else:
            leg -= 1
            path[leg] = room - line.run_time[leg]
    return True


@kernel
def open_from(line: Line, leg: int, time: int) -> int:
    """The first departure from this time on that meets no closure."""
    section = line.section[leg]
    for closure in range(line.first_closure[section], line.first_closure[section + 1]):
        if line.closes[closure] - line.run_time[leg] < time < line.opens[closure]:
            time = line.opens[closure]
    return time


@kernel
def _track_free_from(traffic: Traffic, leg: int, time: int, push: int) -> int:
    length, precedence = traffic.line.blocking_time[leg], traffic.precedence[leg]
    while True:
        tried = open_from(traffic.line, leg, time)
        if traffic.line.signal_headway[leg]:
            time = signalled_room_from(traffic, leg, tried, push)
        else:
            time = _room_from(traffic, 2 * leg + 1, tried, tried + length, push, precedence)
        if time == tried:
            return time


@kernel
def _room_from(
    traffic: Traffic, visit: int, start: int, end: int, push: int, precedence: int
) -> int:
    """The first start from which the place of the visit has a track free until `end`.

    With n tracks, it is full from each start until the end n - 1 slots before it.
    """
    starts, ends, place = traffic.starts.time, traffic.ends.time, traffic.line.place[visit]
    others = traffic.line.capacity[place] - 1
    if others < 0:
        return NEVER
    slot, high = traffic.cursor[visit], traffic.free_slot[place] - others
    if slot == NONE:
        slot = slot_after(traffic, traffic.ends, visit, start)
    if push:
        end = min(end, max(end - push, start + 1, precedence))
    while slot < high and starts[slot + others] < end:
        if starts[slot + others] < ends[slot] and start < ends[slot]:
            start = ends[slot]
        slot += 1
    traffic.cursor[visit] = slot
    return start
