"""Lowering what repeats with the week: shifts, tariffs and working days."""

from bisect import bisect_left
from collections import Counter
from datetime import datetime, time, timedelta
from typing import NamedTuple

from .._calendar import DAY, WEEK, Calendar
from .._plan import ShopPlan
from .core import FORBIDDEN, Core
from .records import NEVER, Day, Price, Window

_MOST_WEEKS = 1100
"""How far weekly shifts are repeated past the plan's last date: about twenty years."""


class Reach(NamedTuple):
    """How far calendars have to be followed: for a `length` of time past the `last_date`."""

    last_date: int
    length: int

    def horizon(self, until: int) -> int:
        return min(NEVER, max(self.last_date, until) + self.length)


def reach_of(plan: ShopPlan) -> Reach:
    """Past the last date named, half a year and four times what the work would take if each
    bottleneck worked in turn, in the shortest week of any calendar."""
    calendars = dict.fromkeys(_calendars(plan))
    weeks = [sum(end - start for _, start, end in c.weekly) for c in calendars if c.weekly]
    if not weeks and not plan.tariffs and not plan.clock.dated:
        return Reach(0, NEVER)
    dates = [plan.now, *(end for c in calendars for _, end in (*c.absences, *c.stretches))]
    dates += [job.release for job in plan.jobs.values()]
    dates += [task.earliest for task in plan.maintenance.values()]
    dates += [pin.start or 0 for pin in plan.pins.values()]
    dates += [plan.frozen_until, *(t for m in plan.materials.values() for t, _ in m.receipts)]
    dates += [plan.now + (material.lead_time or 0) for material in plan.materials.values()]
    if "earliness" in plan.objective.measures:
        dates += [job.due or 0 for job in plan.jobs.values()]
    work, waits = _work_and_waits(plan)
    needed = 26 + 4 * work // max(1, min(weeks, default=WEEK)) + waits // WEEK
    return Reach(max(0, *dates), WEEK * min(_MOST_WEEKS, needed))


def _work_and_waits(plan: ShopPlan) -> tuple[int, int]:
    people = Counter(skill for worker in plan.workers.values() for skill in worker.skills)
    work = waits = days = 0
    shares: dict[tuple[int, bool, tuple[str, ...]], int] = {}
    for job in plan.jobs.values():
        waits, days = waits + job.lag, days + job.lag_days
        for operation in job.operations:
            mode = operation.modes[0]
            for link in operation.after:
                waits, days = waits + max(0, link.min_wait), days + link.min_days
            if mode.outside:
                waits += 2 * mode.work
                continue
            if (kind := (id(operation.modes), bool(job.after), job.holds)) not in shares:
                limits = [1 if job.after else len(operation.modes), *map(plan.pools.get, job.holds)]
                limits += [people[skill] // count for skill, count in mode.skills]
                limits += [plan.pools[usage.pool] // usage.amount for usage in mode.uses]
                shares[kind] = mode.setup + mode.work // max(1, min(filter(None, limits)))
            work += shares[kind]
    return work, waits + days * WEEK // len(plan.working_days.weekdays)


def _calendars(plan: ShopPlan) -> list[Calendar]:
    machines = [machine.calendar for machine in plan.machines.values() if not machine.supplier]
    return [*machines, *(worker.calendar for worker in plan.workers.values())]


def add_calendars(core: Core) -> None:
    shop, numbers = core.shop, dict[Calendar, int]()
    last = FORBIDDEN - 1 if _forbids_a_changeover(core.plan) else NEVER
    for resource, calendar in zip(shop.resources, _calendars(core.plan), strict=False):
        if calendar not in numbers:
            numbers[calendar] = len(numbers)
            core.calendars.append(calendar)
            shop.windows.append(Window(-NEVER, -NEVER))
            shop.first_windows.append(len(shop.windows))
            spans = calendar.windows(shop.now, core.horizon if calendar.weekly else last)
            shop.windows.extend(Window(*span) for span in spans)
            shop.windows.append(Window(NEVER, 2 * NEVER))
        resource.calendar = numbers[calendar]


def _forbids_a_changeover(plan: ShopPlan) -> bool:
    machines = plan.machines.values() if plan._own.rules else ()
    return any(FORBIDDEN in machine.changeovers.values() for machine in machines)


def add_prices(core: Core) -> None:
    prices, now = core.shop.prices, core.shop.now
    for pool, tariffs in core.plan.tariffs.items():
        hours = [
            (start, end, float(tariff.price))
            for tariff in tariffs
            for start, end in tariff.hours.windows(
                now, core.horizon if tariff.hours.weekly else NEVER
            )
        ]
        changes = {now: 0.0} | {end: 0.0 for _, end, _ in hours} | {s: p for s, _, p in hours}
        resource = core.shop.resources[core.pools[pool]]
        resource.first_price, last = len(prices), Price(now, 0.0, 0.0)
        for start, price in sorted(changes.items()):
            prices.append(
                last := Price(start, price, last.before + last.price * (start - last.time))
            )
        resource.last_price = len(prices)


def add_working_days(core: Core) -> None:
    """From now on, if any arc or mode counts in them."""
    shop, clock, working = core.shop, core.plan.clock, core.plan.working_days
    if not any(arc.days for arc in shop.arcs) and not any(mode.days for mode in shop.modes):
        return
    midnight = datetime.combine(clock.moment(shop.now).date(), time())
    start, length = clock.time(midnight), DAY * 60 // clock.tick
    while start < core.horizon:
        date, midnight = midnight.date(), midnight + timedelta(1)
        day = Day(start, clock.time(midnight))
        if jump := length - (day.end - day.start):
            times, after = range(day.start, day.end + 1), clock.moment(day.end).utcoffset()
            first = bisect_left(times, True, key=lambda t: clock.moment(t).utcoffset() == after)
            day.change, day.jump = times[first], jump
        if working._has(date):
            shop.days.append(day)
        start = day.end
