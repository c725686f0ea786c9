"""A drop: exactly where it was asked if a repair allows it, or else the reason and the nearest."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace

from .._builder import build
from .._check import check
from .._core.records import END, NEVER, NONE, START
from .._placing.arcs import is_fixed
from .._placing.decoding import bookings_of, pieces_of
from .._placing.placer import Placer
from .._placing.stays import succession
from .._placing.timeline import advance, seek
from .._plan import Pin, Repair
from .._schedule import Piece
from .baseline import Baseline
from .changes import changes
from .draft import Draft, StuckError
from .limits import earliest_ancestors, last_wait
from .mending import Mending
from .methods import repair
from .outcome import Repaired, with_pieces
from .refusals import RefusedError, refusal_at, refuse_if_fixed

_HALVINGS = 3
_MOST_TO_REBUILD = 1000
_SLIP = 0.1
"""A drop this share of a bar before its end, and ten minutes at most, was meant to follow it."""


@dataclass(frozen=True)
class Drop:
    """The tasks `along` shift by as much as the task does, and its `mates` share its batch. Of two
    workers, `joins` takes over from `leaves`."""

    task: int
    mode: int
    start: int
    along: tuple[int, ...] = ()
    joins: int = NONE
    leaves: int = NONE
    mates: tuple[int, ...] = ()
    method: Repair = Repair.KEEP_ORDER
    shift: int | None = None
    """For those along, in place of the task's own."""


def drop(baseline: Baseline, asked: Drop) -> tuple[Repaired | None, str]:
    """The repaired schedule and no refusal, or else the nearest, if any, and the refusal."""
    if (meant := _as_meant(baseline, asked)) != asked:
        with suppress(StuckError):
            return _repaired(baseline, meant), ""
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
        placers = {task: _lay_out(mending, asked, task, *place) for task, *place in targets}
    except StuckError as error:
        return None, f"{baseline.core.keys[error.task]} {error.reason}."
    placers |= dict.fromkeys(mending.placer.renewed(), mending.placer)
    pieces: dict[int, list[Piece]] = {
        task: pieces_of(baseline.core, placer.board, task) for task, placer in placers.items()
    }
    return with_pieces(baseline, mending.placer, pieces), ""


def _lay_out(mending: Mending, asked: Drop, task: int, mode: int, start: int) -> Placer:
    """On the board if there is room, so that it gets its changeover, and else off it."""
    refuse_if_fixed(mending.baseline, task, mode, start)
    floor, latest = max(start, mending.shop.now), NEVER if task in asked.along else start
    for placer, limit in ((mending.placer, start), (mending.bare_placer, latest)):
        placed, wishes = placer.board.placements[task], mending.board.placements[task]
        placed.favourite, placed.shunned = wishes.favourite, wishes.shunned
        placed.wanted_mode, placed.anchored = mode, 1
        if placer.place(task, floor, limit):
            return placer
    raise refusal_at(mending, task, mode, start)


def _as_meant(baseline: Baseline, asked: Drop) -> Drop:
    """A drop on a batch that has room goes into it. One at the end of a bar follows that bar, once
    the machine is prepared."""
    shop, board, dragged = baseline.shop, baseline.board, {asked.task, *asked.mates}
    mode = shop.modes[asked.mode] if asked.mode != NONE else None
    if mode is None or mode.machine == NONE or asked.start == baseline.old_start(asked.task):
        return asked
    stay = board.bookings[seek(board, mode.machine, asked.start)]
    if stay.start <= asked.start and not dragged.intersection(baseline.batch_of(stay.task)):
        if _has_room(baseline, stay.task, asked):
            mates = (*asked.mates, *baseline.batch_of(stay.task))
            return replace(asked, start=board.placements[stay.task].start, mates=mates)
        slip = min(_SLIP * (stay.end - stay.start), 10 if baseline.plan.clock.dated else NEVER)
        if stay.end - asked.start > slip:
            return asked
    else:
        stay = board.bookings[stay.previous]
    while stay.task in dragged:
        stay = board.bookings[stay.previous]
    if stay.task == NONE or (stay.end <= asked.start and not _needs_preparing(baseline, asked)):
        return asked
    start = _first_after(baseline, asked, stay.task, stay.end)
    return asked if start is None else replace(asked, start=start)


def _has_room(baseline: Baseline, leader: int, asked: Drop) -> bool:
    shop, mode = baseline.shop, baseline.shop.modes[asked.mode]
    machine = baseline.core.resources[mode.machine]
    tasks = (*asked.mates, *baseline.batch_of(leader))
    modes = [mode, *(shop.modes[baseline.mode_on(task, machine)] for task in tasks)]
    return (
        mode.batch != NONE
        and all(other.batch == mode.batch for other in modes)
        and sum(other.size for other in modes) <= shop.resources[mode.machine].size
        and max(other.work for other in modes) <= min(other.longest for other in modes)
    )


def _needs_preparing(baseline: Baseline, asked: Drop) -> bool:
    mode = baseline.shop.modes[asked.mode]
    return mode.setup != NONE or mode.family != NONE


def _first_after(baseline: Baseline, asked: Drop, leader: int, end: int) -> int | None:
    """The first start that leaves a run where it is, if only the preparation or a slip of the hand
    lies between that and the drop. A bar that is dragged earlier along its row has to get earlier:
    one that follows the run closely already is meant to go ahead of it."""
    shop, board, mode = baseline.shop, baseline.board, baseline.shop.modes[asked.mode]
    before = shop.modes[board.placements[leader].mode]
    length = shop.changeovers[succession(shop, mode.machine, before.family, mode.family)].time
    if mode.setup != NONE and (mode.group == NONE or mode.group != before.group):
        length += shop.modes[mode.setup].work
    start = advance(shop, board, mode.machine, end, length) if length else end
    was = baseline.old_start(asked.task) if asked.mode == baseline.old_mode(asked.task) else None
    limit = was if was is not None and asked.start < was else NEVER
    return start if asked.start < start < limit else None


def _repaired(baseline: Baseline, asked: Drop) -> Repaired:
    """A drop never leaves a valid schedule with work that has found no place."""
    repaired = repair(baseline, asked.method, lambda mending: _anchor(mending, asked))
    if repaired.stuck and baseline.verdict.valid:
        raise repaired.stuck[0]
    return repaired


def _rebuilt(baseline: Baseline, asked: Drop) -> Repaired | None:
    """The last resort: pin the drop, and build everything else anew in its old order."""
    core = baseline.core
    if len(core.keys) > _MOST_TO_REBUILD or asked.joins != asked.leaves:
        return None
    pin = Pin(asked.start, core.modes[asked.mode].machine)
    pins = {core.keys[task]: pin for task in (asked.task, *asked.mates)}
    plan = replace(baseline.plan, pins={**baseline.plan.pins, **pins})
    starts = {key: old[0].start for key, old in zip(core.keys, baseline.old, strict=True) if old}
    taken = {task: baseline.old_mode(task) for task in range(len(core.keys))}
    taken[asked.task] = asked.mode
    modes = {core.keys[task]: core.modes[mode] for task, mode in taken.items() if mode != NONE}
    kept = {key: mode for key, mode in modes.items() if plan.budgets or not mode.machine}
    for not_before in (starts, None):
        in_series = bool(not_before)
        built = build(plan, starts, in_series=in_series, modes=kept, not_before=not_before)
        if check(plan, built).valid:
            return Repaired(built, changes(plan.clock, baseline.schedule, built))
    return None


def _targets(baseline: Baseline, asked: Drop) -> Iterator[tuple[int, int, int]]:
    """Each dragged task with its mode and start: the batch, the longest work first, and then those
    along, each after those that it must follow."""
    machine = None if asked.mode == NONE else baseline.core.modes[asked.mode].machine
    batch = {mate: baseline.mode_on(mate, machine) for mate in asked.mates} | {
        asked.task: asked.mode
    }
    for task in sorted(
        batch,
        key=lambda t: (
            not is_fixed(baseline.shop, t),
            batch[t] == NONE or -baseline.shop.modes[batch[t]].work,
        ),
    ):
        yield task, batch[task], asked.start
    shift = (
        asked.start - (baseline.old_start(asked.task) or 0) if asked.shift is None else asked.shift
    )
    for task in sorted(set(asked.along) - batch.keys()):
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
        mending.asked.add(task)
    for task, mode, start in targets:
        if task == asked.task or task in asked.mates:
            _anchor_exactly(mending, asked, task, mode)
        else:
            mending.anchor_near(task, mode, start)
    crew = bookings_of(
        mending.board, mending.board.placements[mending.members(asked.task)[0]].chain
    )
    if asked.joins != asked.leaves and all(booking.resource != asked.joins for booking in crew):
        name = baseline.core.resources[asked.joins]
        raise RefusedError(asked.task, f"cannot have {name}, who is off or on pinned work then")


def _anchor_exactly(mending: Mending, asked: Drop, task: int, mode: int) -> None:
    start, bare = asked.start, mending.bare_placer
    facts, placed = mending.shop.tasks[task], mending.board.placements[task]
    if placed.shunned != NONE and not mending.trial(bare, task, mode, start, start, follows=False):
        placed.shunned = NONE  # they are still needed for a part of the work
    with earliest_ancestors(mending, task):
        first, end = (last_wait(mending, task, mode, point)[0] for point in (START, END))
    insists = task == asked.task and asked.joins != asked.leaves
    if start < first or not mending.force(task, mode, start, insists=insists):
        raise refusal_at(mending, task, mode, start)
    if not first <= placed.first <= facts.latest or placed.end < end:
        mending.release(task)
        raise refusal_at(mending, task, mode, start)
    if placed.end > facts.deadline:
        deadline = mending.baseline.plan.clock.show(facts.deadline)
        raise RefusedError(task, f"would miss its deadline, {deadline}")


def _note_wishes(draft: Draft, asked: Drop) -> None:
    placed = draft.board.placements[asked.task]
    placed.favourite = placed.favourite if asked.joins == NONE else asked.joins
    placed.shunned = asked.leaves if asked.leaves != asked.joins else NONE
    if asked.mode != NONE:
        placed.funded = draft.bare.placements[asked.task].funded = asked.mode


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
