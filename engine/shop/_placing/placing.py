"""Placing a task as early as it can go, on the way that suits it best.

Where that breaks a max wait, or the order cannot keep its fixture that long, the order's earlier
tasks are held back and placed again.
"""

from ...kernels import kernel
from .booking import commit, discard, lift
from .budgets import can_afford
from .machines import added_changeover, find_gap
from .pools import FOR_GOOD
from .records import ANY, NEVER, NONE, Board, Prospect, Shop, Trial, Way
from .trials import attempt

_MOST_RETRIES = 400


@kernel
def keep_ties(shop: Shop, board: Board, job: int) -> None:
    """After placing one of an order's tasks, mend its ties as far as that can be done."""
    order = shop.orders[job]
    for _ in range(_MOST_RETRIES if order.tied else 0):
        first = _hold_back(shop, board, job)
        if first == NONE:
            return
        for task in range(first, order.last_task):
            board.spots[task].kicked = board.spots[task].way != NONE and not is_held(
                shop, board, task
            )
            if board.spots[task].kicked:
                discard(shop, board, lift(shop, board, task))
        for task in range(first, order.last_task):
            if board.spots[task].kicked:
                place(shop, board, task, ready_time(shop, board, task), NEVER)


@kernel
def place(shop: Shop, board: Board, task: int, earliest: int, latest: int) -> bool:
    """Book the best placement that starts within the bounds, or at the task's pin."""
    best = best_trial(shop, board, task, earliest, latest)
    return best != NONE and commit(shop, board, board.trials[best])


@kernel
def best_trial(shop: Shop, board: Board, task: int, earliest: int, latest: int) -> int:
    """Which of the board's two trials ends first, counting added changeovers against it."""
    facts, wanted = shop.tasks[task], board.spots[task].wanted_way
    if facts.pinned < NEVER:
        if facts.pinned < facts.release:
            return NONE
        earliest, latest = facts.pinned, facts.pinned
    first, last = (facts.first_way, facts.last_way) if wanted == NONE else (wanted, wanted + 1)
    unbeatable = NONE
    for index in range(first, last):
        prospect = board.prospects[index - first]
        is_beaten = unbeatable != NONE and _are_alike(shop, shop.ways[index], shop.ways[unbeatable])
        if is_beaten or not can_afford(shop, board, task, index):
            prospect.start, prospect.score = NONE, NEVER
        elif _size_up(shop, board, task, index, prospect, earliest, latest, last - first > 1):
            unbeatable = index
    best, best_score = NONE, NEVER
    while True:
        slot = _most_promising(board, last - first)
        prospect, spare = board.prospects[slot], 1 if best == 0 else 0
        if first == last or prospect.score >= best_score:
            return best
        trial = board.trials[spare]
        trial.task, trial.way = task, first + slot
        trial.latest_start, trial.latest_end = latest, best_score - 1
        end = trial.end if attempt(shop, board, trial, prospect.start) else NEVER
        prospect.score = NEVER
        _learn_from(shop, board, trial, end, first, last)
        if end < NEVER and last - first > 1:
            end += _waste(shop, board, shop.ways[trial.way], trial.start)
        if end < best_score:
            best, best_score = spare, end


@kernel
def _size_up(
    shop: Shop,
    board: Board,
    task: int,
    way: int,
    prospect: Prospect,
    start: int,
    latest: int,
    look: bool,
) -> bool:
    """The least that a way can score, going by its machine alone. Tells whether no like way can
    do better, as this one is free from the start on and needs no changeover."""
    trial, facts, earliest, closes = board.trials[0], shop.ways[way], start, 0
    prospect.waste = 0
    if look and facts.work:
        trial.task, trial.way, trial.latest_end = task, way, NEVER
        start, closes, _ = find_gap(shop, board, trial, start, latest)
        prospect.waste = _waste(shop, board, facts, start) if start < NEVER else 0
    prospect.start, prospect.score = start, start + facts.work + prospect.waste
    return start == earliest and closes >= NEVER and prospect.waste == 0


@kernel
def _most_promising(board: Board, count: int) -> int:
    best = 0
    for slot in range(1, count):
        if board.prospects[slot].score < board.prospects[best].score:
            best = slot
    return best


@kernel
def _learn_from(shop: Shop, board: Board, trial: Trial, end: int, first: int, last: int) -> None:
    """The same work on a like machine that is ready no sooner will end no sooner."""
    for index in range(first, last):
        prospect = board.prospects[index - first]
        if prospect.start >= trial.gap and _are_alike(shop, shop.ways[index], shop.ways[trial.way]):
            prospect.score = max(prospect.score, end + prospect.waste)


@kernel
def _are_alike(shop: Shop, way: Way, other: Way) -> bool:
    if way.first_phase != other.first_phase or way.lane == NONE or other.lane == NONE:
        return False
    same_hours = shop.lanes[way.lane].calendar == shop.lanes[other.lane].calendar
    return same_hours and way.interrupt == other.interrupt != ANY


@kernel
def _waste(shop: Shop, board: Board, way: Way, start: int) -> int:
    return board.totals[0].thrift * added_changeover(shop, board, way, start)


@kernel
def ready_time(shop: Shop, board: Board, task: int) -> int:
    """The earliest start that the task's release, its floor and its placed predecessors allow."""
    facts = shop.tasks[task]
    ready = max(facts.release, board.spots[task].floor)
    for index in range(facts.first_before, facts.last_before):
        arc = shop.arcs[index]
        if board.spots[arc.before].way != NONE:
            ready = max(ready, board.spots[arc.before].end + arc.min_wait)
    return ready


@kernel
def is_fixed(shop: Shop, task: int) -> bool:
    """Whether its start is not the solver's to choose."""
    return shop.tasks[task].pinned < NEVER or shop.tasks[task].begun == 1


@kernel
def is_held(shop: Shop, board: Board, task: int) -> bool:
    return board.spots[task].anchored == 1 or is_fixed(shop, task)


@kernel
def _hold_back(shop: Shop, board: Board, job: int) -> int:
    """Raise floors so as to mend one broken tie. Returns the first task to place again."""
    order, spots = shop.orders[job], board.spots
    refused, can_wait = board.holds[job].refused, not order.begun
    for task in range(order.first_task, order.last_task):
        can_wait = can_wait and not (is_held(shop, board, task) and spots[task].start < refused)
    if can_wait and 0 < refused < FOR_GOOD:
        for task in range(order.first_task, order.last_task):
            spots[task].floor = max(spots[task].floor, refused)
        return order.first_task
    for task in range(order.first_task, order.last_task):
        for index in range(shop.tasks[task].first_after, shop.tasks[task].last_after):
            arc = shop.arcs[index]
            if (
                spots[task].way == NONE
                or spots[arc.after].way == NONE
                or is_held(shop, board, task)
            ):
                continue
            excess = spots[arc.after].start - spots[task].end - arc.max_wait
            if excess > 0:
                spots[task].floor = spots[task].start + excess
                return task
    return NONE
