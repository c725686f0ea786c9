"""How much of each pool, skill and machine group a schedule takes over time."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from itertools import accumulate

from ...charts import Curve
from .._calendar import Calendar, Span
from .._plan import ShopPlan
from .._schedule import Schedule, mode_of

_Use = tuple[int, int, int]
"""From, to and an amount."""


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
        found.append(Curve("All workers", _steps(busy), _present(everyone, extent)))
    for pool, uses in pool_uses(plan, schedule).items():
        found.append(Curve(pool, _steps(uses), _steps([(*extent, plan.pools[pool])])))
    for skill, uses in sorted(skills.items()):
        able = [worker.calendar for worker in plan.workers.values() if skill in worker.skills]
        found.append(Curve(f"{skill} (skill)", _steps(uses), _present(able, extent)))
    for group, uses in groups.items():
        members = [machine.calendar for machine in plan.machines.values() if machine.group == group]
        if len(members) > 1:
            found.append(Curve(f"{group} (machines)", _steps(uses), _present(members, extent)))
    return found


def pool_uses(plan: ShopPlan, schedule: Schedule) -> dict[str, list[_Use]]:
    uses: dict[str, list[_Use]] = {pool: [] for pool in plan.pools}
    for job in plan.jobs.values() if uses else ():
        steps = [pieces for o in job.operations if (pieces := schedule.work.get(o.key))]
        for pool in job.holds if steps else ():
            uses[pool].append((min(s[0].start for s in steps), max(s[-1].end for s in steps), 1))
        for pieces in steps:
            mode, done = mode_of(plan.operations[pieces[0].key].modes, pieces), 0
            for piece in pieces if mode and mode.uses else ():
                for usage in mode.uses if mode else ():
                    start = piece.start + max(0, usage.start - done)
                    end = min(piece.end, piece.start + usage.end - done)
                    uses[usage.pool] += [(start, end, usage.amount)] if start < end else []
                done += piece.end - piece.start
    return uses


def utilisation(busy: int, calendars: Iterable[Calendar], extent: Span) -> float:
    """Busy time as a share of the time that the calendars are on."""
    available = sum((end - start) * n for start, end, n in _windows(calendars, extent))
    return busy / available if available else 0.0


def _windows(calendars: Iterable[Calendar], extent: Span) -> Iterator[_Use]:
    for calendar, count in Counter(calendars).items():
        yield from ((start, end, count) for start, end in calendar.windows(*extent))


def _present(calendars: list[Calendar], extent: Span) -> list[tuple[int, float]]:
    return _steps(_windows(calendars, extent))


def _steps(uses: Iterable[_Use]) -> list[tuple[int, float]]:
    changes: dict[int, float] = defaultdict(float)
    for start, end, amount in uses:
        changes[start] += amount
        changes[end] -= amount
    times = sorted(time for time, change in changes.items() if change)
    return list(zip(times, accumulate(changes[time] for time in times), strict=True))
