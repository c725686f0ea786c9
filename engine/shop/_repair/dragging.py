"""A drop: exactly where it was asked if a repair allows it, or else the reason and the nearest."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace

from .._builder import build
from .._check import check
from .._placing.decoding import bookings_of, pieces_of
from .._placing.records import NEVER, NONE
from .._plan import Pin
from .._schedule import Piece
from .bench import Bench
from .changes import changes
from .limits import earliest_possible
from .mending import Mending
from .methods import Repaired, repair
from .refusals import RefusedError, refusal_at, refuse_if_fixed
from .workspace import StuckError

_HALVINGS = 3
_MOST_TO_REBUILD = 1000


@dataclass(frozen=True)
class Drop:
    """Lanes of workers: `joins` takes over from `leaves`. The tasks `along` shift by as much."""

    task: int
    way: int
    start: int
    along: tuple[int, ...] = ()
    joins: int = NONE
    leaves: int = NONE


def drop(bench: Bench, asked: Drop) -> tuple[Repaired | None, str]:
    """The repaired schedule and no refusal, or else the nearest, if any, and the refusal."""
    try:
        return _repaired(bench, asked), ""
    except StuckError as error:
        key = bench.encoding.keys[error.task]
        if isinstance(error, RefusedError):
            refusal, nearby = f"{key} {error.reason}.", error.nearby
        elif rebuilt := _rebuilt(bench, asked):
            return rebuilt, ""
        else:
            refusal, nearby = f"No repair was found: {key} {error.reason}.", ()
    for start in sorted(nearby, key=lambda start: abs(start - asked.start)):
        with suppress(StuckError):
            return _repaired(bench, replace(asked, start=start)), refusal
    return _halfway_back(bench, asked), refusal


def drop_without_repair(bench: Bench, asked: Drop) -> tuple[Repaired | None, str]:
    """Move only what was dragged, each laid out over its calendars, whatever it collides with."""
    mending = Mending(bench)
    targets = list(_targets(bench, asked))
    _note_wishes(mending, asked)
    for task, _, _ in targets:
        mending.release(task)
    try:
        pieces = {
            target[0]: _laid_out(mending, *target, target[0] == asked.task) for target in targets
        }
    except StuckError as error:
        return None, f"{bench.encoding.keys[error.task]} {error.reason}."
    return Repaired(*bench.with_pieces(mending.board, pieces), []), ""


def _laid_out(mending: Mending, task: int, way: int, start: int, is_exact: bool) -> list[Piece]:
    """On the board if there is room, so that it gets its changeover, and else off it."""
    refuse_if_fixed(mending.bench, task, way, start)
    floor, latest = max(start, mending.shop.now), start if is_exact else NEVER
    for slate, limit in ((mending.slate, start), (mending.bare_slate, latest)):
        if trial := mending.trial(slate, task, way, floor, limit):
            slate.commit(trial)
            return pieces_of(mending.bench.encoding, slate.board, task)
    raise refusal_at(mending, task, way, start)


def _repaired(bench: Bench, asked: Drop) -> Repaired:
    return repair(bench, begin=lambda mending: _anchor(mending, asked))


def _rebuilt(bench: Bench, asked: Drop) -> Repaired | None:
    """The last resort: pin the drop, and build everything else anew in its old order."""
    if len(bench.shop.tasks) > _MOST_TO_REBUILD or asked.joins != asked.leaves:
        return None
    keys, old = bench.encoding.keys, bench.schedule.work
    pins = {keys[asked.task]: Pin(asked.start, bench.encoding.modes[asked.way].machine)}
    plan = replace(bench.plan, pins={**bench.plan.pins, **pins})
    starts = {key: pieces[0].start for key, pieces in old.items()}
    ways = {task: bench.old_way(task) for task in range(len(keys))} | {asked.task: asked.way}
    modes = {keys[task]: bench.encoding.modes[way] for task, way in ways.items() if way != NONE}
    kept = {key: mode for key, mode in modes.items() if plan.budgets or not mode.machine}
    for not_before in (starts, None):
        in_series = bool(not_before)
        schedule = build(plan, starts, in_series=in_series, modes=kept, not_before=not_before)
        if check(plan, schedule).valid:
            return Repaired(schedule, changes(plan.clock, bench.schedule, schedule), [])
    return None


def _targets(bench: Bench, asked: Drop) -> Iterator[tuple[int, int, int]]:
    """Each dragged task with its way and start; a task comes after those that it must follow."""
    shift = asked.start - (bench.old_start(asked.task) or 0)
    for task in sorted({asked.task, *asked.along}):
        if task == asked.task:
            yield task, asked.way, asked.start
        else:
            yield task, bench.old_way(task), (bench.old_start(task) or 0) + shift


def _anchor(mending: Mending, asked: Drop) -> None:
    """The task in hand lands exactly. The others follow as nearly as calendars and order allow."""
    bench, targets = mending.bench, list(_targets(mending.bench, asked))
    _note_wishes(mending, asked)
    if overspending := bench.overspending(asked.task, asked.way):
        raise RefusedError(asked.task, overspending)
    for task, way, start in targets:
        refuse_if_fixed(bench, task, way, start)
        mending.release(task)
    _anchor_exactly(mending, asked)
    for task, way, start in targets:
        if task != asked.task:
            mending.anchor_near(task, way, start)


def _anchor_exactly(mending: Mending, asked: Drop) -> None:
    task, way, start = asked.task, asked.way, asked.start
    spot, latest = mending.board.spots[task], mending.shop.tasks[task].latest
    is_in_time = earliest_possible(mending, task)[0] <= start <= latest
    if (
        is_in_time
        and spot.shunned != NONE
        and not mending.trial(mending.bare_slate, task, way, start, start)
    ):
        spot.shunned = NONE  # they are still needed for a part of the work
    if not is_in_time or not mending.force(task, way, start, insists=asked.joins != asked.leaves):
        raise refusal_at(mending, task, way, start)
    deadline = mending.shop.orders[mending.shop.tasks[task].job].deadline
    if spot.end > deadline:
        raise RefusedError(
            task, f"would miss its deadline, {mending.bench.plan.clock.show(deadline)}"
        )
    crew = {booking.lane for booking in bookings_of(mending.board, spot.chain)}
    if asked.joins != asked.leaves and asked.joins not in crew:
        name = mending.bench.encoding.lanes[asked.joins]
        raise RefusedError(task, f"cannot have {name}, who is off or on pinned work then")


def _note_wishes(mending: Mending, asked: Drop) -> None:
    spot = mending.board.spots[asked.task]
    spot.favourite = spot.favourite if asked.joins == NONE else asked.joins
    spot.shunned = asked.leaves if asked.leaves != asked.joins else NONE
    if asked.way != NONE:
        spot.funded = mending.bare.spots[asked.task].funded = asked.way


def _halfway_back(bench: Bench, asked: Drop) -> Repaired | None:
    """Bisect between where the task is, which works, and where it was dropped, which does not."""
    good, bad, found = bench.old_start(asked.task), asked.start, None
    for _ in range(_HALVINGS if good is not None and asked.way != NONE else 0):
        assert good is not None
        if (middle := (good + bad) // 2) in (good, bad):
            break
        try:
            found, good = _repaired(bench, replace(asked, start=middle)), middle
        except StuckError:
            bad = middle
    return found
