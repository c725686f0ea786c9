"""Moving work up into the room that a drag has left, so that a bottleneck loses less time."""

from .._core.records import NONE
from .._placing.arcs import ready_time
from .._placing.priorities import least_work
from .._placing.timeline import seek, time_on
from .draft import Draft

_LOOKING_BACK = 12
"""How far down the queue."""


def close_up(draft: Draft) -> None:
    baseline, board = draft.baseline, draft.board
    for task in sorted(draft.asked):
        was, placed = baseline.board.placements[task], board.placements[task]
        machine = draft.shop.tasks[task].baseline_machine
        queue = baseline.queues.get(machine, [])
        if task not in queue or draft.shop.modes[was.mode].batch != NONE:
            continue
        following = board.bookings[seek(board, machine, was.first)]
        if following.task != NONE and following.start > was.first:
            is_there = placed.mode != NONE and draft.shop.modes[placed.mode].machine == machine
            end = placed.first if is_there and placed.first > was.first else following.start
            _fill(draft, queue[queue.index(task) + 1 :][:_LOOKING_BACK], machine, was.first, end)


def _fill(draft: Draft, tasks: list[int], machine: int, start: int, end: int) -> None:
    """With as much of the work that is ready as fits."""
    shop, board, baseline = draft.shop, draft.board, draft.baseline
    room, tasks = time_on(shop, board, machine, start, end), [*filter(draft.is_movable, tasks)]
    fills: dict[int, list[int]] = {0: []}
    for task in tasks:
        if len(baseline.batch_of(task)) == 1 and ready_time(shop, board, task) <= start:
            work = least_work(shop, task)
            fills = {
                n + work: [*some, task] for n, some in fills.items() if n + work <= room
            } | fills
    for task in tasks:
        if board.placements[task].first < end:
            draft.displace(task)
    for task in fills[max(fills)]:
        draft.displace(task)
        trial = draft.trial(draft.placer, task, baseline.old_mode(task), start, end, follows=True)
        if trial and trial.end <= end:
            draft.force(task, trial.mode, trial.start)
