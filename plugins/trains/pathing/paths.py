"""The earliest path of one train through the others.

This is safe-interval path planning (Phillips and Likhachev, 2011) on a fixed route. Of any two
paths, the earlier departure at each station makes a path too, so one path is the earliest
everywhere. It is found by raising lower limits: run ahead as early as the tracks allow, and step
back wherever a station has no room for the wait.
"""

from ganttry.engine.kernels import kernel

from .occupation import first_after
from .records import NEVER, NONE, Traffic


@kernel
def reset_limits(traffic: Traffic, train: int) -> None:
    """To the plan's own earliest times and pins."""
    line = traffic.line
    for leg in range(line.first_leg[train], line.first_leg[train + 1]):
        traffic.path[leg] = line.earliest[leg]
        traffic.limit[leg] = line.latest[leg]


@kernel
def find_path(traffic: Traffic, train: int) -> bool:
    """Raise `path` to the earliest path of a train that is off the line, if `limit` allows one."""
    line, path = traffic.line, traffic.path
    first, end = line.first_leg[train], line.first_leg[train + 1]
    for leg in range(first, end):
        traffic.track_cursor[leg] = traffic.station_cursor[leg] = NONE
    leg = first
    while leg < end:
        arrival = path[leg - 1] + line.run_time[leg - 1] if leg > first else 0
        path[leg] = _track_free_from(traffic, leg, max(path[leg], arrival + line.dwell[leg]))
        if path[leg] > traffic.limit[leg]:
            return False
        room = arrival if line.station[leg] == NONE else _room_from(traffic, leg, arrival)
        if room == arrival:
            leg += 1
        elif room == NEVER:
            return False
        else:
            leg -= 1
            path[leg] = room - line.run_time[leg]
    return True


@kernel
def _track_free_from(traffic: Traffic, leg: int, time: int) -> int:
    line, starts, ends = traffic.line, traffic.starts, traffic.ends
    track, length = line.track[leg], line.blocking_time[leg]
    slot, high = traffic.track_cursor[leg], traffic.free_slot[track]
    if slot == NONE:
        slot = first_after(ends, line.first_slot[track], high, time)
    while True:
        while slot < high and starts[slot] < time + length:
            time = max(time, ends[slot])
            slot += 1
        opens = time if line.closures[leg] == NONE else _open_from(traffic, leg, time)
        if opens == time:
            traffic.track_cursor[leg] = slot
            return time
        time = opens


@kernel
def _open_from(traffic: Traffic, leg: int, time: int) -> int:
    line = traffic.line
    place = line.closures[leg]
    high = traffic.free_slot[place]
    slot = first_after(traffic.ends, line.first_slot[place], high, time)
    while slot < high and traffic.starts[slot] < time + line.run_time[leg]:
        time = traffic.ends[slot]
        slot += 1
    return time


@kernel
def _room_from(traffic: Traffic, leg: int, arrival: int) -> int:
    """The first arrival from which the station has a track free until the leg's departure.

    With n tracks, it is full from each start until the end n - 1 slots before it.
    """
    line, starts, ends = traffic.line, traffic.starts, traffic.ends
    station = line.station[leg]
    others = line.capacity[station] - 1
    if others < 0:
        return NEVER
    slot, high = traffic.station_cursor[leg], traffic.free_slot[station] - others
    if slot == NONE:
        slot = first_after(ends, line.first_slot[station], high, arrival)
    while slot < high and starts[slot + others] <= traffic.path[leg]:
        if starts[slot + others] < ends[slot]:
            arrival = max(arrival, ends[slot])
        slot += 1
    traffic.station_cursor[leg] = slot
    return arrival
