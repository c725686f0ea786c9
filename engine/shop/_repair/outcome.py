"""What a repaired board changes about a schedule."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping
from typing import NamedTuple

from ..._desk import Change
from .._core.lifting import past_pieces, piece_of
from .._placing.decoding import changeovers_of, pieces_of
from .._placing.placer import Placer
from .._plan import Key
from .._schedule import Activity, Piece, Schedule
from .baseline import Baseline
from .changes import change
from .draft import StuckError


class Repaired(NamedTuple):
    schedule: Schedule
    changes: list[Change]
    stuck: tuple[StuckError, ...] = ()
    reassigned: frozenset[Key] = frozenset()
    reordered: frozenset[Key] = frozenset()
    """Those that, unasked, take another machine, and another place in their machine's queue."""


def outcome(baseline: Baseline, placer: Placer, asked: Collection[int] = ()) -> Repaired:
    """A task that is not on the board stays as it was."""
    core, old = baseline.core, baseline.old
    pieces = {task: pieces_of(core, placer.board, task) for task in placer.renewed()}
    repaired = with_pieces(baseline, placer, pieces)
    others = [task for task in pieces if old[task] and task not in asked]
    reassigned = [task for task in others if pieces[task][0].machine != old[task][0].machine]
    moved = [task for task in others if pieces[task][-1].end != old[task][-1].end]
    reordered = _out_of_order(baseline, placer, moved, {*asked, *reassigned})
    return repaired._replace(
        reassigned=frozenset(core.keys[task] for task in reassigned),
        reordered=frozenset(core.keys[task] for task in reordered),
    )


def with_pieces(baseline: Baseline, placer: Placer, pieces: Mapping[int, list[Piece]]) -> Repaired:
    """The schedule with new work and setups for some tasks, and the board's changeovers."""
    plan, core, schedule = baseline.plan, baseline.core, baseline.schedule
    work = dict(schedule.work)
    for key in work.keys() - plan.operations.keys() if not baseline.verdict.valid else ():
        del work[key]
    for key in plan.progress:
        if key not in work or (key in baseline.unsound and key not in core.tasks):
            work.pop(key, None)
            work.update({key: past} if (past := past_pieces(plan, key)) else {})
    changes: list[Change] = []
    setups: list[Piece] = []
    for task in sorted(pieces, key=lambda task: pieces[task][0].start):
        key = core.keys[task]
        past = past_pieces(plan, key, schedule) if key in plan.progress else []
        setups += [piece for piece in pieces[task] if piece.activity is Activity.SETUP]
        ahead = [piece for piece in pieces[task] if piece.activity is not Activity.SETUP]
        work[key] = past + ahead
        was, now = baseline.old[task], ahead
        if core.shop.tasks[task].begun:  # only its end can change, however its past is drawn
            was = schedule.work.get(key, [])
            now = ([piece for piece in was if piece.start < plan.now] or past) + ahead
        changes += filter(None, [change(plan.clock, was, now)])
    others = _preparations(baseline, placer, pieces)
    return Repaired(Schedule._of(work, [*setups, *others]), changes)


def _preparations(
    baseline: Baseline, placer: Placer, pieces: Mapping[int, list[Piece]]
) -> Iterator[Piece]:
    """The setups of the tasks that stay, and all changeovers."""
    core, now = baseline.core, baseline.plan.now
    renewed = {core.keys[task] for task in pieces}
    machines = {some[0].machine for t in pieces for some in (pieces[t], baseline.old[t]) if some}
    if not baseline.verdict.valid or placer.board.totals[0].neighbours:
        machines = set(core.machines)
    for machine, of_machine in baseline.preparations.items():
        for activity, some in of_machine.items():
            if machine not in machines:
                yield from some
            elif activity is Activity.SETUP:
                yield from (p for p in some if _is_kept(baseline, p, renewed))
            else:
                yield from (p for p in some if p.end <= now and p.key in baseline.plan.progress)
    redrawn = (number for name, number in core.machines.items() if name in machines)
    stints = changeovers_of(core, placer.board, (m for m in redrawn if m in core.families))
    yield from (piece_of(core, stint) for stint in stints)


def _is_kept(baseline: Baseline, setup: Piece, renewed: set[Key]) -> bool:
    if setup.key in baseline.plan.progress and setup.end <= baseline.plan.now:
        return True
    return setup.key not in renewed and setup.key in baseline.core.tasks


def _out_of_order(
    baseline: Baseline, placer: Placer, moved: list[int], exempt: set[int]
) -> list[int]:
    """The fewest tasks whose changing places would explain the new order on their machines."""
    starts = placer.arrays.placements["start"].tolist()
    machines = {baseline.shop.tasks[task].baseline_machine for task in moved if task not in exempt}
    found: list[int] = []
    for machine in machines & baseline.queues.keys():
        queue = [task for task in baseline.queues[machine] if task not in exempt]
        times = [starts[task] for task in queue]
        if times != sorted(times):
            # From the back, so that of two that swap, it is the one that goes ahead.
            mirrored = _not_in_longest_rise([-time for time in reversed(times)])
            found += [queue[-1 - index] for index in mirrored]
    return found


def _not_in_longest_rise(values: list[int]) -> list[int]:
    tails: list[tuple[int, int]] = []
    before: dict[int, int] = defaultdict(lambda: -1)
    for index, value in enumerate(values):
        length = bisect_left(tails, (value, index))
        before[index] = tails[length - 1][1] if length else -1
        tails[length : length + 1] = [(value, index)]
    rise, index = set(), tails[-1][1]
    while index >= 0:
        rise.add(index)
        index = before[index]
    return [index for index in range(len(values)) if index not in rise]
