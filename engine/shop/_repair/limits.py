"""How early and how late a task can be, given the anchors."""

from .._placing.placing import is_fixed
from .._placing.records import NEVER, NONE
from .workspace import Workspace


def earliest_possible(space: Workspace, task: int) -> tuple[int, int]:
    """When the task could start if only anchors were in the way, and the task that it would wait
    for, or NONE."""
    ends: dict[int, int] = {}

    def ready(task: int) -> tuple[int, int]:
        arcs = (arc for arc in space.arcs_into(task) if arc.before in ends)
        waits = [(ends[arc.before] + arc.min_wait, arc.before) for arc in arcs]
        return max([(space.shop.tasks[task].release, NONE), *waits])

    for other in sorted(_ancestors(space, task)):
        if space.bare.spots[other].way != NONE:
            ends[other] = space.bare.spots[other].end
        elif trial := space.trial(space.bare_slate, other, NONE, ready(other)[0], NEVER):
            ends[other] = trial.end
    return ready(task)


def latest_possible(space: Workspace, task: int) -> tuple[int, int]:
    """The latest start and the latest end that windows, deadlines and anchors leave."""
    facts, spots = space.shop.tasks[task], space.board.spots
    before = (arc for arc in space.arcs_into(task) if arc.before in space.anchors)
    after = (arc for arc in space.arcs_out_of(task) if arc.after in space.anchors)
    starts = [spots[arc.before].end + arc.max_wait for arc in before]
    ends = [spots[arc.after].start - arc.min_wait for arc in after]
    return min([facts.latest, *starts]), min([space.shop.orders[facts.job].deadline, *ends])


def earliest_end(space: Workspace, task: int) -> int:
    """What the max waits of the anchors after it ask for."""
    after = (arc for arc in space.arcs_out_of(task) if arc.after in space.anchors)
    return max((space.board.spots[arc.after].start - arc.max_wait for arc in after), default=-NEVER)


def harmless_end(space: Workspace, task: int) -> int:
    """Up to when it holds up no next step and, if it is the last, makes nothing later."""
    spots, old = space.board.spots, space.bench.old[task]
    starts = [
        (spots[arc.after].start if spots[arc.after].way != NONE else space.bench.rank(arc.after))
        - arc.min_wait
        for arc in space.arcs_out_of(task)
    ]
    order = space.shop.orders[space.shop.tasks[task].job]
    return max(old[-1].end if old else 0, min(starts, default=order.due))


def limit_in_words(space: Workspace, task: int) -> str:
    facts, show = space.shop.tasks[task], space.bench.plan.clock.show
    for arc in space.arcs_out_of(task):
        if arc.after in space.anchors:
            return f"could not end in time for {anchor_in_words(space, arc.after)}"
    if (deadline := space.shop.orders[facts.job].deadline) < NEVER:
        return f"would miss its deadline, {show(deadline)}"
    if facts.latest < NEVER:
        return f"could not start by {show(facts.latest)}"
    return "could not start within its max wait"


def anchor_in_words(space: Workspace, task: int) -> str:
    key = space.bench.encoding.keys[task]
    return f"{key}, which is pinned" if is_fixed(space.shop, task) else str(key)


def _ancestors(space: Workspace, task: int) -> set[int]:
    found: set[int] = set()
    stack = [task]
    while stack:
        fresh = {arc.before for arc in space.arcs_into(stack.pop())} - found
        found |= fresh
        stack += fresh
    return found
