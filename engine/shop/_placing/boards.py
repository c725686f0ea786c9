"""Making boards."""

from collections.abc import Callable

from .._core import Core
from .._core.records import NEVER, NONE, Arc, Shop
from .funding import funded_modes
from .records import (
    SHORTAGES,
    Board,
    Booking,
    Candidate,
    Hold,
    Member,
    Placement,
    Shortage,
    Totals,
    Trial,
)


def empty_board(core: Core, roominess: int) -> tuple[Board, int]:
    """A board with nothing on it, and how many spare bookings to give it. The larger its
    `roominess`, the more pieces it can take."""
    shop = core.shop
    bookings: list[Booking] = []
    cursors = []
    for resource, facts in enumerate(shop.resources):
        nodes = [
            Booking(-NEVER, -NEVER, resource, facts.family),
            Booking(NEVER, 2 * NEVER, resource),
        ]
        if resource >= shop.first_pool:
            nodes.insert(1, Booking(-NEVER, NEVER, resource, 0))
        for offset, node in enumerate(nodes):
            node.previous, node.next = len(bookings) + offset - 1, len(bookings) + offset + 1
        cursors.append(len(bookings) + 1)
        bookings += nodes
    holds = sum(job.last_hold - job.first_hold for job in shop.jobs)
    totals = Totals(used=len(bookings), pool_claims=holds)
    seats = [mode.last_seat - mode.first_seat for mode in shop.modes]
    firsts = (task.first_mode for task in shop.tasks if task.first_mode < task.last_mode)
    usual = 3 * holds + sum(2 + 3 * seats[w] + 6 * len(core.modes[w].uses) for w in firsts)
    spare = roominess * (usual + len(shop.needs) + 4 * len(shop.resources) + 200)
    claims = roominess * 32 * (2 + max(seats, default=0))
    most_modes = max((task.last_mode - task.first_mode for task in shop.tasks), default=0)
    funded, funds = funded_modes(core, {})[0], dict(core.plan.budgets_left)
    for budget, amount in (s for mode in funded if mode != NONE for s in core.modes[mode].spends):
        funds[budget] -= amount
    board = Board(
        bookings=bookings,
        cursors=cursors,
        window_cursors=list(shop.first_windows),
        placements=[Placement(funded=mode) for mode in funded],
        holds=[Hold(tied=int(_is_tied(shop, job))) for job in range(len(shop.jobs))],
        totals=[totals],
        trials=[Trial(first_claim=0), Trial(first_claim=claims)],
        claims=[Booking() for _ in range(2 * claims)],
        shortages=[Shortage() for _ in range(SHORTAGES * (len(core.skills) + 1))],
        candidates=[Candidate() for _ in range(1 + most_modes)],
        last_asked=[0] * (len(core.skills) + 1),
        crew=[Member() for _ in range(max(seats, default=0))],
        funds=list(funds.values()),
        fragile=[
            arc
            for task in shop.tasks
            for arc in shop.arcs[task.first_before : task.last_before]
            if _is_fragile(shop, arc)
        ],
    )
    return board, spare


def filled_board(core: Core, fill: Callable[[Board], object], roominess: int = 1) -> Board:
    """A board of plain lists after `fill`, which is done again on a roomier one if need be."""
    while True:
        board, spare = empty_board(core, roominess)
        board.bookings.extend(Booking() for _ in range(spare))
        fill(board)
        if not board.totals[0].overflow:
            return board
        roominess *= 3


def _is_tied(shop: Shop, job: int) -> bool:
    facts = shop.jobs[job]
    return facts.first_hold < facts.last_hold or any(
        arc.max_wait < NEVER
        for task in shop.tasks[facts.first_task : facts.last_task]
        for arc in shop.arcs[task.first_before : task.last_before]
    )


def _is_fragile(shop: Shop, arc: Arc) -> bool:
    before, after = shop.tasks[arc.before], shop.tasks[arc.after]
    return before.job != after.job or min(arc.max_wait, before.pinned, after.pinned) < NEVER
