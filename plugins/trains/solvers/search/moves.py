"""One move: take a few trains that meet off the line, and give them new paths one by one.

Two things reach past what inserting whole trains can do. A train that waits for its turn may keep
the part of its path before the meeting, so that trains yield to each other part-way. And a new
path may push back the trains behind it, which then need new paths in their turn.
"""

from ganttry.engine.kernels import below, kernel, uniform

from ...pathing.occupation import lift_leg, lift_train, place_train, slot_after, stands_before
from ...pathing.paths import find_path, reset_limits
from ...pathing.records import NONE
from ...pathing.signals import gather_rivals, leave_a_track
from .records import Search, join, member, size, take

_MOST_TRAINS = 4
_MORE_PUSHES = 10
"""How many trains may push in their turn, beyond the chosen ones."""

# The chances of each variation of a move.
_PUSHING = 0.7
_HOLDING = 0.15
_BOLD = 0.2
_PART_WAY = 0.5
_FIRST_GOES_FIRST = 0.5
_FOLLOWING = 0.3


@kernel
def rearrange(search: Search, leg: int) -> bool:
    """Change the traffic around a leg. False if that leaves a pinned train without a path."""
    line = search.traffic.line
    _choose_trains(search, leg, 1 + below(search.dice, _MOST_TRAINS))
    count = size(search.moved)
    _take_off(search, _ready(search, leg) - below(search.dice, 3 * line.blocking_time[leg]))
    push = 0
    if uniform(search.dice) < _PUSHING:
        push = 1 + below(search.dice, 2 * line.blocking_time[leg])
    held = leg if uniform(search.dice) < _HOLDING else NONE
    bold = leg if count == 1 or uniform(search.dice) < _BOLD else NONE
    pushes = count + _MORE_PUSHES
    while size(search.displaced):
        train = take(search.displaced)
        _set_limits(search, train, held, bold)
        if not _give_path(search, train, push if pushes > 0 else 0):
            return False
        if train == line.train[leg]:
            bold = NONE
        if size(search.displaced) or held != NONE:
            join(search.woken, train)
        pushes -= 1
    return True


@kernel
def close_up(search: Search) -> None:
    """Let the trains go earlier that were waiting for one that has moved."""
    while size(search.woken):
        train = take(search.woken)
        reset_limits(search.traffic, train)
        _give_path(search, train, 0)


@kernel
def waits_before(search: Search, leg: int) -> bool:
    return bool(search.kept[leg] > _ready(search, leg))


@kernel
def _ready(search: Search, leg: int) -> int:
    line = search.traffic.line
    if leg == line.first_leg[line.train[leg]]:
        return int(line.earliest[leg])
    arrival = search.kept[leg - 1] + line.run_time[leg - 1]
    return int(max(line.earliest[leg], arrival + line.dwell[leg]))


@kernel
def _choose_trains(search: Search, leg: int, count: int) -> None:
    """Walk from the leg to its neighbours on a track, and along their trains."""
    traffic, line = search.traffic, search.traffic.line
    join(search.moved, line.train[leg])
    for _ in range(3 * count):
        if size(search.moved) == count:
            return
        visit = 2 * leg + 1
        place = line.place[visit]
        slot = traffic.starts.slot[visit] + (1 if uniform(search.dice) < _FOLLOWING else -1)
        if line.first_slot[place] <= slot < traffic.free_slot[place]:
            leg = traffic.starts.visit[slot] // 2
            join(search.moved, line.train[leg])
        onward = leg + below(search.dice, 5) - 2
        if 0 <= onward < len(line.train) and line.train[onward] == line.train[leg]:
            leg = onward


@kernel
def _take_off(search: Search, time: int) -> None:
    """The chosen trains, wholly or from this time on. They queue in a random order."""
    line, count = search.traffic.line, size(search.moved)
    since = time if uniform(search.dice) < _PART_WAY else 0
    if uniform(search.dice) < _FIRST_GOES_FIRST:
        join(search.displaced, member(search.moved, 0))
    while size(search.displaced) < count:
        join(search.displaced, member(search.moved, below(search.dice, count)))
    for position in range(count):
        train = member(search.moved, position)
        for leg in range(line.first_leg[train], line.first_leg[train + 1]):
            if search.kept[leg] >= since:
                lift_leg(search.traffic, leg)


@kernel
def _set_limits(search: Search, train: int, held: int, bold: int) -> None:
    """A train may push those that were behind it. On a `bold` leg it may push any that it gets
    ahead of, and on a `held` one it leaves later than it did."""
    traffic, line = search.traffic, search.traffic.line
    reset_limits(traffic, train)
    for leg in range(line.first_leg[train], line.first_leg[train + 1]):
        is_bold = bold != NONE and abs(leg - bold) <= 1
        traffic.precedence[leg] = 0 if is_bold else search.kept[leg]
        if leg == held:
            traffic.path[leg] = (
                search.kept[leg] + 1 + below(search.dice, 2 * line.blocking_time[leg])
            )


@kernel
def _give_path(search: Search, train: int, push: int) -> bool:
    traffic, line = search.traffic, search.traffic.line
    join(search.moved, train)
    lift_train(traffic, train)
    if not find_path(traffic, train, push):
        return False
    first, end = line.first_leg[train], line.first_leg[train + 1]
    for leg in range(first, end):
        _wake_follower(search, leg)
    place_train(traffic, train, traffic.path)
    if push:
        for visit in range(2 * first, 2 * end):
            if visit % 2 and line.signal_headway[visit // 2]:
                _displace_rivals(search, visit // 2)
            elif line.place[visit] != NONE:
                _displace_overlaps(search, visit)
    return True


@kernel
def _wake_follower(search: Search, leg: int) -> None:
    """The train that entered the track as soon as the leg's former path had cleared it or, under
    block signals, the next one."""
    traffic, visit = search.traffic, 2 * leg + 1
    former = traffic.starts.time[traffic.starts.slot[visit]]
    if former != traffic.path[leg] and traffic.line.signal_headway[leg]:
        slot = traffic.starts.slot[visit] + 1
        if slot < traffic.free_slot[traffic.line.place[visit]]:
            join(search.woken, traffic.line.train[traffic.starts.visit[slot] // 2])
    elif former != traffic.path[leg]:
        cleared = former + traffic.line.blocking_time[leg]
        slot = slot_after(traffic, traffic.starts, visit, cleared - 1)
        is_there = slot < traffic.free_slot[traffic.line.place[visit]]
        if is_there and traffic.starts.time[slot] == cleared:
            join(search.woken, traffic.line.train[traffic.starts.visit[slot] // 2])


@kernel
def _displace_overlaps(search: Search, visit: int) -> None:
    """Lift the legs that come during a visit and find its place full."""
    traffic, line, starts = search.traffic, search.traffic.line, search.traffic.starts
    place, end = line.place[visit], traffic.ends.time[traffic.ends.slot[visit]]
    last = NONE
    for slot in range(starts.slot[visit] + 1, traffic.free_slot[place]):
        if starts.time[slot] >= end:
            return
        leg, is_on_track = divmod(starts.visit[slot], 2)
        if traffic.departure[leg] != NONE and (is_on_track or stands_before(traffic, leg)):
            last = leg
        gone = slot - line.capacity[place]
        is_full = gone >= line.first_slot[place] and traffic.ends.time[gone] > starts.time[slot]
        if is_full and last != NONE:
            _displace(search, last)


@kernel
def _displace_rivals(search: Search, leg: int) -> None:
    """Under block signals: lift the legs that follow too closely, if tracks are short."""
    traffic = search.traffic
    count = gather_rivals(traffic, leg, traffic.departure[leg], 0)
    if not leave_a_track(traffic, leg, count):
        for at in range(count):
            if traffic.departure[traffic.rivals[at]] > traffic.departure[leg]:
                _displace(search, traffic.rivals[at])


@kernel
def _displace(search: Search, leg: int) -> None:
    lift_leg(search.traffic, leg)
    join(search.moved, search.traffic.line.train[leg])
    join(search.displaced, search.traffic.line.train[leg])
