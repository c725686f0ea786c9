"""Which alternatives a Schedule means, if neither it nor machine, work and crew tell."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Sequence
from dataclasses import replace

from .._choosing import Takes, choose
from .._modes import ModeIndex
from .._plan import Mode, ShopPlan
from .._schedule import Piece, Schedule, spans_of


def with_alternatives(plan: ShopPlan, schedule: Schedule) -> Schedule:
    """They are taken to be some under which the pools and the budgets hold."""
    if not (plan.pools or plan.budgets):
        return schedule
    ahead = {
        key: [p._replace(start=max(p.start, plan.now)) for p in pieces if p.end > plan.now]
        if key in plan.progress
        else pieces
        for key, pieces in schedule.work.items()
        if key in plan.operations
    }
    by_machine = ModeIndex(plan)
    there = {key: by_machine.left_on(key, ps[0].machine) for key, ps in ahead.items() if ps}
    if all(len(some) <= 1 for some in there.values()):
        return schedule
    modes = {key: some for key in there if (some := _fitting(there[key], ahead[key]))}
    if all(len(some) == 1 for some in modes.values()):
        return schedule
    moments: dict[str, set[int]] = defaultdict(set)
    for key, some in modes.items():
        for usage in (usage for mode in some for usage in mode.uses):
            moments[usage.pool].update(start for start, _ in spans_of(usage, ahead[key]))
    limits: dict[Hashable, int] = dict(plan.budgets_left.items())
    limits |= {(pool, at): plan.pools[pool] for pool, times in moments.items() for at in times}
    items = [[_takes(mode, ahead[key], moments) for mode in some] for key, some in modes.items()]
    chosen = zip(modes.items(), choose(items, limits, [0] * len(items))[0], strict=True)
    meant = {key: some[index].alternative for (key, some), index in chosen if len(some) > 1}
    pieces = (p._replace(alternative=meant.get(p.key, p.alternative)) for p in schedule.pieces)
    return replace(schedule, pieces=tuple(pieces))


def _fitting(modes: Sequence[Mode], pieces: Sequence[Piece]) -> list[Mode]:
    worked = sum(piece.end - piece.start for piece in pieces)
    fullest = max((piece.crew for piece in pieces), key=len, default=())
    crew = Counter(skill for _, skill in fullest)
    return [
        mode
        for mode in modes
        if (mode.work, dict(mode.skills)) == (worked, crew)
        and pieces[0].alternative in (None, mode.alternative)
    ]


def _takes(mode: Mode, pieces: Sequence[Piece], moments: dict[str, set[int]]) -> Takes:
    takes: Counter[Hashable] = Counter(dict(mode.spends))
    for usage in mode.uses:
        for start, end in spans_of(usage, pieces):
            during = (at for at in moments[usage.pool] if start <= at < end)
            takes.update({(usage.pool, at): usage.amount for at in during})
    return takes
