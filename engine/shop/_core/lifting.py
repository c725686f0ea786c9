"""From timed work in the core's numbers back to a schedule."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from functools import cache, partial
from typing import NamedTuple, TypeAlias

from .._plan import Key, ShopPlan
from .._schedule import Activity, Piece, Schedule, as_piece
from .core import Core


class Stint(NamedTuple):
    """Unbroken time that a task spends in a mode, with one crew of (worker, skill) numbers.

    The `mode` is the task's own, also for its setup and its changeover.
    """

    task: int
    mode: int
    start: int
    end: int
    crew: tuple[tuple[int, int], ...] = ()
    activity: Activity = Activity.WORK


PlainStint: TypeAlias = tuple[int, int, int, int, tuple[tuple[int, int], ...], Activity]
"""A stint, or a tuple of its fields, which is quicker to make."""


def lift(core: Core, stints: Iterable[PlainStint], past: Schedule | None = None) -> Schedule:
    """The stints of each task, in order of time, after what Progress says has happened. That is
    drawn as the `past` schedule has it, where the two agree."""
    plan, working = core.plan, Activity.WORK
    work = {key: some for key in plan.progress if (some := past_pieces(plan, key, past))}
    others: dict[tuple[Key, Activity], list[Piece]] = defaultdict(list)
    named = cache(partial(_named, core))
    alternatives: dict[int, int | None] = {}  # tasks that share a mode share all their modes
    for task, mode, start, end, numbers, activity in stints:
        key, crew, alternative = core.keys[task], named(numbers), None
        if activity is working:
            pieces = work.setdefault(key, [])
            if mode not in alternatives:
                alternatives[mode] = _alternative(core, key, mode)
            alternative = alternatives[mode]
            activity = Activity.MAINTENANCE if key.job in plan.maintenance else activity
        else:
            pieces = others[key, activity]
        if pieces and (last := pieces[-1]).end == start > plan.now and last.crew == crew:
            pieces[-1] = last._replace(end=end)
        else:
            machine = core.modes[mode].machine
            pieces.append(as_piece((key, machine, start, end, crew, activity, alternative)))
    return Schedule._of(work, (piece for pieces in others.values() for piece in pieces))


def piece_of(core: Core, stint: Stint) -> Piece:
    task, mode, start, end, crew, activity = stint
    key, machine, alternative = core.keys[task], core.modes[mode].machine, None
    if activity is Activity.WORK:
        activity, alternative = _activity(core.plan, key), _alternative(core, key, mode)
    return Piece(key, machine, start, end, _named(core, crew), activity, alternative)


def _named(core: Core, crew: tuple[tuple[int, int], ...]) -> tuple[tuple[str, str], ...]:
    return tuple(sorted((core.resources[worker], core.skills[skill]) for worker, skill in crew))


def _alternative(core: Core, key: Key, number: int) -> int | None:
    """Only where the machine does not tell."""
    mode, modes = core.modes[number], core.plan.operations[key].modes
    is_needed = modes[-1].alternative > 1 and sum(m.machine == mode.machine for m in modes) > 1
    return mode.alternative if is_needed else None


def past_pieces(plan: ShopPlan, key: Key, drawn: Schedule | None = None) -> list[Piece]:
    """What has happened of an operation in Progress: as it was drawn, if that is still true."""
    progress = plan.progress[key]
    is_over = progress.finished is not None
    end = next(t for t in (progress.finished, progress.stopped, plan.now) if t is not None)
    if progress.started >= end and not is_over:
        return []
    work: Mapping[Key, list[Piece]] = drawn.work if drawn else {}
    pieces = [p._replace(end=min(p.end, end)) for p in work.get(key, ()) if p.start < end]
    is_true = pieces and (pieces[0].start, pieces[0].machine) == (
        progress.started,
        progress.machine,
    )
    if is_true and (pieces[-1].end == end or (not is_over and progress.stopped is None)):
        return pieces
    return [Piece(key, progress.machine, progress.started, end, (), _activity(plan, key))]


def _activity(plan: ShopPlan, key: Key) -> Activity:
    return Activity.MAINTENANCE if key.job in plan.maintenance else Activity.WORK
