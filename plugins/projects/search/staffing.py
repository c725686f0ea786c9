"""Crews for a schedule that has enough people at every instant.

Activities take the cheapest crew in order of time. One that finds none has to wait, and makes the
workers that it missed dearer to those who held them. So a second try tends to go better.
"""

from ganttry.engine.kernels import kernel

from ..matching import NOBODY, Seating, seat
from .encoding import FORWARD, Draft, Staff, Work
from .placing import clear, fit, put, ready

_RISE = 0.35


@kernel
def staff_all(work: Work, draft: Draft, staff: Staff, seating: Seating) -> int:
    """Find crews in the draft's order, starting nothing sooner. Returns the makespan."""
    clear(work, draft)
    for worker in range(len(work.masters)):
        staff.back_at[worker] = 0
    for activity in draft.order:
        way = draft.ways[activity]
        start = max(draft.starts[activity], ready(work, draft, FORWARD, activity))
        start = fit(work, draft, FORWARD, way, start)
        _rank(work, staff, activity)
        if not _gather(work, staff, seating, way, start):
            _blame(work, staff, seating, start)
            while not _gather(work, staff, seating, way, start):
                start = fit(work, draft, FORWARD, way, _next_return(work, staff, start))
        put(work, draft, FORWARD, activity, start)
        for worker in range(len(work.masters)):
            staff.serves[activity, worker] = seating.serves[worker]
            if seating.serves[worker] != NOBODY:
                staff.back_at[worker], staff.busy_with[worker] = draft.ends[activity], activity
    length: int = draft.reach[0]
    return length


@kernel
def _rank(work: Work, staff: Staff, activity: int) -> None:
    for worker in range(len(work.masters)):
        place, price = worker, staff.price[activity, worker]
        while place and staff.price[activity, staff.ranked[place - 1]] > price:
            staff.ranked[place] = staff.ranked[place - 1]
            place -= 1
        staff.ranked[place] = worker


@kernel
def _gather(work: Work, staff: Staff, seating: Seating, way: int, time: int) -> bool:
    missing = 0
    for skill in range(len(seating.vacant)):
        seating.vacant[skill] = work.needs[way, skill]
        missing += work.needs[way, skill]
    for worker in range(len(work.masters)):
        seating.serves[worker] = NOBODY
    for place in range(len(work.masters)):
        worker = staff.ranked[place]
        if missing and staff.back_at[worker] <= time and seat(work.masters, seating, worker):
            missing -= 1
    return missing == 0


@kernel
def _blame(work: Work, staff: Staff, seating: Seating, time: int) -> None:
    """Whoever has a skill that is short, or could free someone who has, was missed."""
    short, before = 0, -1
    for skill in range(len(seating.vacant)):
        short |= (seating.vacant[skill] > 0) << skill
    while short != before:
        before = short
        for worker in range(len(work.masters)):
            if seating.serves[worker] != NOBODY and work.masters[worker] & short:
                short |= 1 << seating.serves[worker]
    for worker in range(len(work.masters)):
        if staff.back_at[worker] > time and work.masters[worker] & short:
            staff.price[staff.busy_with[worker], worker] += _RISE


@kernel
def _next_return(work: Work, staff: Staff, time: int) -> int:
    soonest = 1 << 62
    for worker in range(len(work.masters)):
        if time < staff.back_at[worker] < soonest:
            soonest = staff.back_at[worker]
    return soonest
