"""Conflicts that show only once everything is back on the board: changeovers and fixtures."""

from .._placing.decoding import bookings_of
from .._placing.pools import FOR_GOOD, update_hold
from .._placing.records import NONE
from .workspace import StuckError, Workspace


def mend_changeover(space: Workspace) -> bool:
    """Displace a task whose changeover no longer fits or, if it must stay, the one before it.
    Returns whether there was one."""
    board = space.board
    for task, spot in enumerate(board.spots if board.totals[0].squeezed else ()):
        for booking in bookings_of(board, spot.chain) if spot.way != NONE else ():
            if booking.squeezed:
                culprit = task if space.is_movable(task) else board.bookings[booking.previous].task
                if culprit == NONE or not space.is_movable(culprit):
                    raise StuckError(task, "would have no time for its changeover")
                space.touched.add(culprit)
                space.displace(culprit)
                return True
    return False


def mend_hold(space: Workspace) -> bool:
    """Where too many orders want a fixture, one that finds none waits for it or, if it cannot,
    takes it from the one that began last. Returns whether any has to wait."""
    for job, hold in enumerate(space.board.holds):
        while hold.refused:
            update_hold(space.shop, space.board, job)
            if hold.refused:
                _hold_back_one(space, job)
        if space.waiting:
            return True
    return False


def can_wait(space: Workspace, job: int) -> bool:
    order = space.shop.orders[job]
    return not order.begun and all(map(space.is_movable, range(order.first_task, order.last_task)))


def _hold_back_one(space: Workspace, job: int) -> None:
    shop, spots, holds = space.shop, space.board.spots, space.board.holds
    order, free = shop.orders[job], holds[job].refused
    tasks = [task for task in range(order.first_task, order.last_task) if spots[task].way != NONE]
    end = min(free, max(spots[task].end for task in tasks))
    needs = shop.needs[order.first_hold : order.last_hold]
    loser = job
    if not can_wait(space, job):
        users = (user for need in needs for user in space.users(need.lane, holds[job].start, end))
        rivals = {shop.tasks[user].job for user in users if spots[user].way != NONE}
        able = [other for other in rivals if can_wait(space, other)]
        loser = max(able, key=lambda other: (holds[other].start, other), default=NONE)
    if loser == NONE or free >= FOR_GOOD:
        pool = space.bench.encoding.lanes[needs[0].lane]
        raise StuckError(tasks[0], f"would find no {pool} free")
    for task in range(shop.orders[loser].first_task, shop.orders[loser].last_task):
        space.displace(task, free if loser == job else 0)
