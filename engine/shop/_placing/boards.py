"""Making boards."""

from collections.abc import Callable
from itertools import accumulate

from .._core import Core
from .._core.records import ANY, NEVER, NONE, Arc, Shop, Task, Window
from .batches import has_batches
from .funding import funded_modes
from .records import (
    SHORTAGES,
    Board,
    Booking,
    Candidate,
    Hold,
    Member,
    Placement,
    Position,
    Shortage,
    Totals,
    Trial,
)


def empty_board(core: Core, roominess: int) -> tuple[Board, dict[str, int]]:
    """A board with nothing on it, and how many blank records to add to some of its lists. The
    larger its `roominess`, the more pieces it can take."""
    shop, count = core.shop, len(core.shop.tasks)
    bookings, cursors = _empty_lists(shop)
    totals = _totals(shop, len(bookings))
    seats = [mode.last_seat - mode.first_seat for mode in shop.modes]
    most_seats = max(seats, default=0) * (1 + totals.batches * len(core.skills))
    firsts = [task.first_mode for task in shop.tasks if task.first_mode < task.last_mode]
    usual = sum(2 + 3 * seats[mode] + 6 * len(core.modes[mode].uses) for mode in firsts)
    usual += (
        sum(4 for mode in firsts if shop.modes[mode].setup != NONE) + 4 * count * totals.neighbours
    )
    spare = roominess * (usual + 3 * totals.pool_claims + len(shop.needs) + 4 * len(cursors) + 200)
    claims = roominess * 32 * (2 + most_seats)
    most_modes = max((task.last_mode - task.first_mode for task in shop.tasks), default=0)
    funded, funds = funded_modes(core, {})[0], dict(core.plan.budgets_left)
    for budget, amount in (s for mode in funded if mode != NONE for s in core.modes[mode].spends):
        funds[budget] -= amount
    arcs = (arc for task in shop.tasks for arc in shop.arcs[task.first_before : task.last_before])
    tied = _tied_jobs(shop)
    board = Board(
        bookings=bookings,
        cursors=cursors,
        window_cursors=list(shop.first_windows),
        busy=[Window(0, -NEVER) for _ in range(shop.first_pool)],
        placements=[Placement(task, funded=mode) for task, mode in enumerate(funded)],
        holds=[Hold(tied=int(job in tied)) for job in range(len(shop.jobs))],
        totals=[totals],
        noted=[],
        before=[],
        aside=[],
        trials=[Trial(first_claim=0), Trial(first_claim=claims)],
        claims=[],
        shortages=[Shortage() for _ in range(SHORTAGES * (len(core.skills) + 1))],
        candidates=[Candidate() for _ in range(1 + most_modes)],
        last_asked=[0] * (len(core.skills) + 1),
        crew=[Member() for _ in range(most_seats)],
        funds=list(funds.values()),
        fragile=[arc for arc in arcs if totals.intricate or _is_fragile(shop, arc)],
        likes=_likes(shop, totals),
    )
    blanks = dict.fromkeys(("noted", "before", "aside"), count)
    return board, blanks | {"bookings": spare, "claims": 2 * claims}


def filled_board(core: Core, fill: Callable[[Board], object], roominess: int = 1) -> Board:
    """A board of plain lists after `fill`, which is done again on a roomier one if need be."""
    kinds = {"noted": int, "before": Position, "aside": Position}
    while True:
        board, blanks = empty_board(core, roominess)
        for name, count in blanks.items():
            getattr(board, name).extend(kinds.get(name, Booking)() for _ in range(count))
        fill(board)
        if not board.totals[0].overflow:
            return board
        roominess *= 3


def _empty_lists(shop: Shop) -> tuple[list[Booking], list[int]]:
    """The bookings of each resource and each level, with a cursor for each."""
    insides: list[list[tuple[int, int]]] = [[] for _ in range(shop.first_pool)]
    insides += [[(-NEVER, 0)] for _ in shop.resources[shop.first_pool :]]
    for level in shop.levels:
        receipts = shop.receipts[level.first_receipt : level.last_receipt]
        stocks = accumulate((receipt.amount for receipt in receipts), initial=level.stock)
        times = (-NEVER, *(receipt.time for receipt in receipts))
        insides.append(list(dict(zip(times, stocks, strict=True)).items()))
    bookings: list[Booking] = []
    cursors = []
    for resource, inside in enumerate(insides):
        family = shop.resources[resource].family if resource < shop.first_worker else NONE
        ends = [*(start for start, _ in inside[1:]), NEVER]
        nodes = [
            Booking(-NEVER, -NEVER, resource, family, leaves=-NEVER),
            *(Booking(a, b, resource, value) for (a, value), b in zip(inside, ends, strict=False)),
            Booking(NEVER, 2 * NEVER, resource),
        ]
        for node, booking in enumerate(nodes, len(bookings)):
            booking.previous, booking.next = node - 1, node + 1
        cursors.append(len(bookings) + 1)
        bookings += nodes
    return bookings, cursors


def _totals(shop: Shop, used: int) -> Totals:
    def most_flows(task: Task) -> int:
        modes = shop.modes[task.first_mode : task.last_mode]
        return max((mode.last_flow - mode.first_flow for mode in modes), default=0)

    totals = Totals(used=used, batches=int(has_batches(shop)))
    totals.pool_claims = sum(job.last_hold - job.first_hold for job in shop.jobs)
    totals.pool_claims += sum(map(most_flows, shop.tasks)) if shop.flows else 0
    totals.neighbours = int(
        bool(shop.blocked)
        or any(mode.blocks or NONE not in (mode.group, mode.setup) for mode in shop.modes)
        or any(changeover.mode != NONE for changeover in shop.changeovers)
    )
    totals.waiting_pays = int(any(t.earliness or t.flow_time or t.energy_cost for t in shop.terms))
    totals.intricate = int(
        bool(shop.flows or totals.batches or totals.neighbours or totals.waiting_pays)
    )
    return totals


def _likes(shop: Shop, totals: Totals) -> list[int]:
    likes = list(range(len(shop.modes)))
    ranges = {(task.first_mode, task.last_mode) for task in shop.tasks}
    for first, last in () if totals.neighbours else ranges:
        firsts: dict[object, int] = {}
        for index, mode in enumerate(shop.modes[first:last], first):
            if mode.machine != NONE and mode.interrupt != ANY and mode.work:
                setup = None if mode.setup == NONE else shop.modes[mode.setup].first_phase
                flows = shop.flows[mode.first_flow : mode.last_flow]
                hours = shop.resources[mode.machine].calendar
                amounts = tuple((flow.level, flow.at, flow.amount) for flow in flows)
                kind = mode.first_phase, mode.interrupt, hours, setup, amounts
                likes[index] = firsts.setdefault(kind, index)
    return likes


def _tied_jobs(shop: Shop) -> set[int]:
    tied = {number for number, job in enumerate(shop.jobs) if job.first_hold < job.last_hold}
    tied |= {shop.tasks[arc.after].job for arc in shop.arcs if arc.max_wait < NEVER}
    blocking = [0, *accumulate(mode.blocks for mode in shop.modes)]
    return tied | {t.job for t in shop.tasks if blocking[t.first_mode] < blocking[t.last_mode]}


def _is_fragile(shop: Shop, arc: Arc) -> bool:
    before, after = shop.tasks[arc.before], shop.tasks[arc.after]
    return before.job != after.job or min(arc.max_wait, before.pinned, after.pinned) < NEVER
