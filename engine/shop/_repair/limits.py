"""How early and how late a task can be, given the anchors."""

from bisect import bisect_right
from collections.abc import Iterator
from contextlib import contextmanager

from .._core.records import END, NEVER, NONE, SENT, START, Arc
from .._core.timing import earliest_by
from .._placing.arcs import allowed_by, is_fixed
from .draft import Draft


@contextmanager
def earliest_ancestors(draft: Draft, task: int) -> Iterator[None]:
    """Meanwhile, the tasks that lead to this one stand on the bare board as early as each could by
    itself. They book nothing, so they are in nobody's way."""
    placements, pencilled = draft.bare.placements, []
    for other in ancestors(draft, task):
        placed = placements[other]
        if placed.mode == NONE and (
            trial := draft.trial(draft.bare_placer, other, NONE, 0, NEVER, follows=True)
        ):
            mode = draft.shop.modes[trial.mode]
            placed.mode, placed.start, placed.end = trial.mode, trial.start, trial.end
            placed.sent = trial.start + mode.sent if mode.lot_parts else trial.end
            pencilled.append(placed)
    try:
        yield
    finally:
        for placed in pencilled:
            placed.mode = NONE


def ancestors(draft: Draft, task: int) -> list[int]:
    """In order."""
    found: set[int] = set()
    stack = [task]
    while stack:
        fresh = {arc.before for arc in draft.arcs_into(stack.pop())} - found
        found |= fresh
        stack += fresh
    return sorted(found)


def last_wait(draft: Draft, task: int, mode: int, reaches: int) -> tuple[int, int]:
    """On the bare board: the least time for a task's first start or its end, and the task that it
    waits for, or NONE."""
    facts = draft.shop.tasks[task]
    arcs = (arc for arc in draft.arcs_into(task) if arc.reaches == reaches)
    waits = [(allowed_by(draft.shop, draft.bare, arc, mode), arc.before) for arc in arcs]
    return max([(facts.release if reaches == START else facts.earliest_end, NONE), *waits])


def latest_possible(draft: Draft, task: int) -> tuple[int, int]:
    """The latest start and the latest end that windows, deadlines and anchors leave."""
    shop, placements = draft.shop, draft.board.placements
    facts, old = shop.tasks[task], draft.baseline.old_mode(task)
    if facts.first_mode == facts.last_mode:
        return NEVER, NEVER
    mode = shop.modes[facts.first_mode if old == NONE else old]
    before = (arc for arc in draft.arcs_into(task) if arc.before in draft.anchors)
    first = min([facts.latest, *(placements[arc.before].end + arc.max_wait for arc in before)])
    start, end = draft.ceilings.get(task, (NEVER, NEVER))
    start = min(start, first + (0 if mode.setup == NONE else shop.modes[mode.setup].work))
    for arc in draft.arcs_out_of(task):
        if arc.after in draft.anchors:
            point = _latest_point(draft, arc, facts.first_mode if old == NONE else old)
            if arc.leaves == END or (arc.leaves == SENT and not mode.lot_parts):
                end = min(end, point)
            elif arc.leaves == START or mode.sent:
                start = min(start, point - (arc.leaves == SENT) * mode.sent)
    return start, min(end, facts.deadline)


def _latest_point(draft: Draft, arc: Arc, mode: int) -> int:
    """For the point that an arc leaves, to keep it with a later task that is placed."""
    shop, after = draft.shop, draft.board.placements[arc.after]
    point, modes = after.end if arc.reaches == END else after.first, shop.modes

    def allowed(time: int) -> int:
        return earliest_by(shop, arc, time, modes[mode], modes[after.mode])

    if allowed(point) == -NEVER:
        return NEVER
    if not arc.days:
        return 2 * point - allowed(point)
    times = range(shop.now, point - min(0, arc.min_wait) + 1)
    return shop.now + bisect_right(times, point, key=allowed) - 1


def earliest_end(draft: Draft, task: int) -> int:
    """What the max waits of the anchors after it ask for."""
    after = (arc for arc in draft.arcs_out_of(task) if arc.after in draft.anchors)
    ends = (draft.board.placements[arc.after].first - arc.max_wait for arc in after)
    return max(ends, default=-NEVER)


def harmless_end(draft: Draft, task: int) -> int:
    """About up to when it holds up no next step and, if it is the last, makes nothing later."""
    placements, baseline = draft.board.placements, draft.baseline
    starts = [
        (after.first if after.mode != NONE else baseline.ranks[arc.after]) - arc.min_wait
        for arc in draft.arcs_out_of(task)
        for after in [placements[arc.after]]
    ]
    old, order = baseline.old[task], draft.shop.jobs[draft.shop.tasks[task].job].order
    due = NEVER if order == NONE else baseline.promises[order].due
    return max(old[-1].end if old else 0, min(starts, default=due))


def limit_in_words(draft: Draft, task: int) -> str:
    facts, show = draft.shop.tasks[task], draft.baseline.plan.clock.show
    for arc in draft.arcs_out_of(task):
        if arc.after in draft.anchors:
            return f"could not end in time for {anchor_in_words(draft, arc.after)}"
    if facts.deadline < NEVER:
        return f"would miss its deadline, {show(facts.deadline)}"
    if facts.latest < NEVER:
        return f"could not start by {show(facts.latest)}"
    if task in draft.ceilings:
        return f"could not be brought forward to {show(min(draft.ceilings[task]))}"
    return "could not start within its max wait"


def anchor_in_words(draft: Draft, task: int) -> str:
    key = draft.baseline.core.keys[task]
    pin = draft.baseline.plan.pins.get(key)
    held = (
        "under way"
        if draft.shop.tasks[task].begun
        else "frozen"
        if pin and pin.frozen
        else "pinned"
    )
    return f"{key}, which is {held}" if is_fixed(draft.shop, task) else str(key)
