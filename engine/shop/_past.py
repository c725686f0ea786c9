"""The past stays as it was drawn. A solver knows only when each operation began and ended."""

from collections import defaultdict

from ._calendar import subtract
from ._plan import Key, Progress, ShopPlan
from ._schedule import Activity, Piece, Schedule

_PREPARING = (Activity.SETUP, Activity.CHANGEOVER)


def with_past(plan: ShopPlan, schedule: Schedule, drawn: Schedule | None) -> Schedule:
    """With the pieces, crews and setups that `drawn` has before now, wherever both it and the
    schedule agree with Progress. Other past work pauses while its machine was off."""
    if not plan.progress:
        return schedule
    own, old = _before_now(plan, schedule), _before_now(plan, drawn) if drawn else {}
    redrawn: dict[Key, list[Piece]] = {}
    for key, pieces in own.items():
        progress = plan.progress[key]
        work = [piece for piece in pieces if piece.activity not in _PREPARING]
        true = next((some for some in (work, pieces) if _agrees(progress, some)), None)
        if true is not None:
            is_kept = key in old and _agrees(progress, old[key])
            if (past := old[key] if is_kept else _paused(plan, progress, true)) != pieces:
                redrawn[key] = past
    if not redrawn:
        return schedule
    ahead = [
        piece._replace(start=max(piece.start, plan.now)) if piece.key in redrawn else piece
        for piece in schedule.pieces
        if piece.key not in redrawn or piece.end > plan.now
    ]
    return Schedule((*(p for past in redrawn.values() for p in past), *ahead), schedule.roster)


def _before_now(plan: ShopPlan, schedule: Schedule) -> dict[Key, list[Piece]]:
    """Of what has begun, up to when it was set aside."""
    found: dict[Key, list[Piece]] = defaultdict(list)
    for piece in schedule.pieces:
        if progress := plan.progress.get(piece.key):
            until = plan.now if progress.stopped is None else progress.stopped
            if piece.start < until or piece.end <= until:
                found[piece.key].append(piece._replace(end=min(piece.end, until)))
    return {key: sorted(some, key=lambda p: (p.start, p.end)) for key, some in found.items()}


def _agrees(progress: Progress, pieces: list[Piece]) -> bool:
    work = [piece for piece in pieces if piece.activity is not Activity.CHANGEOVER]
    if not work or (work[0].start, work[0].machine) != (progress.started, progress.machine):
        return False
    is_over = work[-1].end == progress.finished and work[-1].activity is not Activity.SETUP
    return progress.finished is None or is_over


def _paused(plan: ShopPlan, progress: Progress, pieces: list[Piece]) -> list[Piece]:
    """Time off in which it is reported to have begun or ended was worked."""
    machine, paused = plan.machines.get(pieces[0].machine or ""), list[Piece]()
    goes_on = progress.finished is None and progress.stopped is None
    for piece in pieces:
        off = machine.calendar.gaps(piece.start, piece.end) if machine and not piece.crew else []
        if off := [(a, b) for a, b in off if piece.start < a and (b < piece.end or goes_on)]:
            paused += (piece._replace(start=a, end=b) for a, b in subtract([piece[2:4]], off))
        else:
            paused.append(piece)
    return paused
