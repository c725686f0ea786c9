"""How far a model follows the calendars, and how late its work can end."""

from collections import Counter
from collections.abc import Iterable

from ganttry.engine.shop import Interrupt, Mode, ShopPlan

from ..hours import Hours, calendars, last_change

_CALENDAR_DRAG = 3
"""Roughly the time that passes for each tick of work, where there are nights and weekends."""


def likely_end(plan: ShopPlan) -> int:
    """A guess at when the work ends, for want of a schedule."""
    loads: Counter[tuple[str, str]] = Counter()
    for key in plan.operations:
        for mode in (modes := plan.modes_left(key)):
            loads["job", key.job] += mode.work // len(modes)
            loads["machine", mode.machine or key.job] += mode.work // len(modes)
    return max(_dates(plan)) + _CALENDAR_DRAG * max(loads.values(), default=0)


def widened(plan: ShopPlan, time: int) -> int | None:
    """A later time to follow the calendars to, unless there is nothing more to learn."""
    if any(calendar.weekly for calendar in calendars(plan)):
        return 2 * time - plan.now + 1
    last = max(map(last_change, calendars(plan)), default=0)
    return last if last > time else None


def hours_until(plan: ShopPlan, known_until: int, earliest: Iterable[int]) -> Hours:
    """Past every date, a tick in which nothing is worked on, changed over or waited for can be
    cut out of a solution at no cost. So there is room enough if all of those fit end to end."""
    known_until = max(known_until, plan.now)
    if all(calendar.unbroken for calendar in calendars(plan)):
        known_until = plan.now
    changeovers = {m.name: max(m.changeovers.values(), default=0) for m in plan.machines.values()}

    def longest(mode: Mode) -> int:
        pieces = mode.work if mode.interrupt is Interrupt.ANY else 1
        return mode.work + pieces * changeovers.get(mode.machine or "", 0)

    work = sum(max(map(longest, plan.modes_left(key)), default=0) for key in plan.operations)
    waits = sum(link.min_wait for o in plan.operations.values() for link in o.after)
    lags = sum(job.lag for job in plan.jobs.values())
    last_date = max(known_until, *_dates(plan), *earliest)
    return Hours(plan, known_until, last_date + work + waits + lags + 1)


def _dates(plan: ShopPlan) -> list[int]:
    """The times that work may have to wait for."""
    return [
        plan.now,
        *(job.release for job in plan.jobs.values()),
        *(task.earliest for task in plan.maintenance.values()),
        *(pin.start or 0 for pin in (*plan.pins.values(), *plan.baseline.values())),
    ]
