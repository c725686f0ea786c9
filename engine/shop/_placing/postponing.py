"""Placing work later than it could be, where earliness, flow time or energy have a price."""

from ...kernels import below, kernel, uniform
from .._core.records import NEVER, NONE, Shop
from .arcs import excess_wait, is_held, ready_time, slack
from .booking import remove
from .costs import order_end
from .placing import place
from .records import Board
from .trials import best_trial

_PRICES_AHEAD = 8


@kernel
def latest_start(
    shop: Shop, board: Board, task: int, low: int, high: int, end: int, follows: bool
) -> int:
    """The last start within the bounds from which a task ends in time, or NEVER. By bisection."""
    found, start = NEVER, high
    while low <= high:
        best = best_trial(shop, board, task, start, high, follows)
        if best != NONE and board.trials[best].end <= end:
            found, low = board.trials[best].start, max(start, board.trials[best].start) + 1
        else:
            high = start - 1
        start = low if found >= NEVER else (low + high + 1) // 2
    return found


@kernel
def postpone(shop: Shop, board: Board, task: int, to_due_date: bool) -> None:
    """Move a task as late as the others allow, but not past its order's end or else due date."""
    facts, placed = shop.tasks[task], board.placements[task]
    order = shop.jobs[facts.job].order
    if placed.mode == NONE or order == NONE or is_held(shop, board, task):
        return
    end = order_end(shop, board, order)
    if to_due_date and shop.orders[order].due < NEVER:
        end = max(end, shop.orders[order].due)
    room = min(min(end, facts.deadline) - placed.end, facts.latest - placed.first)
    for index in range(facts.first_before, facts.last_before):
        room = min(room, -excess_wait(board, shop.arcs[index]))
    for index in range(facts.first_after, facts.last_after):
        room = min(room, slack(shop, board, shop.arcs[index]))
    if room <= 0 or placed.leader != task or placed.next_member != NONE:
        return
    start, end, placed.wanted_mode = placed.start, placed.end + room, placed.mode
    remove(shop, board, task)
    later = latest_start(shop, board, task, start, start + room, end, True)
    place(shop, board, task, later if later < NEVER else start, NEVER)


@kernel
def wait_at_random(shop: Shop, board: Board, task: int, dice: list[int]) -> None:
    """Perhaps give a task a floor: to end on its due date, or to meet a change of price."""
    facts, placed = shop.tasks[task], board.placements[task]
    order = shop.jobs[facts.job].order
    if uniform(dice) < 0.5:
        placed.patience = NEVER // 4
    is_last = order != NONE and task == shop.jobs[facts.job].last_task - 1
    if is_last and shop.orders[order].due < NEVER and uniform(dice) < 0.15:
        placed.end_floor = shop.orders[order].due
    if facts.first_mode == facts.last_mode or uniform(dice) < 0.4:
        return
    mode = shop.modes[facts.first_mode]
    for phase in range(mode.first_phase, mode.last_phase):
        for index in range(shop.phases[phase].first_need, shop.phases[phase].last_need):
            pool = shop.resources[shop.needs[index].resource]
            first, ready = pool.first_price + 1, ready_time(shop, board, task)
            while first < pool.last_price and shop.prices[first].time <= ready:
                first += 1
            if first < pool.last_price:
                change = first + below(
                    dice, min(pool.last_price - first, 1 + below(dice, _PRICES_AHEAD))
                )
                if shop.prices[change].price < shop.prices[change - 1].price:
                    placed.floor = shop.prices[change].time
                else:
                    placed.end_floor = shop.prices[change].time
                return
