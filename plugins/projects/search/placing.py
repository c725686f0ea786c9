"""From a priority list to a schedule: each activity in turn goes as early as it fits."""

from ganttry.engine.kernels import kernel

from .encoding import Draft, Work


@kernel
def place_all(work: Work, draft: Draft, side: int) -> int:
    """Returns the makespan."""
    clear(work, draft)
    for activity in draft.order:
        way = draft.ways[activity]
        put(
            work,
            draft,
            side,
            activity,
            fit(work, draft, side, way, ready(work, draft, side, activity)),
        )
    return makespan(work, draft, side)


@kernel
def close_up(work: Work, draft: Draft, side: int) -> int:
    """Move each activity as early as it goes while the others stay. Where uses vary, placing them
    all afresh can lengthen a schedule; this cannot."""
    clear(work, draft)
    for activity in draft.order:
        put(work, draft, side, activity, draft.starts[activity])
    for activity in draft.order:
        way = draft.ways[activity]
        _book(work, draft, side, way, draft.starts[activity], -1)
        put(
            work,
            draft,
            side,
            activity,
            fit(work, draft, side, way, ready(work, draft, side, activity)),
        )
    return makespan(work, draft, side)


@kernel
def mirror(draft: Draft, length: int) -> None:
    """Turn a schedule of this length round in time, and list it in its new order."""
    count = len(draft.order)
    for position in range(count):
        activity = draft.order[position]
        start, end = draft.starts[activity], draft.ends[activity]
        draft.starts[activity], draft.ends[activity] = length - end, length - start
        draft.spare[count - 1 - position] = activity
    _sort_spare(draft, length)


@kernel
def sort_by_start(draft: Draft, length: int) -> None:
    for position in range(len(draft.order)):
        draft.spare[position] = draft.order[position]
    _sort_spare(draft, length)


@kernel
def _sort_spare(draft: Draft, length: int) -> None:
    """Ties keep their order, so work of no duration stays ahead of what follows it."""
    tally = draft.tally
    for time in range(length + 2):
        tally[time] = 0
    for activity in draft.spare:
        tally[draft.starts[activity] + 1] += 1
    for time in range(length):
        tally[time + 1] += tally[time]
    for activity in draft.spare:
        start = draft.starts[activity]
        draft.order[tally[start]] = activity
        tally[start] += 1


@kernel
def clear(work: Work, draft: Draft) -> None:
    for word in range(len(work.idle)):
        idle = work.idle[word]
        for time in range(draft.reach[0]):
            draft.free[time, word] = idle
    draft.reach[0] = 0


@kernel
def makespan(work: Work, draft: Draft, side: int) -> int:
    longest = 0
    for activity in range(len(draft.ends)):
        longest = max(longest, draft.ends[activity] + work.release[1 - side, activity])
    return longest


@kernel
def ready(work: Work, draft: Draft, side: int, activity: int) -> int:
    time: int = work.release[side, activity]
    for link in range(work.first_link[side, activity], work.first_link[side, activity + 1]):
        time = max(time, draft.ends[work.linked[side, link]] + work.wait[side, link])
    return time


@kernel
def put(work: Work, draft: Draft, side: int, activity: int, start: int) -> None:
    way = draft.ways[activity]
    end = start + work.duration[way]
    draft.starts[activity], draft.ends[activity] = start, end
    draft.reach[0] = max(draft.reach[0], end)
    _book(work, draft, side, way, start, 1)


@kernel
def fit(work: Work, draft: Draft, side: int, way: int, start: int) -> int:
    """The first time from `start` on at which the pools have room for the way."""
    row, duration = work.first_row[way], work.duration[way]
    rows = work.first_row[way + 1] - row
    if rows == 1:
        # Looking from the end of the stretch finds the clash that rules out the most starts.
        time, unseen = start + duration - 1, start
        while time >= unseen:
            if _clashes(work, draft, side, row, time):
                unseen, start = start + duration, time + 1
                time += duration
            else:
                time -= 1
    elif rows > 1:
        peak, offset = work.peak[side, way], 0
        while offset < duration:
            while _clashes(work, draft, side, row + peak, start + peak):
                start += 1
            offset = 0
            while offset < duration and not _clashes(
                work, draft, side, row + offset, start + offset
            ):
                offset += 1
            start += offset < duration
    return start


@kernel
def _clashes(work: Work, draft: Draft, side: int, row: int, time: int) -> bool:
    lost = 0
    for word in range(len(work.guards)):
        lost |= ~(draft.free[time, word] - work.demand[side, row, word]) & work.guards[word]
    return lost != 0


@kernel
def _book(work: Work, draft: Draft, side: int, way: int, start: int, sign: int) -> None:
    row = work.first_row[way]
    rows = work.first_row[way + 1] - row
    for word in range(len(work.guards) if rows else 0):
        for offset in range(work.duration[way]):
            amount = work.demand[side, row + offset * (rows > 1), word]
            draft.free[start + offset, word] -= sign * amount
