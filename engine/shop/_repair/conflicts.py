"""Conflicts that show only once everything is back on the board: on machines, for fixtures and in
the stocks. Each function mends one, and returns the task that has to be pulled for it, if any."""

from .._core.records import NEVER, NONE, START, Need
from .._placing.levels import next_breach
from .._placing.pools import FOR_GOOD, pool_stretch, update_hold
from .._placing.records import UNPREPARED
from .draft import Draft, StuckError


def mend_stay(draft: Draft, node: int) -> int:
    """Displace a task that cannot be prepared for or, if it must stay, the one before it."""
    board = draft.board
    stay = board.bookings[node]
    task, previous = stay.task, board.bookings[stay.previous]
    before, is_blocked, start = previous.task, previous.leaves > previous.end, stay.start
    if stay.state == UNPREPARED and draft.placer.prepare_again(task):
        return NONE
    for run, floor in ((task, 0), (before, start)):
        if run != NONE and all(map(draft.is_movable, members := draft.members(run))):
            for member in members:
                placed = board.placements[member]
                placed.end_floor = max(placed.end_floor, floor + 1)
                draft.push(member)
            return NONE
    if is_blocked and before != NONE:
        waited_for = (arc.after for m in draft.members(before) for arc in draft.arcs_out_of(m))
        for other in filter(draft.is_movable, waited_for):
            if board.placements[other].first > start:
                lead = board.placements[other].start - board.placements[other].first
                draft.ceilings[other] = start + lead, NEVER
                return other
    why = (
        "would find its machine blocked" if is_blocked else "would have no time for its changeover"
    )
    raise StuckError(task, why)


def mend_level(draft: Draft, level: int) -> int:
    """Where nothing that takes a level out of bounds can wait, the next flow that brings it back
    has to come sooner. A breach that never ends is noted as beyond repair."""
    shop, board, core = draft.shop, draft.board, draft.baseline.core
    start, end, excess = next_breach(shop, board, level, shop.now)
    if not excess:
        return NONE
    flows = [
        (placed.start if flow.at == START else placed.end, task, flow)
        for task, placed in enumerate(board.placements)
        if placed.mode != NONE
        for flow in shop.flows[
            shop.modes[placed.mode].first_flow : shop.modes[placed.mode].last_flow
        ]
        if flow.level == level
    ]
    helpful = [f for f in flows if f[0] > start and (f[2].amount > 0) != (excess > 0)]
    if end < NEVER and (able := [f for f in helpful if draft.is_movable(f[1])]):
        _, task, flow = min(able, key=lambda found: found[:2])
        draft.ceilings[task] = (start, NEVER) if flow.at == START else (NEVER, start)
        return task
    name, when = list(core.materials)[level], draft.baseline.plan.clock.show(start)
    culprits = sorted(f[:2] for f in flows if f[0] <= start and (f[2].amount > 0) == (excess > 0))
    task = culprits[-1][1] if culprits else flows[0][1] if flows else 0
    why = f"would take {name} over its max" if excess > 0 else f"would be short of {name}"
    error = StuckError(task, f"{why} at {when}")
    if end < NEVER:
        raise error
    draft.stuck[name] = error
    return NONE


def mend_hold(draft: Draft, job: int) -> None:
    """Where too many jobs want a fixture, one that finds none waits for it or, if it cannot, takes
    it from the one that began last."""
    hold = draft.board.holds[job]
    while hold.refused:
        update_hold(draft.shop, draft.board, job)
        if hold.refused:
            _hold_back_one(draft, job)


def can_wait(draft: Draft, job: int) -> bool:
    facts = draft.shop.jobs[job]
    return not facts.begun and all(map(draft.is_movable, range(facts.first_task, facts.last_task)))


def _hold_back_one(draft: Draft, job: int) -> None:
    shop, placements, holds = draft.shop, draft.board.placements, draft.board.holds
    facts, free = shop.jobs[job], holds[job].refused
    tasks = [t for t in range(facts.first_task, facts.last_task) if placements[t].mode != NONE]
    end = min(free, max(placements[task].end for task in tasks))
    needs = shop.needs[facts.first_hold : facts.last_hold]
    loser = job
    if not can_wait(draft, job):
        users = (u for need in needs for u in draft.users(need.resource, holds[job].start, end))
        rivals = {shop.tasks[user].job for user in users if placements[user].mode != NONE}
        able = [other for other in rivals if can_wait(draft, other)]
        loser = max(able, key=lambda other: (holds[other].start, other), default=NONE)
    if loser == NONE or free >= FOR_GOOD:
        pool = draft.baseline.core.resources[needs[0].resource]
        raise StuckError(tasks[0], f"would find no {pool} free")
    free = _free_for_long_enough(draft, tasks, needs, free) if loser == job else 0
    for task in range(shop.jobs[loser].first_task, shop.jobs[loser].last_task):
        placements[task].first_floor = max(placements[task].first_floor, free)
        (draft.push if free else draft.displace)(task)


def _free_for_long_enough(draft: Draft, tasks: list[int], needs: list[Need], time: int) -> int:
    """From a time on, when a job's fixtures are free for as long as it had them, or has them."""
    spans = (
        max(placed.end for placed in some) - min(placed.first for placed in some)
        for board in (draft.board, draft.baseline.board)
        for some in [[board.placements[task] for task in tasks]]
        if all(placed.mode != NONE for placed in some)
    )
    length = min(spans)
    for need in needs:
        opens, closes = time, time
        while closes < min(opens + length, FOR_GOOD):
            opens, closes = pool_stretch(draft.shop, draft.board, need.resource, 1, closes, NEVER)
        time = opens if opens < FOR_GOOD else time
    return time
