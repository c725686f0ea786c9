"""The curves under the bars: pools with their tariffs, workers, stock and groups of machines."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from fractions import Fraction
from itertools import groupby

from ...charts import Curve
from .._calendar import Calendar, Span, levels, merge
from .._plan import Machine, ShopPlan
from .._schedule import Schedule
from .loads import pool_uses
from .stock import levels_of, movements


def curves(plan: ShopPlan, schedule: Schedule, drawn: Span) -> list[Curve]:
    """The first is the one on show: a pool that has a price, if there is one."""
    crews = list(_crews(plan, schedule))
    found = [*crews[:1], *_pools(plan, schedule, drawn), *_stock(plan, schedule), *crews[1:]]
    return sorted([*found, *_machines(plan, schedule)], key=lambda curve: not curve.prices)


def _crews(plan: ShopPlan, schedule: Schedule) -> Iterator[Curve]:
    """Each member of a batch lists its whole crew, who count once."""
    turns = {(*one, piece.start, piece.end) for piece in schedule.pieces for one in piece.crew}
    skills = defaultdict(list)
    for _, skill, start, end in turns:
        skills[skill].append((start, end, 1))
    workers = plan.workers.values()
    if workers:
        busy = levels(use for uses in skills.values() for use in uses)
        yield Curve("All workers", busy, _present([w.calendar for w in workers], schedule))
    for skill, uses in sorted(skills.items()):
        able = [worker.calendar for worker in workers if skill in worker.skills]
        yield Curve(f"{skill} (skill)", levels(uses), _present(able, schedule))


def _pools(plan: ShopPlan, schedule: Schedule, drawn: Span) -> Iterator[Curve]:
    for pool, uses in pool_uses(plan, schedule).items():
        size = levels([(*schedule.extent, plan.pools[pool])])
        yield Curve(pool, levels(use[:3] for use in uses), size, prices=_prices(plan, pool, drawn))


def _prices(plan: ShopPlan, pool: str, drawn: Span) -> list[tuple[int, float]]:
    """As in the table: for an hour or, undated, for one unit of time."""
    ticks = Fraction(3600, plan.clock.tick) if plan.clock.dated else plan.clock.scale
    windows = [
        (window, float(tariff.price * ticks))
        for tariff in plan.tariffs.get(pool, ())
        for window in tariff.hours.windows(*drawn)
    ]
    prices = {end: 0.0 for (_, end), _ in windows} | {start: p for (start, _), p in windows}
    return [next(run) for _, run in groupby(sorted(prices.items()), key=lambda step: step[1])]


def _stock(plan: ShopPlan, schedule: Schedule) -> Iterator[Curve]:
    for name, moves in movements(plan, schedule).items():
        if moves:
            material = plan.materials[name]
            points = [(time, float(level)) for time, level in levels_of(material, moves, plan.now)]
            most = [] if material.max is None else [(plan.now, float(material.max))]
            yield Curve(f"{name} (stock)", points, most, least=float(material.min))


def _machines(plan: ShopPlan, schedule: Schedule) -> Iterator[Curve]:
    """Groups, and the units of each work centre."""
    members: dict[str, list[Machine]] = defaultdict(list)
    spans = defaultdict(list)
    for machine in plan.machines.values():
        for group in dict.fromkeys(filter(None, (machine.group, machine.work_centre))):
            members[group] += [] if machine.supplier else [machine]
    for piece in schedule.pieces if members else ():
        spans[piece.machine].append((piece.start, piece.end))
    for group, machines in members.items():
        busy = [(*span, 1) for machine in machines for span in merge(spans[machine.name])]
        if busy and len(machines) > 1:
            there = _present([machine.calendar for machine in machines], schedule)
            yield Curve(f"{group} (machines)", levels(busy), there)


def _present(calendars: list[Calendar], schedule: Schedule) -> list[tuple[int, int]]:
    counts = Counter(calendars).items()
    return levels((*on, count) for each, count in counts for on in each.windows(*schedule.extent))
