"""From timed work in the core's numbers back to a schedule."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from .._plan import Key, ShopPlan
from .._schedule import Activity, Piece, Schedule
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


def lift(core: Core, stints: Iterable[Stint], past: Schedule | None = None) -> Schedule:
    """The stints of each task, in order of time, after what Progress says has happened. That is
    drawn as the `past` schedule has it, where the two agree."""
    plan = core.plan
    work = {key: some for key in plan.progress if (some := past_pieces(plan, key, past))}
    others: dict[tuple[Key, Activity], list[Piece]] = defaultdict(list)
    for stint in stints:
        piece = piece_of(core, stint)
        if stint.activity is Activity.WORK:
            pieces = work.setdefault(piece.key, [])
        else:
            pieces = others[piece.key, stint.activity]
        last = pieces[-1] if pieces else None
        if last and last.end == piece.start > plan.now and last.crew == piece.crew:
            pieces[-1] = last._replace(end=piece.end)
        else:
            pieces.append(piece)
    return Schedule._of(work, (piece for pieces in others.values() for piece in pieces))


def piece_of(core: Core, stint: Stint) -> Piece:
    key, mode, activity = core.keys[stint.task], core.modes[stint.mode], stint.activity
    crew = tuple(sorted((core.resources[w], core.skills[skill]) for w, skill in stint.crew))
    alternative = None
    if activity is Activity.WORK:
        modes = core.plan.operations[key].modes
        if modes[-1].alternative > 1 and sum(m.machine == mode.machine for m in modes) > 1:
            alternative = mode.alternative
        activity = _activity(core.plan, key)
    return Piece(key, mode.machine, stint.start, stint.end, crew, activity, alternative)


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
