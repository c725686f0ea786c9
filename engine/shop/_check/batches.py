"""Rules about batches. From here on, a batch stands on its machine as one piece of work."""

from collections import defaultdict
from dataclasses import replace
from itertools import pairwise

from ..._objective import plain
from .._plan import Mode
from .._schedule import Piece
from .audit import Audit, Work
from .work import crew_faults


def check_batches(audit: Audit) -> None:
    if not audit.batch_machines:
        return
    batches: dict[tuple[str | None, int, bool], list[tuple[Work, Mode]]] = defaultdict(list)
    for work in audit.work.values():
        if work.mode and work.pieces and audit.is_batched(work.key, work.mode):
            batches[work.machine, work.start, audit.is_under_way(work.key)].append(
                (work, work.mode)
            )
    audit.runs = dict(audit.work)
    for members in batches.values():
        keys = [work.key for work, _ in members]
        whole = _as_one([mode for _, mode in members])
        run = members[0][0]._replace(
            end=max(work.end for work, _ in members),
            pieces=_with_whole_crew([piece for work, _ in members for piece in work.pieces]),
            mode=whole,
        )
        for fault in _faults(audit, run, whole, members):
            audit.report(f"The batch on {run.machine} at {audit.show(run.start)} {fault}", *keys)
        for work, mode in members:
            uses = (replace(u, end=whole.work) if u.end == mode.work else u for u in mode.uses)
            if mode.uses and mode.work < whole.work:
                audit.work[work.key] = work._replace(mode=replace(mode, uses=tuple(uses)))
            del audit.runs[work.key]
            audit.leader[work.key] = run.key
        audit.runs[run.key], audit.members[run.key] = run, keys


def most_of_each(crews: list[tuple[tuple[str, int], ...]]) -> tuple[tuple[str, int], ...]:
    """For each skill, the most people that any of the crews has."""
    return tuple(dict(sorted(need for crew in crews for need in crew)).items())


def _as_one(modes: list[Mode]) -> Mode:
    manned = [mode for mode in modes if mode.skills] or modes
    return replace(
        modes[0],
        work=max(mode.work for mode in modes),
        skills=most_of_each([mode.skills for mode in modes]),
        unmanned_start=min(mode.unmanned_start for mode in manned),
        unmanned_end=min(mode.unmanned_end for mode in manned),
    )


def _with_whole_crew(pieces: list[Piece]) -> list[Piece]:
    """One row of pieces. Whoever is listed for any member at a time is of the crew then."""
    times = sorted({time for piece in pieces for time in (piece.start, piece.end)})
    return [
        pieces[0]._replace(
            start=start,
            end=end,
            crew=tuple(sorted({one for p in pieces if p.start <= start < p.end for one in p.crew})),
        )
        for start, end in pairwise(times)
    ]


def _faults(audit: Audit, run: Work, whole: Mode, members: list[tuple[Work, Mode]]) -> list[str]:
    faults = []
    length = sum(piece.end - piece.start for piece in run.pieces)
    if early := [work for work, _ in members if work.end != run.end]:
        ends = f"{audit.show(run.end)}, but {early[0].key} leaves at {audit.show(early[0].end)}"
        faults.append(f"ends at {ends}.")
    if length != whole.work:
        faults.append(f"lasts {audit.length(length)}, but needs {audit.length(whole.work)}.")
    if whole.skills:
        faults += crew_faults(audit, whole, run.pieces)
    if audit.is_under_way(run.key):
        return faults  # what is in it is a fact
    for work, mode in members[1:]:
        is_like = mode.family is not None or (
            mode.setup_group is not None and mode.setup_group == whole.setup_group
        )
        if mode.family != whole.family or not is_like:
            faults.append(f"has {run.key} and {work.key}, which are not of one family.")
    size, room = sum(mode.size for _, mode in members), audit.batch_machines[run.machine]
    if size > room:
        faults.append(f"has a size of {plain(size)}, but there is room for {plain(room)}.")
    for work, mode in members:
        if mode.max_duration is not None and length > mode.max_duration:
            most = audit.length(mode.max_duration)
            faults.append(f"lasts {audit.length(length)}, but {work.key} may stay only {most}.")
    return faults
