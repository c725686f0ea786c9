"""The ways to repair, and the choice between them.

Right Shift Affected and STN-recovery follow Barták and Vlk, "Machine breakdown recovery in
production scheduling with simple temporal constraints" (MISTA 2015). The first moves only what
breaks a rule, each into a free gap, so few operations move, but some move far. The second takes
everything from the first conflict on off the board and puts it back leftmost first, never earlier
than it was, so many operations move, each a little. Max waits are kept by raising the earliest
start of the step before, which is what propagation in their temporal network comes to.
"""

from collections.abc import Callable
from contextlib import suppress
from enum import StrEnum
from typing import NamedTuple

from ..._desk import Change
from .._placing.booking import discard, lift, put_back
from .._placing.costs import order_end
from .._placing.placing import is_fixed, keep_ties, place, ready_time
from .._placing.records import NEVER, NONE, Board
from .._schedule import Schedule
from .bench import Bench
from .mending import Mending, TooCostlyError
from .workspace import StuckError, Workspace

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
    bench: Bench,
    method: Method = Method.LEAST_HARM,
    begin: Callable[[Mending], None] = lambda mending: None,
) -> Repaired:
    """`begin` anchors what the planner has asked for. Raises StuckError.

    The automatic method tries free gaps and then, if that makes anything later, pushing. It
    takes whichever costs less in lateness and in operations moved.
    """
    best: Mending | None = None
    failure = None
    try:
        best = _mended(bench, begin, pushes=False, sweeps=method is Method.STN)
    except StuckError as error:
        failure = error
    if method is Method.LEAST_HARM and (best is None or _harm(bench, best.board) > 0):
        budget = _cost(best) if best else NEVER
        with suppress(StuckError, TooCostlyError):
            pushed = _mended(bench, begin, pushes=True, most_moves=budget / bench.price)
            best = pushed if _cost(pushed) < budget else best
    if best is None:
        assert failure is not None
        raise failure
    return Repaired(*best.bench.outcome(best.board, best.touched), best.stuck)


def compress(bench: Bench) -> Repaired:
    """Pull each operation of a valid schedule as early as it can go on its own machine."""
    space, shop = Workspace(bench), bench.shop
    for _ in range(_COMPRESSING_PASSES):
        movable = [task for task in range(len(shop.tasks)) if not is_fixed(shop, task)]
        movable.sort(key=lambda task: space.board.spots[task].start)
        gains = [_advance(space, [task]) for task in movable]
        for job, order in enumerate(shop.orders):
            if order.tied:
                gains.append(
                    _advance(space, sorted(t for t in movable if shop.tasks[t].job == job))
                )
        if not any(gains):
            break
    return Repaired(*bench.outcome(space.board, space.touched), [])


def _mended(
    bench: Bench,
    begin: Callable[[Mending], None],
    *,
    pushes: bool,
    sweeps: bool = False,
    most_moves: float = NEVER,
) -> Mending:
    while True:
        mending = Mending(bench, pushes=pushes, most_moves=most_moves)
        try:
            begin(mending)
            mending.take_in_loose_tasks()
            if sweeps:
                _sweep(mending)
            mending.finish()
        except StuckError:
            if not _has_overflowed(mending) or bench.roominess > _MOST_ROOMINESS:
                raise
        if not _has_overflowed(mending):
            return mending
        bench = Bench(bench.plan, bench.schedule, bench.verdict, 3 * bench.roominess)


def _has_overflowed(mending: Mending) -> bool:
    return bool(mending.board.totals[0].overflow or mending.bare.totals[0].overflow)


def _sweep(mending: Mending) -> None:
    bench = mending.bench
    troubled = {key for problem in bench.verdict.problems for key in problem.items}
    since = min(
        (mending.rank(t) for key, t in bench.encoding.tasks.items() if key in troubled),
        default=NEVER,
    )
    for task in range(len(bench.shop.tasks)):
        if mending.is_movable(task) and mending.rank(task) >= since:
            mending.displace(task)


def _cost(mending: Mending) -> float:
    return _harm(mending.bench, mending.board) + mending.bench.price * len(mending.touched)


def _harm(bench: Bench, board: Board) -> float:
    """How much later the orders get, in the sense of the objective's first term."""
    shop, first = bench.shop, bench.shop.terms[0]
    harm, last, was_last = 0.0, 0, 0
    for job, order in enumerate(shop.orders):
        olds = [p[-1].end for p in bench.old[order.first_task : order.last_task] if p]
        if order.counts and olds:
            end, was = order_end(shop, board, job), max(olds)
            last, was_last = max(last, end), max(was_last, was)
            harm += order.weight * max(0, end - max(was, -NEVER if first.completion else order.due))
    return harm + max(0, last - was_last) * (len(shop.orders) if first.makespan else 1)


def _advance(space: Workspace, tasks: list[int]) -> bool:
    """Place one order's tasks again as early as they can go. Keep that only if it is a gain."""
    shop, board, spots = space.shop, space.board, space.board.spots
    if not tasks:
        return False
    job = shop.tasks[tasks[0]].job
    was = [(t, spots[t].way, spots[t].start, spots[t].end, lift(shop, board, t)) for t in tasks]
    for task, way, *_ in was:
        spots[task].wanted_way, spots[task].floor = way, 0
        place(shop, board, task, ready_time(shop, board, task), NEVER)
        if len(tasks) > 1:
            keep_ties(shop, board, job)
    gains = [
        min(start - spots[t].start, end - spots[t].end) if spots[t].way != NONE else -1
        for t, _, start, end, _ in was
    ]
    is_gain = min(gains) >= 0 and any(spots[t].end < end for t, _, _, end, _ in was)
    if is_gain and _keeps_ties(space, tasks) and not board.totals[0].overflow:
        space.touched.update(tasks)
        for *_, chain in was:
            discard(board, chain)
        return True
    for task in tasks:
        discard(board, lift(shop, board, task))
    for old in was:
        put_back(shop, board, *old)
    board.totals[0].overflow = 0
    return False


def _keeps_ties(space: Workspace, tasks: list[int]) -> bool:
    board, spots = space.board, space.board.spots
    arcs = [arc for task in tasks for arc in (*space.arcs_into(task), *space.arcs_out_of(task))]
    if board.totals[0].squeezed or board.holds[space.shop.tasks[tasks[0]].job].refused:
        return False
    return all(a.min_wait <= spots[a.after].start - spots[a.before].end <= a.max_wait for a in arcs)
