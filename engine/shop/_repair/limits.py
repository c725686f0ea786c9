"""How early and how late a task can be, given the anchors."""

from .._core.records import NEVER, NONE
from .._placing.placing import is_fixed
from .draft import Draft


def earliest_possible(draft: Draft, task: int) -> tuple[int, int]:
    """When the task could start if only anchors were in the way, and the task that it would wait
    for, or NONE."""
    ends: dict[int, int] = {}

    def ready(task: int) -> tuple[int, int]:
        arcs = (arc for arc in draft.arcs_into(task) if arc.before in ends)
        waits = [(ends[arc.before] + arc.min_wait, arc.before) for arc in arcs]
        return max([(draft.shop.tasks[task].release, NONE), *waits])

    for other in sorted(_ancestors(draft, task)):
        if draft.bare.placements[other].mode != NONE:
            ends[other] = draft.bare.placements[other].end
        elif trial := draft.trial(draft.bare_placer, other, NONE, ready(other)[0], NEVER):
            ends[other] = trial.end
    return ready(task)


def latest_possible(draft: Draft, task: int) -> tuple[int, int]:
    """The latest start and the latest end that windows, deadlines and anchors leave."""
    facts, placements = draft.shop.tasks[task], draft.board.placements
    before = (arc for arc in draft.arcs_into(task) if arc.before in draft.anchors)
    after = (arc for arc in draft.arcs_out_of(task) if arc.after in draft.anchors)
    starts = [placements[arc.before].end + arc.max_wait for arc in before]
    ends = [placements[arc.after].start - arc.min_wait for arc in after]
    return min([facts.latest, *starts]), min([facts.deadline, *ends])


def earliest_end(draft: Draft, task: int) -> int:
    """What the max waits of the anchors after it ask for."""
    after = (arc for arc in draft.arcs_out_of(task) if arc.after in draft.anchors)
    return max(
        (draft.board.placements[arc.after].start - arc.max_wait for arc in after), default=-NEVER
    )


def harmless_end(draft: Draft, task: int) -> int:
    """Up to when it holds up no next step and, if it is the last, makes nothing later."""
    placements, old = draft.board.placements, draft.baseline.old[task]
    starts = [
        (
            placements[arc.after].start
            if placements[arc.after].mode != NONE
            else draft.baseline.rank(arc.after)
        )
        - arc.min_wait
        for arc in draft.arcs_out_of(task)
    ]
    order = draft.shop.jobs[draft.shop.tasks[task].job].order
    due = NEVER if order == NONE else draft.shop.orders[order].due
    return max(old[-1].end if old else 0, min(starts, default=due))


def limit_in_words(draft: Draft, task: int) -> str:
    facts, show = draft.shop.tasks[task], draft.baseline.plan.clock.show
    for arc in draft.arcs_out_of(task):
        if arc.after in draft.anchors:
            return f"could not end in time for {anchor_in_words(draft, arc.after)}"
    if (deadline := facts.deadline) < NEVER:
        return f"would miss its deadline, {show(deadline)}"
    if facts.latest < NEVER:
        return f"could not start by {show(facts.latest)}"
    return "could not start within its max wait"


def anchor_in_words(draft: Draft, task: int) -> str:
    key = draft.baseline.core.keys[task]
    return f"{key}, which is pinned" if is_fixed(draft.shop, task) else str(key)


def _ancestors(draft: Draft, task: int) -> set[int]:
    found: set[int] = set()
    stack = [task]
    while stack:
        fresh = {arc.before for arc in draft.arcs_into(stack.pop())} - found
        found |= fresh
        stack += fresh
    return found
