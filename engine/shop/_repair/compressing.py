"""Pulling work as early as it can go, without anything giving way."""

from .._core.records import NEVER, NONE
from .._placing.arcs import is_fixed
from .._placing.booking import begin_change, clear_floors, keep_change, undo_change
from .._placing.faults import task_faults
from .baseline import Baseline
from .draft import Draft
from .outcome import Repaired, outcome

_PASSES = 4


def compress(baseline: Baseline) -> Repaired:
    """Each operation of a valid schedule, on its own machine."""
    draft, shop = Draft(baseline), baseline.shop
    movable = [task for task in baseline.order if not is_fixed(shop, task)]
    tied = [job for job, hold in zip(shop.jobs, draft.board.holds, strict=True) if hold.tied]
    for _ in range(_PASSES):
        movable.sort(key=lambda task: draft.board.placements[task].start)
        gains = [advance(draft, draft.members(task)) for task in movable]
        gains += [advance(draft, [*range(job.first_task, job.last_task)]) for job in tied]
        if not any(gains):
            break
    return outcome(baseline, draft.placer, range(len(shop.tasks)))


def advance(draft: Draft, tasks: list[int], *, keeps_modes: bool = True) -> bool:
    """Place some tasks again as early as they can go. Keep that only if it is a gain."""
    shop, board, placer = draft.baseline.placer.context.shop, draft.board, draft.placer
    tasks, totals = sorted(filter(draft.is_movable, tasks)), board.totals[0]
    begin_change(board)
    for task in tasks:
        placed = board.placements[task]
        clear_floors(placed)
        placed.wanted_mode = placed.mode if keeps_modes else NONE
        placer.take_off(task)
    for task in tasks:
        placer.place(task, 0, NEVER)
        if len(tasks) > 1:
            placer.keep_ties(task)
    noted = board.noted[: totals.noted]
    pairs = [(board.before[task], board.placements[task]) for task in noted]
    is_gain = any(now.end < was.end for was, now in pairs) and all(
        now.mode != NONE and now.end <= was.end and (now.start <= was.start or not keeps_modes)
        for was, now in pairs
    )
    is_gain = is_gain and not (totals.overflow or totals.squeezed or totals.unprepared)
    is_gain = is_gain and not any(task_faults(shop, board, task) for task in noted)
    is_gain = is_gain and (keeps_modes or not placer.costs()[0])
    (keep_change if is_gain else undo_change)(shop, board)
    totals.overflow = 0
    return is_gain
