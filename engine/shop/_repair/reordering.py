"""Changing the order of work on request: expediting an order, and reordering a machine's queue."""

from collections.abc import Sequence
from functools import partial

from .._core.records import NEVER, NONE
from .._placing.arcs import ready_time
from .baseline import Baseline
from .compressing import advance
from .conflicts import can_wait
from .draft import Draft, StuckError
from .limits import ancestors
from .mending import Mending
from .methods import repair, slid
from .outcome import Repaired, outcome


def expedite(baseline: Baseline, job: str) -> Repaired:
    """The order ends as early as pinned work allows or, if no repair is found for that, as the
    free gaps do."""
    try:
        return repair(baseline, begin=partial(hurry, job=job))
    except StuckError:
        draft = Draft(baseline)
        advance(draft, tasks := _route(draft, job), keeps_modes=False)
        return outcome(baseline, draft.placer, tasks)


def hurry(mending: Mending, job: str) -> None:
    """Anchor an order's work, and what leads to it, as early as the anchors allow. Only its last
    steps have to stay there, so that the others may yet give way where that does less harm."""
    shop, baseline = mending.shop, mending.baseline
    tasks = [task for task in _route(mending, job) if mending.is_movable(task)]
    for task in tasks:
        mending.release(task)
    alone = mending.bare_placer.copy()
    alone.board.totals[0].minds_levels = 1
    for other, facts in enumerate(shop.jobs):
        if facts.first_hold < facts.last_hold and not can_wait(mending, other):
            keeping = set(range(facts.first_task, facts.last_task)) - mending.anchors - {*tasks}
            alone.load(baseline.drawing.runs(sorted(keeping - {*baseline.loose})))
    for task in tasks:
        alone.place(task, 0, NEVER)
        alone.keep_ties(task)
    for task in tasks:
        placed = alone.board.placements[task]
        if placed.mode == NONE:
            mending.push(task)
        elif not mending.force(task, placed.mode, placed.start):
            mending.anchor_near(task, placed.mode, placed.start)
    leading = {arc.before for task in tasks for arc in mending.arcs_into(task)}
    mending.asked.update(set(tasks) - leading)
    mending.intended.update(tasks)


def reorder(baseline: Baseline, queue: Sequence[int]) -> Repaired:
    """A machine's movable runs, by their leaders, in a new order. Raises StuckError."""
    old = sorted(queue, key=baseline.entries.__getitem__)
    differing = [position for position, task in enumerate(queue) if task != old[position]]
    first, last = (differing[0], differing[-1] + 1) if differing else (0, 0)
    return slid(baseline, partial(_line_up, stretch=queue[first:last], rest=queue[last:]))


def _line_up(mending: Mending, stretch: Sequence[int], rest: Sequence[int]) -> None:
    """Each as early as the one before it and its own earlier steps, as they stand, allow."""
    baseline, placements = mending.baseline, mending.board.placements
    runs = [baseline.batch_of(task) for task in stretch]
    for position, run in enumerate(runs):
        behind = {member for later in runs[position + 1 :] for member in later}
        for member in run:
            if waited_for := behind.intersection(ancestors(mending, member)):
                raise StuckError(member, f"has to follow {baseline.core.keys[min(waited_for)]}")
    time = min((placements[task].first for task in stretch), default=0)
    for member in (member for run in runs for member in run):
        mending.release(member)
    for run in runs:
        leader, *mates = sorted(run, key=lambda t: -mending.shop.modes[baseline.old_mode(t)].work)
        ready = max(ready_time(mending.shop, mending.board, member) for member in run)
        mending.bare.placements[leader].first_floor = max(time, ready)
        mending.anchor_near(leader, baseline.old_mode(leader), time)
        if leader not in mending.anchors:
            raise StuckError(leader, "cannot be that late")
        for mate in mates:
            if not mending.force(mate, baseline.old_mode(mate), placements[leader].start):
                raise StuckError(mate, "cannot stay in its batch")
        time = placements[leader].end
        mending.asked.update(run)
    for member in (member for task in rest for member in baseline.batch_of(task)):
        placements[member].floor = time


def _route(draft: Draft, job: str) -> list[int]:
    """The tasks of all the lots of a job's order, and those that lead to them."""
    core, shop = draft.baseline.core, draft.shop
    order = shop.orders[shop.jobs[core.jobs.index(job)].order]
    own = range(order.first_task, order.last_task)
    return sorted({*own, *(other for task in own for other in ancestors(draft, task))})
