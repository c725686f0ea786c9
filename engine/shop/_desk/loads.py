"""How much of each pool, skill and machine group a schedule takes over time."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ...charts import Curve
from .._calendar import Calendar, Span, levels, merge
from .._plan import Key, Mode, ShopPlan
from .._schedule import Piece, Schedule, mode_of, spans_of

_Use = tuple[int, int, int]
"""From, to and an amount."""


class PoolUse(NamedTuple):
    start: int
    end: int
    amount: int
    key: Key


def curves(plan: ShopPlan, schedule: Schedule, extent: Span) -> list[Curve]:
    skills: dict[str, list[_Use]] = defaultdict(list)
    groups: dict[str | None, list[_Use]] = defaultdict(list)
    for piece in schedule.pieces:
        for _, skill in piece.crew:
            skills[skill].append((piece.start, piece.end, 1))
        if (machine := plan.machines.get(piece.machine or "")) and machine.group:
            groups[machine.group].append((piece.start, piece.end, 1))
    found = []
    if plan.workers:
        everyone = [worker.calendar for worker in plan.workers.values()]
        busy = [use for uses in skills.values() for use in uses]
        found.append(Curve("All workers", levels(busy), _present(everyone, extent)))
    for pool, of_pool in pool_uses(plan, schedule).items():
        found.append(
            Curve(pool, levels(use[:3] for use in of_pool), levels([(*extent, plan.pools[pool])]))
        )
    for skill, uses in sorted(skills.items()):
        able = [worker.calendar for worker in plan.workers.values() if skill in worker.skills]
        found.append(Curve(f"{skill} (skill)", levels(uses), _present(able, extent)))
    for group, uses in groups.items():
        members = [machine.calendar for machine in plan.machines.values() if machine.group == group]
        if len(members) > 1:
            found.append(Curve(f"{group} (machines)", levels(uses), _present(members, extent)))
    return found


def pool_uses(plan: ShopPlan, schedule: Schedule) -> dict[str, list[PoolUse]]:
    """A fixture's use bears the key of the job's last step, which returns it."""
    uses: dict[str, list[PoolUse]] = {pool: [] for pool in plan.pools}
    for job in plan.jobs.values() if uses else ():
        steps = [pieces for o in job.operations if (pieces := schedule.work.get(o.key))]
        for pool in job.holds if steps else ():
            last = max((pieces[-1] for pieces in steps), key=lambda piece: piece.end)
            uses[pool].append(PoolUse(min(p[0].start for p in steps), last.end, 1, last.key))
        for pieces in steps:
            mode = mode_taken(plan, pieces)
            for usage in mode.uses if mode else ():
                uses[usage.pool] += [
                    PoolUse(*s, usage.amount, pieces[0].key) for s in spans_of(usage, pieces)
                ]
    return uses


def spending(plan: ShopPlan, schedule: Schedule) -> dict[str, int]:
    spent = dict.fromkeys(plan.budgets, 0)
    for pieces in schedule.work.values() if spent else ():
        for budget, amount in mode.spends if (mode := mode_taken(plan, pieces)) else ():
            spent[budget] += amount
    return spent


def mode_taken(plan: ShopPlan, pieces: list[Piece]) -> Mode | None:
    """What an operation's pieces stand for, or what Progress says."""
    operation, progress = plan.operations.get(pieces[0].key), plan.progress.get(pieces[0].key)
    modes = operation.modes if operation else ()
    return mode_of([*filter(progress._allows, modes)] if progress else modes, pieces)


def busy_times(schedule: Schedule) -> dict[str | None, int]:
    """By machine. A batch counts once."""
    spans = defaultdict(list)
    for piece in schedule.pieces:
        spans[piece.machine].append((piece.start, piece.end))
    return {name: sum(b - a for a, b in merge(some)) for name, some in spans.items()}


def utilisation(busy: int, calendars: Iterable[Calendar], extent: Span) -> float:
    """Busy time as a share of the time that the calendars are on."""
    available = sum((end - start) * n for start, end, n in _windows(calendars, extent))
    return busy / available if available else 0.0


def _windows(calendars: Iterable[Calendar], extent: Span) -> Iterator[_Use]:
    for calendar, count in Counter(calendars).items():
        yield from ((start, end, count) for start, end in calendar.windows(*extent))


def _present(calendars: list[Calendar], extent: Span) -> list[tuple[int, int]]:
    return levels(_windows(calendars, extent))
