"""From a priority list to a schedule: each activity in turn goes as early as it fits.

Indices in the innermost loops are unsigned, which spares numba its test for negative ones.
"""

from numpy import uint64

from ganttry.engine.kernels import kernel

from .encoding import Draft, Ints, Work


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
        free, idle = draft.free[word], work.idle[word]
        for time in range(draft.reach[0]):
            free[uint64(time)] = idle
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
    linked, wait, ends = work.linked[side], work.wait[side], draft.ends
    for link in range(work.first_link[side, activity], work.first_link[side, activity + 1]):
        time = max(time, ends[uint64(linked[uint64(link)])] + wait[uint64(link)])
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
    row, duration, words = work.first_row[way], work.duration[way], len(work.guards)
    rows = work.first_row[way + 1] - row
    word, agreed = 0, 0
    while rows and agreed < words:
        free, guards, demand = draft.free[word], work.guards[word], work.demand[side, word]
        if rows == 1:
            fitted = _fit_even(free, guards, demand[row], duration, start)
        else:
            fitted = _fit_profile(
                free, guards, demand[row : row + rows], work.peak[side, way], start
            )
        agreed = agreed + 1 if fitted == start else 1
        word, start = word + 1 if word + 1 < words else 0, fitted
    return start


@kernel
def _fit_even(free: Ints, guards: int, demand: int, duration: int, start: int) -> int:
    """Without a branch on the outcome of each test, which no processor could predict."""
    time = start
    while time < start + duration:
        time += 1
        start = time if ~(free[uint64(time - 1)] - demand) & guards else start
    return start


@kernel
def _fit_profile(free: Ints, guards: int, demand: Ints, peak: int, start: int) -> int:
    highest = demand[peak]
    while True:
        while ~(free[uint64(start + peak)] - highest) & guards:
            start += 1
        kept = guards
        for offset in range(len(demand)):
            kept &= free[uint64(start + offset)] - demand[offset]
        if kept == guards:
            return start
        start += 1


@kernel
def _book(work: Work, draft: Draft, side: int, way: int, start: int, sign: int) -> None:
    row, duration = work.first_row[way], work.duration[way]
    rows = work.first_row[way + 1] - row
    for word in range(len(work.guards) if rows else 0):
        free, demand = draft.free[word], work.demand[side, word]
        if rows == 1:
            amount = sign * demand[row]
            for time in range(start, start + duration):
                free[uint64(time)] -= amount
        else:
            for offset in range(duration):
                free[uint64(start + offset)] -= sign * demand[uint64(row + offset)]
