"""Room in a section with block signals, where trains on one track follow at a headway.

Two legs are *rivals* if neither can follow the other on one track. "Can follow" is a partial order,
so a leg finds room on n tracks exactly if its rivals fit on n - 1.
"""

from ganttry.engine.kernels import kernel

from .occupation import slot_after
from .records import NEVER, NONE, Line, Traffic


@kernel
def separation(line: Line, ahead: int, behind: int) -> int:
    """The least time between the departures of two legs on one track, with or without signals."""
    if not line.signal_headway[ahead] or line.is_reversed[ahead] != line.is_reversed[behind]:
        return int(line.blocking_time[ahead])
    return int(line.signal_headway[ahead] + max(0, line.run_time[ahead] - line.run_time[behind]))


@kernel
def signalled_room_from(traffic: Traffic, leg: int, time: int, push: int) -> int:
    """The first departure from this time on that finds a track."""
    while True:
        count = gather_rivals(traffic, leg, time, push)
        if leave_a_track(traffic, leg, count):
            return time
        time = NEVER
        for at in range(count):
            rival = traffic.rivals[at]
            time = min(time, traffic.departure[rival] + separation(traffic.line, rival, leg))


@kernel
def gather_rivals(traffic: Traffic, leg: int, time: int, push: int) -> int:
    """Into `rivals`, in the order in which they pass the section's first end; how many there are.

    Those that the leg may push back, as in `find_path`, are left out.
    """
    line, starts, rivals = traffic.line, traffic.starts, traffic.rivals
    place, count = line.place[2 * leg + 1], 0
    first = slot_after(traffic, starts, 2 * leg + 1, time - line.longest[place])
    for slot in range(first, traffic.free_slot[place]):
        other, start = starts.visit[slot] // 2, starts.time[slot]
        if start >= time + line.blocking_time[leg]:
            break
        if other == leg or traffic.departure[other] == NONE:
            continue
        clear = time + separation(line, leg, other)
        if push:
            clear = min(clear, max(clear - push, time + 1, traffic.precedence[leg]))
        if time - separation(line, other, leg) < start < clear:
            at = count
            while at and _passes(traffic, rivals[at - 1], 0) > _passes(traffic, other, 0):
                rivals[at] = rivals[at - 1]
                at -= 1
            rivals[at] = other
            count += 1
    return count


@kernel
def leave_a_track(traffic: Traffic, leg: int, count: int) -> bool:
    """Whether the gathered rivals do. Each takes the track that it can follow on most closely at
    the second end, which needs the fewest."""
    line, last_on_track, departure = traffic.line, traffic.last_on_track, traffic.departure
    tracks, used = line.capacity[line.place[2 * leg + 1]], 0
    if count < tracks:
        return True
    for at in range(count):
        rival, chosen, latest = traffic.rivals[at], used, NONE
        for track in range(used):
            last = last_on_track[track]
            is_free = departure[rival] - departure[last] >= separation(line, last, rival)
            if is_free and _passes(traffic, last, 1) > latest:
                chosen, latest = track, _passes(traffic, last, 1)
        last_on_track[chosen] = rival
        used = max(used, chosen + 1)
    return bool(used < tracks)


@kernel
def _passes(traffic: Traffic, leg: int, end: int) -> int:
    """When the leg is at the first end of its section, 0, or at the second, 1."""
    has_run = traffic.line.is_reversed[leg] != end
    return int(traffic.departure[leg] + (traffic.line.run_time[leg] if has_run else 0))
