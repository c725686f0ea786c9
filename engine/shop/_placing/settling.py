"""Mending broken rules by moving work later. Floors only ever rise, and the tries are counted.

A max wait, a fixture or a blocked machine holds the earlier steps of a job back. A level that is
out of bounds holds back the task that took it there.
"""

from ...kernels import kernel
from .._core.records import ANY, NEVER, NONE, START, Shop
from .arcs import excess_wait, is_held, is_too_early
from .booking import clear_floors
from .faults import unsound_stay
from .levels import next_breach
from .placing import place, prepare_again
from .pools import FOR_GOOD
from .records import UNPREPARED, Board
from .regrouping import take_off
from .stays import blocks_until, last_stay

_MOST_RETRIES = 400


@kernel
def settle(shop: Shop, board: Board, passes: int, places_all: bool) -> None:
    """Go over all tasks and levels until nothing more is found to mend."""
    for _ in range(passes):
        has_changed = False
        for task in range(len(shop.tasks)):
            if board.placements[task].mode != NONE:
                has_changed |= _mend(shop, board, task)
            elif places_all and place(shop, board, task, 0, NEVER):
                has_changed = True
            job = shop.tasks[task].job
            if board.holds[job].tied and task == shop.jobs[job].last_task - 1:
                has_changed |= keep_ties(shop, board, job)
        for level in range(len(shop.levels)):
            has_changed |= keep_level(shop, board, level)
        if not has_changed:
            return


@kernel
def keep_ties(shop: Shop, board: Board, job: int) -> bool:
    """Mend a job's ties as far as that can be done. Tells whether anything has moved."""
    for retry in range(_MOST_RETRIES if board.holds[job].tied else 0):
        first = _hold_back(shop, board, job)
        if first == NONE:
            return retry > 0
        _place_again(shop, board, first)
    return False


@kernel
def keep_level(shop: Shop, board: Board, level: int) -> bool:
    """Mend the breaches that come to an end. Tells whether anything has moved."""
    moved, time = NONE, shop.now
    for _ in range(_MOST_RETRIES):
        start, end, excess = next_breach(shop, board, level, time)
        if end >= NEVER:
            break
        culprit, time = _hold_back_flow(shop, board, level, start, end, excess), end
        if culprit == moved != NONE:  # it may be taking along the very flow that it waits for
            break
        if culprit != NONE:
            _place_again(shop, board, culprit)
            keep_ties(shop, board, shop.tasks[culprit].job)
            moved = culprit
    return moved != NONE


@kernel
def _mend(shop: Shop, board: Board, task: int) -> bool:
    """If a task is too early for its links or its machine, move it or, if it is held, what is
    before it on the machine."""
    placed, node = board.placements[task], unsound_stay(board, task)
    if node != NONE and board.bookings[node].state == UNPREPARED:
        if prepare_again(shop, board, task):
            return True
        node = unsound_stay(board, task)
    floor = placed.start
    if is_held(shop, board, task):
        if node == NONE:
            return False
        floor, task = placed.end, board.bookings[board.bookings[node].previous].task
        if task == NONE or is_held(shop, board, task):
            return False
    elif node == NONE and not is_too_early(
        shop, board, task, placed.mode, placed.first, placed.end
    ):
        return False
    clear_floors(board.placements[task])
    board.placements[task].floor = floor
    take_off(shop, board, task)
    place(shop, board, task, 0, NEVER)
    return True


@kernel
def _place_again(shop: Shop, board: Board, first: int) -> None:
    """A task and the later ones of its job, as far as they are on the board and may move."""
    last = shop.jobs[shop.tasks[first].job].last_task
    for task in range(first, last):
        placed = board.placements[task]
        placed.marked = placed.mode != NONE and not is_held(shop, board, task)
    for task in range(first, last):
        if board.placements[task].marked:
            take_off(shop, board, task)
    for task in range(first, last):
        if board.placements[task].marked:
            place(shop, board, task, 0, NEVER)


@kernel
def _hold_back(shop: Shop, board: Board, job: int) -> int:
    """Raise floors so as to mend one broken tie. Returns the first task to place again."""
    facts, placements = shop.jobs[job], board.placements
    refused, can_wait = board.holds[job].refused, not facts.begun
    for task in range(facts.first_task, facts.last_task):
        can_wait = can_wait and not (
            is_held(shop, board, task) and placements[task].first < refused
        )
    if can_wait and 0 < refused < FOR_GOOD:
        for task in range(facts.first_task, facts.last_task):
            placements[task].first_floor = max(placements[task].first_floor, refused)
        return facts.first_task
    for task in range(facts.first_task, facts.last_task):
        placed = placements[task]
        if placed.mode == NONE or is_held(shop, board, task):
            continue
        for index in range(shop.tasks[task].first_after, shop.tasks[task].last_after):
            excess = excess_wait(board, shop.arcs[index])
            if excess > 0:
                placed.end_floor = placed.end + excess
                return task
        if shop.modes[placed.mode].blocks and _makes_way(shop, board, task):
            return task
    return NONE


@kernel
def _makes_way(shop: Shop, board: Board, task: int) -> bool:
    """If a task blocks its machine for too long, ask for a place where it can stay long enough.
    A later step of its own has to wait for it instead."""
    placed, mode = board.placements[task], shop.modes[board.placements[task].mode]
    until, node = blocks_until(shop, board, task), last_stay(board, task, mode.machine)
    if until == placed.end or node == NONE:
        return False
    following = board.bookings[board.bookings[node].next]
    if following.task == NONE or board.placements[following.task].mode == NONE:
        return False
    if unsound_stay(board, following.task) == NONE or _leads_to(shop, board, task, following.task):
        return False
    is_kin = shop.tasks[following.task].job == shop.tasks[task].job
    if is_kin or mode.interrupt == ANY or until <= placed.stays_until:
        placed.end_floor = following.end + 1
    else:
        placed.stays_until = until
    return True


@kernel
def _leads_to(shop: Shop, board: Board, task: int, leader: int) -> bool:
    """Whether a later step that depends on the task is in this run."""
    last = shop.jobs[shop.tasks[task].job].last_task
    for other in range(task, last):
        board.placements[other].marked = other == task
    for other in range(task, last):
        if board.placements[other].marked:
            if board.placements[other].leader == leader:
                return True
            for index in range(shop.tasks[other].first_after, shop.tasks[other].last_after):
                if shop.arcs[index].after < last:
                    board.placements[shop.arcs[index].after].marked = 1
    return False


@kernel
def _hold_back_flow(shop: Shop, board: Board, level: int, start: int, end: int, excess: int) -> int:
    """Put the last flow that led to a breach off until its end. Returns its task, or NONE."""
    culprit, latest, at = NONE, -NEVER, START
    for task in range(len(shop.tasks)):
        placed = board.placements[task]
        if placed.mode == NONE or placed.start > start or is_held(shop, board, task):
            continue
        for index in range(shop.modes[placed.mode].first_flow, shop.modes[placed.mode].last_flow):
            flow = shop.flows[index]
            time = placed.start if flow.at == START else placed.end
            if flow.level == level and (flow.amount > 0) == (excess > 0) and latest < time <= start:
                culprit, latest, at = task, time, flow.at
    if culprit != NONE and at == START:
        board.placements[culprit].floor = end
    elif culprit != NONE:
        board.placements[culprit].end_floor = end
    return culprit
