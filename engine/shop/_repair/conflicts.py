"""Conflicts that show only once everything is back on the board: changeovers and fixtures."""

from .._core.records import NONE
from .._placing.decoding import bookings_of
from .._placing.pools import FOR_GOOD, update_hold
from .draft import Draft, StuckError


def mend_changeover(draft: Draft) -> bool:
    """Displace a task whose changeover no longer fits or, if it must stay, the one before it.
    Returns whether there was one."""
    board = draft.board
    for task, placed in enumerate(board.placements if board.totals[0].squeezed else ()):
        for booking in bookings_of(board, placed.chain) if placed.mode != NONE else ():
            if booking.squeezed:
                culprit = task if draft.is_movable(task) else board.bookings[booking.previous].task
                if culprit == NONE or not draft.is_movable(culprit):
                    raise StuckError(task, "would have no time for its changeover")
                draft.touched.add(culprit)
                draft.displace(culprit)
                return True
    return False


def mend_hold(draft: Draft) -> bool:
    """Where too many orders want a fixture, one that finds none waits for it or, if it cannot,
    takes it from the one that began last. Returns whether any has to wait."""
    for job, hold in enumerate(draft.board.holds):
        while hold.refused:
            update_hold(draft.shop, draft.board, job)
            if hold.refused:
                _hold_back_one(draft, job)
        if draft.waiting:
            return True
    return False


def can_wait(draft: Draft, job: int) -> bool:
    facts = draft.shop.jobs[job]
    return not facts.begun and all(map(draft.is_movable, range(facts.first_task, facts.last_task)))


def _hold_back_one(draft: Draft, job: int) -> None:
    shop, placements, holds = draft.shop, draft.board.placements, draft.board.holds
    facts, free = shop.jobs[job], holds[job].refused
    tasks = [
        task for task in range(facts.first_task, facts.last_task) if placements[task].mode != NONE
    ]
    end = min(free, max(placements[task].end for task in tasks))
    needs = shop.needs[facts.first_hold : facts.last_hold]
    loser = job
    if not can_wait(draft, job):
        users = (
            user for need in needs for user in draft.users(need.resource, holds[job].start, end)
        )
        rivals = {shop.tasks[user].job for user in users if placements[user].mode != NONE}
        able = [other for other in rivals if can_wait(draft, other)]
        loser = max(able, key=lambda other: (holds[other].start, other), default=NONE)
    if loser == NONE or free >= FOR_GOOD:
        pool = draft.baseline.core.resources[needs[0].resource]
        raise StuckError(tasks[0], f"would find no {pool} free")
    for task in range(shop.jobs[loser].first_task, shop.jobs[loser].last_task):
        draft.displace(task, free if loser == job else 0)
