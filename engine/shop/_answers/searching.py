"""Short searches from a schedule that is there, for answers that a planner waits for."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from time import monotonic

from ..._progress import report_progress
from .._calendar import merge
from .._check import check
from .._core import lower
from .._placing.decoding import schedule_of
from .._placing.placer import Placer
from .._placing.search import PlacingSearch
from .._plan import Key, Pin, ShopPlan
from .._repair.baseline import Baseline
from .._repair.compressing import advance
from .._repair.draft import Draft
from .._schedule import Piece, Schedule


def stands(plan: ShopPlan, schedule: Schedule) -> dict[Key, Pin]:
    """Where each operation that has not begun starts."""
    return {
        key: Pin(pieces[0].start, pieces[0].machine)
        for key, pieces in schedule.work.items()
        if key in plan.operations and key not in plan.progress
    }


def laid_out(plan: ShopPlan, schedule: Schedule) -> Baseline:
    return Baseline(plan, schedule, check(plan, schedule))


def pulled_forward(plan: ShopPlan, schedule: Schedule) -> Schedule:
    """A valid schedule with each operation in turn in the earliest gap of any of its machines.
    Nothing ends later than it did, so more capacity can only gain."""
    baseline = laid_out(plan, schedule)
    draft = Draft(baseline)
    for task in baseline.order:
        report_progress()
        advance(draft, [task], keeps_modes=False)
    return schedule_of(baseline.core, draft.board, schedule)


def best_of(plan: ShopPlan, schedules: Iterable[Schedule | None]) -> Schedule | None:
    """Of those that are valid, and the first among equals."""
    verdicts = ((each, check(plan, each)) for each in schedules if each is not None)
    valid = [(plan.objective.score(v.measures), each) for each, v in verdicts if v.valid]
    return min(valid, key=lambda pair: pair[0])[1] if valid else None


def improved(
    plan: ShopPlan,
    start: Schedule,
    seconds: float,
    clock: Callable[[], float] = monotonic,
    *,
    is_cancelled: Callable[[], bool] = bool,
) -> Schedule:
    """A valid schedule, made no worse. It never waits for the compiler, and is not searched from
    until that has run once."""
    if seconds <= 0 or not Placer.is_ready():
        return start
    ends = clock() + seconds
    search = PlacingSearch(lower(plan, start.extent[1]), start=start, in_place=True)
    for _ in search.improve(lambda: 0.0 if is_cancelled() else max(0.0, ends - clock())):
        report_progress()
    return best_of(plan, [start, search.best()]) or start


def with_old_crews(plan: ShopPlan, old: Schedule, new: Schedule) -> Schedule:
    """A search swaps people freely. Work that has not moved gets its own back, if it can."""
    was, now = _by_key(old), _by_key(new)
    back = {
        k for k in was.keys() & now.keys() if was[k] != now[k] and _times(was[k]) == _times(now[k])
    }
    while back:
        pieces = (piece for key in now for piece in (was if key in back else now)[key])
        verdict = check(plan, restored := Schedule(tuple(pieces), new.roster))
        if verdict.valid:
            return restored
        in_the_way = {item for problem in verdict.problems for item in problem.items}
        back = back - in_the_way if back & in_the_way else set()
    return new


def _by_key(schedule: Schedule) -> dict[Key, list[Piece]]:
    found: dict[Key, list[Piece]] = defaultdict(list)
    for piece in sorted(schedule.pieces, key=lambda piece: (piece.start, piece.end)):
        found[piece.key].append(piece)
    return found


def _times(pieces: list[Piece]) -> tuple[object, ...]:
    ways = {(piece.machine, piece.activity, piece.alternative) for piece in pieces}
    return ways, merge((piece.start, piece.end) for piece in pieces)
