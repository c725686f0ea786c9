"""What the placed tasks ask of each other's times."""

from ...kernels import kernel
from .._core.records import END, NEVER, NONE, SENT, START, Arc, Shop
from .._core.timing import earliest_by
from .records import Board


@kernel
def allowed_by(shop: Shop, board: Board, arc: Arc, mode: int) -> int:
    """The least time for the point that an arc reaches, if its later task takes this mode."""
    before = board.placements[arc.before]
    if before.mode == NONE:
        return -NEVER
    if arc.leaves == END and arc.reaches == START and arc.days == 0:
        return before.end + arc.min_wait
    point = before.start if arc.leaves == START else before.end
    point = before.sent if arc.leaves == SENT else point
    if point == -NEVER:
        return point
    return earliest_by(shop, arc, point, shop.modes[before.mode], shop.modes[mode])


@kernel
def ready_time(shop: Shop, board: Board, task: int) -> int:
    """The earliest first start that the task's release and its placed predecessors allow."""
    facts = shop.tasks[task]
    ready = facts.release
    for index in range(facts.first_before, facts.last_before):
        if shop.arcs[index].reaches == START:
            ready = max(ready, allowed_by(shop, board, shop.arcs[index], 0))
    return ready


@kernel
def earliest_end(shop: Shop, board: Board, task: int, mode: int) -> int:
    facts = shop.tasks[task]
    end = facts.earliest_end
    for index in range(facts.first_before, facts.last_before):
        if shop.arcs[index].reaches == END:
            end = max(end, allowed_by(shop, board, shop.arcs[index], mode))
    return end


@kernel
def is_too_early(shop: Shop, board: Board, task: int, mode: int, first: int, end: int) -> bool:
    return first < ready_time(shop, board, task) or end < earliest_end(shop, board, task, mode)


@kernel
def wanted_first(shop: Shop, board: Board, task: int) -> int:
    """The latest first start that keeps the max waits, and blocks no machine for longer."""
    facts = shop.tasks[task]
    latest = facts.latest
    for index in range(facts.first_before, facts.last_before):
        arc, before = shop.arcs[index], board.placements[shop.arcs[index].before]
        if before.mode != NONE:
            blocks = arc.unblocks and shop.modes[before.mode].blocks
            latest = min(latest, before.end + (0 if blocks else arc.max_wait))
    return latest


@kernel
def slack(shop: Shop, board: Board, arc: Arc) -> int:
    """By how much its later task is past the least wait. It is NEVER unless both are placed."""
    after = board.placements[arc.after]
    if after.mode == NONE or board.placements[arc.before].mode == NONE:
        return NEVER
    point = after.end if arc.reaches == END else after.first
    return point - allowed_by(shop, board, arc, after.mode)


@kernel
def excess_wait(board: Board, arc: Arc) -> int:
    """By how much its later task is past the max wait."""
    before, after = board.placements[arc.before], board.placements[arc.after]
    if before.mode == NONE or after.mode == NONE:
        return -NEVER
    return after.first - before.end - arc.max_wait


@kernel
def is_fixed(shop: Shop, task: int) -> bool:
    """Whether its start is not the solver's to choose."""
    return shop.tasks[task].pinned < NEVER or shop.tasks[task].begun == 1


@kernel
def is_held(shop: Shop, board: Board, task: int) -> bool:
    return board.placements[task].anchored == 1 or is_fixed(shop, task)
