"""A step of a repair's search: putting a job that was held up back into the queues.

Each task takes a free gap if that is nearly as good, and else goes ahead of the work that is in its
way. That work then does the same, and so do the steps that now come too early. After a few such
insertions only gaps are taken, so a step stays small however full the shop is.
"""

from ...kernels import below, kernel, uniform
from .._core.records import NEVER, NONE, Shop
from .arcs import is_held, ready_time, slack
from .booking import clear_floors
from .placing import place
from .pools import update_hold
from .records import Board, Position
from .regrouping import take_off
from .rivals import Turn
from .settling import keep_ties
from .sliding import put_back
from .timeline import advance, seek
from .trials import best_trial

_MOST_INSERTIONS, _MOST_TURNS = 8, 200
_MOST_PATIENCE = 4.0
_MOST_WORKERS = 2
"""Who are freed for a seat."""


@kernel
def insert(
    shop: Shop, board: Board, olds: list[Position], turns: list[Turn], dice: list[int], seed: int
) -> None:
    count = _displace_job(shop, board, olds, turns, dice, seed)
    insertions, patience = 1 + below(dice, _MOST_INSERTIONS), _MOST_PATIENCE * uniform(dice) ** 2
    for _ in range(_MOST_TURNS):
        if count == 0:
            break
        task, count = _take_first(turns, count), count - 1
        facts, placed = shop.tasks[task], board.placements[task]
        if placed.mode == NONE and not put_back(shop, board, olds, task):
            since, waiting = ready_time(shop, board, task), count
            if facts.baseline_start < NEVER and uniform(dice) < 0.75:
                since = max(since, facts.baseline_start)
            if insertions and facts.first_mode < facts.last_mode:
                count = _make_way(shop, board, olds, turns, dice, count, task, since, patience)
                insertions -= count > waiting
            place(shop, board, task, since, NEVER)
        if insertions and board.holds[facts.job].refused:
            count, insertions = _take_fixture(shop, board, turns, count, facts.job), insertions - 1
        keep_ties(shop, board, facts.job)
        for index in range(facts.first_after, facts.last_after):
            if slack(shop, board, shop.arcs[index]) < 0:
                count = _displace(shop, board, turns, count, shop.arcs[index].after)


@kernel
def _displace_job(
    shop: Shop, board: Board, olds: list[Position], turns: list[Turn], dice: list[int], seed: int
) -> int:
    """The seed, and the steps of its job that were held up: those after it and some before it."""
    job, first, count = shop.jobs[shop.tasks[seed].job], seed, 0
    while first > job.first_task and uniform(dice) < 0.6:
        first -= 1
    first = job.first_task if board.holds[shop.tasks[seed].job].tied else first
    for task in range(first, job.last_task):
        if task == seed or board.placements[task].start > olds[task].start:
            count = _displace(shop, board, turns, count, task)
    return count


@kernel
def _make_way(
    shop: Shop,
    board: Board,
    olds: list[Position],
    turns: list[Turn],
    dice: list[int],
    count: int,
    task: int,
    since: int,
    patience: float,
) -> int:
    """Clear one of its machines and, if need be, some of its people, unless a gap will do. One does
    if it ends no more than `patience` times the work later."""
    facts, index = shop.tasks[task], olds[task].mode
    if index == NONE or uniform(dice) < 0.15:
        index = facts.first_mode + below(dice, facts.last_mode - facts.first_mode)
    mode, start, end = shop.modes[index], since, since + shop.modes[index].work
    if mode.machine != NONE and mode.work:
        start, end = _first_place(shop, board, mode.machine, since, mode.work, uniform(dice) < 0.5)
    enough = max(end + int(patience * mode.work), _harmless_end(shop, board, olds, task))
    if end >= NEVER or _ends_by(shop, board, task, since, enough):
        return count
    if mode.machine != NONE:
        count = _clear(shop, board, turns, count, mode.machine, start, end)
    for seat in range(mode.first_seat, mode.last_seat):
        need = shop.seats[seat]
        able = need.last_worker - need.first_worker
        first = below(dice, able)
        for turn in range(min(able, _MOST_WORKERS)):
            if _ends_by(shop, board, task, since, enough):
                return count
            worker = shop.skilled[need.first_worker + (first + turn) % able].resource
            count = _clear(shop, board, turns, count, worker, start, end)
    return count


@kernel
def _take_fixture(shop: Shop, board: Board, turns: list[Turn], count: int, job: int) -> int:
    """From the job that is the last to get one while this job needs it. That job's turns come after
    all of this one's."""
    facts, loser, end, key = shop.jobs[job], NONE, -NEVER, 0.0
    for task in range(facts.first_task, facts.last_task):
        if board.placements[task].mode != NONE:
            end = max(end, board.placements[task].end)
    pool, latest = shop.needs[facts.first_hold].resource, board.holds[job].start
    for other in range(len(shop.jobs)):
        hold, theirs = board.holds[other], shop.jobs[other]
        is_holder = latest < hold.start < min(end, hold.end) and not theirs.begun
        is_rival = is_holder and shop.needs[theirs.first_hold].resource == pool
        if is_rival and _gives_way(shop, board, theirs.first_task):
            loser, latest = other, hold.start
    if loser == NONE:
        return count
    for index in range(count):
        if shop.tasks[turns[index].task].job == job:
            key = max(key, turns[index].key)
    waiting = count
    for task in range(shop.jobs[loser].first_task, shop.jobs[loser].last_task):
        count = _displace(shop, board, turns, count, task)
    for index in range(waiting, count):
        turns[index].key = max(turns[index].key, key + 1 + index - waiting)
    update_hold(shop, board, job)
    return count


@kernel
def _first_place(
    shop: Shop, board: Board, machine: int, start: int, work: int, waits: bool
) -> tuple[int, int]:
    """Between the work that has to stay. If it `waits`, so does what has begun by then."""
    stay = board.bookings[seek(board, machine, start)]
    if waits and stay.start < start:
        start, stay = stay.end, board.bookings[stay.next]
    end = advance(shop, board, machine, start, work)
    while stay.start < min(end, NEVER):
        if not _gives_way(shop, board, stay.task):
            start, end = stay.end, advance(shop, board, machine, stay.end, work)
        stay = board.bookings[stay.next]
    return start, end


@kernel
def _gives_way(shop: Shop, board: Board, task: int) -> bool:
    """Each does so only once in a change."""
    return not is_held(shop, board, task) and board.before[task].change != board.totals[0].change


@kernel
def _harmless_end(shop: Shop, board: Board, olds: list[Position], task: int) -> int:
    """About up to when it holds up no next step."""
    facts, end = shop.tasks[task], NEVER
    for index in range(facts.first_after, facts.last_after):
        end = min(end, olds[shop.arcs[index].after].first - shop.arcs[index].min_wait)
    return end if end < NEVER else olds[task].end


@kernel
def _ends_by(shop: Shop, board: Board, task: int, since: int, end: int) -> bool:
    best = best_trial(shop, board, task, since, end, True)
    return best != NONE and board.trials[best].end <= end


@kernel
def _clear(
    shop: Shop, board: Board, turns: list[Turn], count: int, resource: int, start: int, end: int
) -> int:
    while True:
        booking = board.bookings[seek(board, resource, start)]
        if booking.start >= end:
            return count
        start = booking.end
        if _gives_way(shop, board, booking.task):
            count = _displace(shop, board, turns, count, booking.task)


@kernel
def _displace(shop: Shop, board: Board, turns: list[Turn], count: int, task: int) -> int:
    """Returns how many are waiting then."""
    placed = board.placements[task]
    if placed.mode == NONE or is_held(shop, board, task) or count == len(turns):
        return count
    turns[count].task, turns[count].key = task, min(placed.start, shop.tasks[task].baseline_start)
    take_off(shop, board, task)
    clear_floors(placed)
    placed.wanted_mode, placed.crew_choice, placed.patience = NONE, 0, 0
    return count + 1


@kernel
def _take_first(turns: list[Turn], count: int) -> int:
    first = 0
    for index in range(1, count):
        if turns[index].key < turns[first].key:
            first = index
    task, last = turns[first].task, turns[count - 1]
    turns[first].task, turns[first].key = last.task, last.key
    return task
