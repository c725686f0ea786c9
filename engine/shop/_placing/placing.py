"""Placing a task as early as it can go: in the mode that suits it best, or in a batch."""

from ...kernels import kernel
from .._core.records import NEVER, NONE, Shop
from .booking import book, remove
from .faults import unsound_stay
from .records import UNPREPARED, Board
from .regrouping import best_batch, regroup
from .stays import is_maintenance, last_stay
from .trials import best_trial

PLACED = -NEVER


@kernel
def place(shop: Shop, board: Board, task: int, earliest: int, latest: int) -> bool:
    """Book the best placement whose work starts within the bounds, or at the task's pin."""
    return place_by(shop, board, task, earliest, latest, NEVER) == PLACED


@kernel
def place_by(shop: Shop, board: Board, task: int, earliest: int, latest: int, by: int) -> int:
    """As `place`, if the first start is no later than `by`. Returns PLACED, or that first start.

    With such a limit, `earliest` is the time of a clock, which does not keep it out of a batch.
    """
    totals, follows = board.totals[0], board.placements[task].anchored == 0
    may_join, result = totals.batches == 1, NEVER
    while True:
        best = best_trial(shop, board, task, earliest, latest, follows)
        if may_join:
            may_join, patience = False, board.placements[task].patience
            to_beat = NEVER if best == NONE else board.trials[best].end + patience + 1
            since = earliest if by >= NEVER else 0
            leader, start, mode = best_batch(shop, board, task, since, latest, to_beat)
            if leader != NONE:
                board.placements[task].choice = mode
                if regroup(shop, board, leader, task, NONE, start):
                    result = PLACED
                    break
                continue
        if best == NONE or board.trials[best].first > by:
            result = NEVER if best == NONE else board.trials[best].first
            break
        unprepared = totals.unprepared
        if not book(shop, board, board.trials[best]):
            break
        if totals.unprepared > unprepared and not totals.strict:
            _prepare_next(shop, board, task)
        if totals.unprepared <= unprepared or totals.strict:
            result = PLACED
            break
        remove(shop, board, task)
        totals.strict = 1
    totals.strict = 0
    return result


@kernel
def prepare_again(shop: Shop, board: Board, leader: int) -> bool:
    """Give a run the setup and the changeover that it needs now, and leave its work where it is."""
    start = board.placements[leader].start
    if not regroup(shop, board, leader, NONE, NONE, start):
        return False
    return unsound_stay(board, board.placements[leader].leader) == NONE


@kernel
def _prepare_next(shop: Shop, board: Board, task: int) -> None:
    """Those stays after a task's own that depend on it."""
    machine = shop.modes[board.placements[task].mode].machine
    own = last_stay(board, task, machine)
    node = board.bookings[own].next
    while board.bookings[node].task != NONE:
        stay = board.bookings[node]
        has_family = stay.value != NONE or shop.resources[machine].families == 0
        is_last = has_family and not is_maintenance(shop, stay.task)
        if stay.state == UNPREPARED:
            prepare_again(shop, board, stay.task)
            return
        if is_last:
            return
        node = stay.next
