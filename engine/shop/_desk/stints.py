"""The Stints table: what was done for an operation before the one start that Progress has for it.

That is work from before it was set aside and taken up again, and a changeover that has been begun.
A schedule holds neither, so charts draw them from the table.
"""

from collections.abc import Iterator

from ..._study import Study
from ...tables import Document, Reader
from .._own.stated import Succession
from .._plan import Key, ShopPlan
from .._read.stints import is_used_after
from .._schedule import Activity, Piece, Schedule
from .._tables import STINTS
from .loads import mode_taken


def stints(study: Study) -> list[Piece]:
    """Of the operations that are still in the plan, but for any that a report has ruled out."""
    plan: ShopPlan = study.plan
    pieces = [
        Piece(
            key,
            row["machine"],
            row["from"],
            row["to"],
            activity=Activity.CHANGEOVER if row["changeover to"] else Activity.WORK,
            crew=tuple((name, "") for name in row.get("workers", ()) if name in plan.workers),
        )
        for row in Reader._past_settings(study._tables, study.kind.tables).rows(STINTS)
        if row.ok and (key := Key(row["job"], row["step"] or "")) in plan.operations
    ]
    return [p for p in pieces if p.activity is Activity.WORK or not _is_ruled_out(plan, p)]


def _is_ruled_out(plan: ShopPlan, changeover: Piece) -> bool:
    there = (known for known in plan.progress.values() if known.machine == changeover.machine)
    stays = ((known.started, known.finished or known.stopped or plan.now) for known in there)
    return any(start < changeover.end and changeover.start < end for start, end in stays)


def with_stints(before: Study, after: Study, *, assume: bool) -> Document | None:
    """`after` has the new clock and Progress, and the old schedule. None if nothing is to add."""
    old, plan, schedule = before.plan, after.plan, after.schedule
    changing = _changeovers(plan, schedule) if assume else iter(())
    rows = [*(_cells(plan, piece) for piece in resumed_pieces(old, plan, schedule)), *changing]
    return after.document.with_tables(STINTS.appended(after.document, *rows)) if rows else None


def resumed_pieces(old: ShopPlan, plan: ShopPlan, schedule: Schedule) -> Iterator[Piece]:
    """Of work that was set aside, and for which Progress now has a later start."""
    for piece in schedule.pieces:
        was, now = old.progress.get(piece.key), plan.progress.get(piece.key)
        if was and now and was.stopped is not None and piece.end <= was.stopped <= now.started:
            yield from [piece] * (now.started > was.started)


def begun_changeovers(plan: ShopPlan, schedule: Schedule) -> Iterator[Piece]:
    """The pieces before now of those whose operations are still to start, or to be taken up."""
    for piece in schedule.pieces:
        if piece.activity is Activity.CHANGEOVER and piece.start < plan.now:
            known = plan.progress.get(piece.key)
            if known is None or (known.stopped is not None and known.stopped <= piece.start):
                yield piece


def _changeovers(plan: ShopPlan, schedule: Schedule) -> Iterator[dict[str, str]]:
    """Not where a report has the machine in use, nor where a rule goes by its last operation."""
    ruled, clock = {each.machine for each in plan._own.each(Succession)}, plan.clock
    for piece in begun_changeovers(plan, schedule):
        mode = (
            mode_taken(plan, schedule.work[piece.key][-1:]) if piece.key in schedule.work else None
        )
        if not (mode and mode.family) or piece.machine in ruled:
            continue
        if not is_used_after(plan, piece.machine, piece.start):
            end = min(piece.end, plan.now)
            own = (p for p in schedule.pieces if (p.key, p.activity) == (piece.key, piece.activity))
            left = sum(max(0, p.end - max(p.start, end)) for p in own)
            remaining = f"{left} min" if clock.dated else clock.cell(left)
            cells = {"changeover to": mode.family, "remaining": remaining if left else ""}
            yield _cells(plan, piece._replace(end=end)) | cells


def _cells(plan: ShopPlan, piece: Piece) -> dict[str, str]:
    return {
        "job": piece.key.job,
        "step": piece.key.step,
        "machine": piece.machine or "",
        "from": plan.clock.cell(piece.start),
        "to": plan.clock.cell(piece.end),
        "workers": "; ".join(worker for worker, _ in piece.crew),
    }
