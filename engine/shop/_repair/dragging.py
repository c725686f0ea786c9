"""A drop: exactly where it was asked if a repair allows it, or else the reason and the nearest."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace

from .._builder import build
from .._check import check
from .._core.records import NEVER, NONE
from .._placing.decoding import bookings_of, pieces_of
from .._plan import Pin
from .._schedule import Piece
from .baseline import Baseline
from .changes import changes
from .draft import StuckError
from .limits import earliest_possible
from .mending import Mending
from .methods import Repaired, repair
from .refusals import RefusedError, refusal_at, refuse_if_fixed

_HALVINGS = 3
_MOST_TO_REBUILD = 1000


@dataclass(frozen=True)
class Drop:
    """Of two workers, `joins` takes over from `leaves`. The tasks `along` shift too."""

    task: int
    mode: int
    start: int
    along: tuple[int, ...] = ()
    joins: int = NONE
    leaves: int = NONE


def drop(baseline: Baseline, asked: Drop) -> tuple[Repaired | None, str]:
    """The repaired schedule and no refusal, or else the nearest, if any, and the refusal."""
    try:
        return _repaired(baseline, asked), ""
    except StuckError as error:
        key = baseline.core.keys[error.task]
        if isinstance(error, RefusedError):
            refusal, nearby = f"{key} {error.reason}.", error.nearby
        elif rebuilt := _rebuilt(baseline, asked):
            return rebuilt, ""
        else:
            refusal, nearby = f"No repair was found: {key} {error.reason}.", ()
    for start in sorted(nearby, key=lambda start: abs(start - asked.start)):
        with suppress(StuckError):
            return _repaired(baseline, replace(asked, start=start)), refusal
    return _halfway_back(baseline, asked), refusal


def drop_without_repair(baseline: Baseline, asked: Drop) -> tuple[Repaired | None, str]:
    """Move only what was dragged, each laid out over its calendars, whatever it collides with."""
    mending = Mending(baseline)
    targets = list(_targets(baseline, asked))
    _note_wishes(mending, asked)
    for task, _, _ in targets:
        mending.release(task)
    try:
        pieces = {
            target[0]: _laid_out(mending, *target, target[0] == asked.task) for target in targets
        }
    except StuckError as error:
        return None, f"{baseline.core.keys[error.task]} {error.reason}."
    return Repaired(*baseline.with_pieces(mending.board, pieces), []), ""


def _laid_out(mending: Mending, task: int, mode: int, start: int, is_exact: bool) -> list[Piece]:
    """On the board if there is room, so that it gets its changeover, and else off it."""
    refuse_if_fixed(mending.baseline, task, mode, start)
    floor, latest = max(start, mending.shop.now), start if is_exact else NEVER
    for placer, limit in ((mending.placer, start), (mending.bare_placer, latest)):
        if trial := mending.trial(placer, task, mode, floor, limit):
            placer.book(trial)
            return pieces_of(mending.baseline.core, placer.board, task)
    raise refusal_at(mending, task, mode, start)


def _repaired(baseline: Baseline, asked: Drop) -> Repaired:
    return repair(baseline, begin=lambda mending: _anchor(mending, asked))


def _rebuilt(baseline: Baseline, asked: Drop) -> Repaired | None:
    """The last resort: pin the drop, and build everything else anew in its old order."""
    if len(baseline.shop.tasks) > _MOST_TO_REBUILD or asked.joins != asked.leaves:
        return None
    keys, old = baseline.core.keys, baseline.schedule.work
    pins = {keys[asked.task]: Pin(asked.start, baseline.core.modes[asked.mode].machine)}
    plan = replace(baseline.plan, pins={**baseline.plan.pins, **pins})
    starts = {key: pieces[0].start for key, pieces in old.items()}
    taken = {task: baseline.old_mode(task) for task in range(len(keys))} | {asked.task: asked.mode}
    modes = {keys[task]: baseline.core.modes[mode] for task, mode in taken.items() if mode != NONE}
    kept = {key: mode for key, mode in modes.items() if plan.budgets or not mode.machine}
    for not_before in (starts, None):
        in_series = bool(not_before)
        schedule = build(plan, starts, in_series=in_series, modes=kept, not_before=not_before)
        if check(plan, schedule).valid:
            return Repaired(schedule, changes(plan.clock, baseline.schedule, schedule), [])
    return None


def _targets(baseline: Baseline, asked: Drop) -> Iterator[tuple[int, int, int]]:
    """Each dragged task with its mode and start; a task comes after those that it must follow."""
    shift = asked.start - (baseline.old_start(asked.task) or 0)
    for task in sorted({asked.task, *asked.along}):
        if task == asked.task:
            yield task, asked.mode, asked.start
        else:
            yield task, baseline.old_mode(task), (baseline.old_start(task) or 0) + shift


def _anchor(mending: Mending, asked: Drop) -> None:
    """The task in hand lands exactly. The others follow as nearly as calendars and order allow."""
    baseline, targets = mending.baseline, list(_targets(mending.baseline, asked))
    _note_wishes(mending, asked)
    if overspending := baseline.overspending(asked.task, asked.mode):
        raise RefusedError(asked.task, overspending)
    for task, mode, start in targets:
        refuse_if_fixed(baseline, task, mode, start)
        mending.release(task)
    _anchor_exactly(mending, asked)
    for task, mode, start in targets:
        if task != asked.task:
            mending.anchor_near(task, mode, start)


def _anchor_exactly(mending: Mending, asked: Drop) -> None:
    task, mode, start = asked.task, asked.mode, asked.start
    placed, latest = mending.board.placements[task], mending.shop.tasks[task].latest
    is_in_time = earliest_possible(mending, task)[0] <= start <= latest
    if (
        is_in_time
        and placed.shunned != NONE
        and not mending.trial(mending.bare_placer, task, mode, start, start)
    ):
        placed.shunned = NONE  # they are still needed for a part of the work
    if not is_in_time or not mending.force(task, mode, start, insists=asked.joins != asked.leaves):
        raise refusal_at(mending, task, mode, start)
    deadline = mending.shop.tasks[task].deadline
    if placed.end > deadline:
        raise RefusedError(
            task, f"would miss its deadline, {mending.baseline.plan.clock.show(deadline)}"
        )
    crew = {booking.resource for booking in bookings_of(mending.board, placed.chain)}
    if asked.joins != asked.leaves and asked.joins not in crew:
        name = mending.baseline.core.resources[asked.joins]
        raise RefusedError(task, f"cannot have {name}, who is off or on pinned work then")


def _note_wishes(mending: Mending, asked: Drop) -> None:
    placed = mending.board.placements[asked.task]
    placed.favourite = placed.favourite if asked.joins == NONE else asked.joins
    placed.shunned = asked.leaves if asked.leaves != asked.joins else NONE
    if asked.mode != NONE:
        placed.funded = mending.bare.placements[asked.task].funded = asked.mode


def _halfway_back(baseline: Baseline, asked: Drop) -> Repaired | None:
    """Bisect between where the task is, which works, and where it was dropped, which does not."""
    good, bad, found = baseline.old_start(asked.task), asked.start, None
    for _ in range(_HALVINGS if good is not None and asked.mode != NONE else 0):
        assert good is not None
        if (middle := (good + bad) // 2) in (good, bad):
            break
        try:
            found, good = _repaired(baseline, replace(asked, start=middle)), middle
        except StuckError:
            bad = middle
    return found
