"""The ways to repair, and the choice between them.

Right Shift Affected and STN-recovery follow Barták and Vlk, "Machine breakdown recovery in
production scheduling with simple temporal constraints" (MISTA 2015). The first moves only what
breaks a rule, each into a free gap, so few operations move, but some move far. The second takes
everything from the first conflict on off the board and puts it back leftmost first, never earlier
than it was, so many operations move, each a little. Max waits are kept by raising the earliest
start of the step before, which is what propagation in their temporal network comes to.

With shifts, a minute's delay can become a weekend's, which the paper does not meet. So
STN-recovery ends with a short search that evens the shifts out, from the better of the two.
"""

from collections.abc import Callable
from enum import StrEnum
from typing import NamedTuple

from ..._desk import Change
from .._core.records import NEVER, NONE, Term
from .._placing.booking import discard, rebook
from .._placing.costs import is_late
from .._placing.placing import is_fixed, keep_ties, ready_time
from .._schedule import Schedule
from .baseline import Baseline
from .draft import Draft, StuckError
from .mending import Mending

_FEW = 3
_RIVAL_COST = 3
_POLISHING_STEPS = 160
_PATIENCE_WITHOUT_A_HAND = 20
"""A drag must keep up with the hand; the repair of a disruption may take this much longer."""
_COMPRESSING_PASSES = 4
_MOST_ROOMINESS = 500


class Method(StrEnum):
    LEAST_HARM = "automatic"
    RIGHT_SHIFT = "Right Shift Affected"
    STN = "STN-recovery"


class Repaired(NamedTuple):
    schedule: Schedule
    changes: list[Change]
    stuck: list[StuckError]


def repair(
    baseline: Baseline,
    method: Method = Method.LEAST_HARM,
    begin: Callable[[Mending], None] = lambda mending: None,
) -> Repaired:
    """`begin` anchors what the planner has asked for. Raises StuckError.

    The automatic method tries free gaps and, unless a few harmless moves will do, the sweep. If
    an order then gets late, or later than it was, it polishes the cheaper by a short search, and
    so moves a few more operations where that saves enough lateness.
    """
    attempts, failures = [], []
    for sweeps in [False] if method is Method.RIGHT_SHIFT else [False, True]:
        try:
            attempts.append(_mended(baseline, begin, sweeps=sweeps))
        except StuckError as error:
            failures.append(error)
        if method is Method.LEAST_HARM and attempts and _is_slight(attempts[0]):
            break
    if not attempts:
        raise failures[0]
    steps = _POLISHING_STEPS * (1 if baseline.verdict.valid else _PATIENCE_WITHOUT_A_HAND)
    if method is Method.STN:
        best = _polished(attempts, baseline.smallest_shifts, steps)
    else:
        best = _polished(attempts, baseline.least_harm, 0)
        if method is Method.LEAST_HARM and not _is_harmless(best):
            best = _polished(attempts, baseline.least_harm, steps)
    return Repaired(*best.baseline.outcome(best.placer), best.stuck)


def compress(baseline: Baseline) -> Repaired:
    """Pull each operation of a valid schedule as early as it can go on its own machine."""
    draft, shop = Draft(baseline), baseline.shop
    for _ in range(_COMPRESSING_PASSES):
        movable = [task for task in range(len(shop.tasks)) if not is_fixed(shop, task)]
        movable.sort(key=lambda task: draft.board.placements[task].start)
        gains = [_advance(draft, [task]) for task in movable]
        for job, hold in enumerate(draft.board.holds):
            if hold.tied:
                gains.append(
                    _advance(draft, sorted(t for t in movable if shop.tasks[t].job == job))
                )
        if not any(gains):
            break
    return Repaired(*baseline.outcome(draft.placer), [])


def _mended(baseline: Baseline, begin: Callable[[Mending], None], *, sweeps: bool) -> Mending:
    while True:
        mending = Mending(baseline)
        try:
            begin(mending)
            mending.take_in_loose_tasks()
            if sweeps:
                mending.sweep()
            mending.finish()
        except StuckError:
            if not _has_overflowed(mending) or baseline.roominess > _MOST_ROOMINESS:
                raise
        if not _has_overflowed(mending):
            return mending
        baseline = baseline.roomier()


def _has_overflowed(mending: Mending) -> bool:
    return bool(mending.board.totals[0].overflow or mending.bare.totals[0].overflow)


def _polished(attempts: list[Mending], aim: Term, steps: int) -> Mending:
    """The best after a few steps on each that has a chance, and all the steps on that one. Plain
    Python takes none: it would be too slow."""
    attempts = sorted(attempts, key=lambda mending: mending.placer.polish(0, aim))
    if not steps or not attempts[0].placer.is_compiled:
        return attempts[0]
    limit = _RIVAL_COST * attempts[0].placer.polish(0, aim)[1]
    rivals = [mending for mending in attempts if mending.placer.polish(0, aim)[1] <= limit]
    best = min(rivals, key=lambda mending: mending.placer.polish(steps // 4, aim))
    best.placer.polish(steps, aim)
    return best


def _is_slight(mending: Mending) -> bool:
    return len(mending.touched) <= _FEW and _is_harmless(mending)


def _is_harmless(mending: Mending) -> bool:
    return not any(is_late(mending.shop, mending.board, task) for task in mending.touched)


def _advance(draft: Draft, tasks: list[int]) -> bool:
    """Place one order's tasks again as early as they can go. Keep that only if it is a gain."""
    shop, board, placements = draft.shop, draft.board, draft.board.placements
    if not tasks:
        return False
    job = shop.tasks[tasks[0]].job
    was = [
        (t, placements[t].mode, placements[t].start, placements[t].end, draft.placer.unbook(t))
        for t in tasks
    ]
    for task, mode, *_ in was:
        placements[task].wanted_mode, placements[task].floor = mode, 0
        if trial := draft.placer.best_trial(task, ready_time(shop, board, task), NEVER):
            draft.placer.book(trial)
        if len(tasks) > 1:
            keep_ties(shop, board, job)
    gains = [
        min(start - placements[t].start, end - placements[t].end)
        if placements[t].mode != NONE
        else -1
        for t, _, start, end, _ in was
    ]
    is_gain = min(gains) >= 0 and any(placements[t].end < end for t, _, _, end, _ in was)
    if is_gain and _keeps_ties(draft, tasks) and not board.totals[0].overflow:
        for *_, chain in was:
            discard(shop, board, chain)
        return True
    for task in tasks:
        discard(shop, board, draft.placer.unbook(task))
    for old in was:
        rebook(shop, board, *old)
    board.totals[0].overflow = 0
    return False


def _keeps_ties(draft: Draft, tasks: list[int]) -> bool:
    board, placements = draft.board, draft.board.placements
    arcs = [arc for task in tasks for arc in (*draft.arcs_into(task), *draft.arcs_out_of(task))]
    if board.totals[0].squeezed or board.holds[draft.shop.tasks[tasks[0]].job].refused:
        return False
    return all(
        a.min_wait <= placements[a.after].start - placements[a.before].end <= a.max_wait
        for a in arcs
    )
