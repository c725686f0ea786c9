"""The stock of each material over time, as a list of levels that leaves out what is bought."""

from ...kernels import kernel
from .._core.records import NEVER, NONE, START, Shop
from .pools import join_if_level, split
from .records import Board, Trial
from .timeline import seek


@kernel
def add_flows(shop: Shop, board: Board, task: int, sign: int) -> None:
    placed = board.placements[task]
    for index in range(shop.modes[placed.mode].first_flow, shop.modes[placed.mode].last_flow):
        flow = shop.flows[index]
        time = placed.start if flow.at == START else placed.end
        node = first = split(board, len(shop.resources) + flow.level, time)
        while board.bookings[node].start < NEVER:
            board.bookings[node].value += sign * flow.amount
            node = board.bookings[node].next
        join_if_level(board, first)


@kernel
def wait_for_levels(shop: Shop, board: Board, trial: Trial) -> int:
    """The start from which the trial's run would take no level out of bounds, or further out. If
    it is the end that comes too soon, the trial's earliest end is raised instead."""
    start, member = trial.start, trial.task
    while member != NONE:
        mode = shop.modes[board.placements[member].choice]
        for index in range(mode.first_flow, mode.last_flow):
            start = max(start, _wait_for(shop, board, trial, shop.flows[index].level))
        member = board.placements[member].next_member
    return start


@kernel
def _wait_for(shop: Shop, board: Board, trial: Trial, level: int) -> int:
    """A breach that never ends is up to work that is not on the board."""
    facts, resource = shop.levels[level], len(shop.resources) + level
    at_start, net = _flows_of_run(shop, board, trial.task, level)
    time = trial.start if facts.most >= NEVER else min(trial.start, facts.bought_from)
    node, bought = seek(board, resource, time), 0
    start, end, sure_start, sure_end, is_breach = trial.start, 0, trial.start, 0, False
    while time < NEVER:
        stop = _next_event(time, board.bookings[node].end, trial.start)
        stop = _next_event(time, _next_event(time, stop, trial.end), facts.bought_from)
        added = net if time >= trial.end else at_start if time >= trial.start else 0
        amount = board.bookings[node].value + added
        bought = max(bought, -amount) if time >= facts.bought_from else 0
        is_breach = amount + bought < 0 if added < 0 else added > 0 and amount + bought > facts.most
        may_buy = added < 0 and facts.bought_from < NEVER
        if is_breach and board.bookings[node].end >= NEVER and not may_buy:
            break
        if not is_breach:
            sure_start, sure_end = start, end
        elif at_start * (1 if added > 0 else -1) > 0 and (
            _is_outside(amount + bought - added + at_start, facts.most)
        ):
            start = stop
        else:
            end = stop
        time, node = stop, board.bookings[node].next if stop == board.bookings[node].end else node
    if is_breach and board.totals[0].patient:
        board.totals[0].lacking = level
        return NEVER
    trial.earliest_end = max(trial.earliest_end, sure_end)
    return sure_start


@kernel
def _is_outside(amount: int, most: int) -> bool:
    return amount < 0 or amount > most


@kernel
def _next_event(time: int, stop: int, event: int) -> int:
    return min(stop, event) if event > time else stop


@kernel
def _flows_of_run(shop: Shop, board: Board, member: int, level: int) -> tuple[int, int]:
    """What it has added to a level once it has started, and once it has ended."""
    at_start, net = 0, 0
    while member != NONE:
        mode = shop.modes[board.placements[member].choice]
        for index in range(mode.first_flow, mode.last_flow):
            flow = shop.flows[index]
            if flow.level == level:
                at_start += flow.amount if flow.at == START else 0
                net += flow.amount
        member = board.placements[member].next_member
    return at_start, net


@kernel
def next_breach(shop: Shop, board: Board, level: int, since: int) -> tuple[int, int, int]:
    """The first stretch from a time on in which a level is out of bounds: its start, its end, and
    the most by which it is over or, if that is negative, short. Without one, that is 0."""
    facts = shop.levels[level]
    time = since if facts.most >= NEVER else min(since, facts.bought_from)
    node, bought = seek(board, len(shop.resources) + level, time), 0
    start, excess = NEVER, 0
    while time < NEVER:
        booking = board.bookings[node]
        stop = _next_event(time, booking.end, facts.bought_from)
        bought = max(bought, -booking.value) if time >= facts.bought_from else 0
        amount = booking.value + bought if stop > since else 0
        out = min(0, amount) + max(0, amount - facts.most)
        if excess and out * (1 if excess > 0 else -1) <= 0:
            return start, time, excess
        if out:
            start, excess = min(start, max(time, since)), out if abs(out) > abs(excess) else excess
        time, node = stop, booking.next if stop == booking.end else node
    return start, NEVER, excess
