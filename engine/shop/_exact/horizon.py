"""How far a model follows calendars, working days and tariffs, and how late its work can end."""

from collections import Counter
from collections.abc import Iterable

from .._calendar import DAY, WEEK, Calendar
from .._core import Core
from .._core.core import FORBIDDEN
from .._core.records import ANY, NEVER, NONE, OVERLAP, Mode, Shop
from .._schedule import Schedule
from .hours import Hours, last_change

_CALENDAR_DRAG = 3
"""Roughly the time that passes for each tick of work, where there are nights and weekends."""


def likely_end(core: Core) -> int:
    shop = core.shop
    loads: Counter[tuple[int, int]] = Counter()
    for task in shop.tasks:
        for mode in (modes := shop.modes[task.first_mode : task.last_mode]):
            share = _busy(shop, mode) // len(modes)
            loads[NONE, task.job] += share
            loads[mode.machine, NONE] += share * (mode.machine != NONE)
    return max(_dates(core)) + _CALENDAR_DRAG * max(loads.values(), default=0)


def first_look(core: Core, schedule: Schedule | None) -> int:
    """How far to follow the calendars at first: as far as a better schedule is likely to reach."""
    times = [schedule.extent[1] if schedule else likely_end(core), *_dues_to_wait_for(core)]
    if any(hours.weekly for hours in _tariff_hours(core)):
        times.append(core.shop.now + WEEK)
    return max(times)


def settled_from(core: Core) -> int:
    """A model that knows the hours up to this time knows all. With weeks, that is NEVER."""
    if core.shop.days or any(hours.weekly for hours in _tariff_hours(core)):
        return NEVER
    return max([core.shop.now, *(last_change(core, c) for c in range(len(core.calendars)))])


def hours_until(core: Core, known_until: int, earliest: Iterable[int]) -> Hours:
    """Past every date, a tick in which nothing is worked on, changed over or waited for can be
    cut out of a solution at no cost. So there is room enough if all of those fit end to end.

    The dates include whatever waiting can gain from: due dates, receipts and changes of price.
    """
    shop = core.shop
    known_until = min(max(known_until, shop.now), settled_from(core))
    changeovers = {m: _longest_changeover(shop, m) for m in core.families}

    def longest(mode: Mode) -> int:
        pieces = mode.work if mode.interrupt == ANY else 1
        return _busy(shop, mode) + pieces * changeovers.get(mode.machine, 0)

    works = [
        max(map(longest, shop.modes[t.first_mode : t.last_mode]), default=0) for t in shop.tasks
    ]
    day = DAY * 60 // core.plan.clock.tick
    waits = sum(
        max(0, arc.min_wait) + arc.days * day + work * (arc.rule == OVERLAP)
        for task, work in zip(shop.tasks, works, strict=True)
        for arc in shop.arcs[task.first_before : task.last_before]
    )
    days = max([0, *(arc.days for arc in shop.arcs), *(mode.days for mode in shop.modes)])
    prices = (end for hours in _tariff_hours(core) for _, end in hours.stretches)
    last = max(core.plan.days_later(known_until, days), *_dates(core), *prices, *earliest)
    return Hours(core, known_until, last + sum(works) + waits + 1)


def _busy(shop: Shop, mode: Mode) -> int:
    return mode.work + (shop.modes[mode.setup].work if mode.setup != NONE else 0)


def _longest_changeover(shop: Shop, machine: int) -> int:
    resource = shop.resources[machine]
    first, count = resource.first_succession, resource.families**2
    kinds = set(shop.successions[first : first + count])
    times = (shop.changeovers[kind].time for kind in kinds)
    return max((time for time in times if time < FORBIDDEN), default=0)


def _dates(core: Core) -> list[int]:
    """The times that work may have to wait for."""
    shop = core.shop
    times = [shop.now, *_dues_to_wait_for(core), *(receipt.time for receipt in shop.receipts)]
    times += [level.bought_from for level in shop.levels]
    times += [
        t for k in shop.tasks for t in (k.release, k.pinned, k.earliest_end, k.baseline_start)
    ]
    return [time for time in times if time < NEVER]


def _dues_to_wait_for(core: Core) -> list[int]:
    counts = "earliness" in core.plan.objective.measures
    return [order.due for order in core.shop.orders if counts and order.due < NEVER]


def _tariff_hours(core: Core) -> list[Calendar]:
    counts = "energy cost" in core.plan.objective.measures
    return [tariff.hours for some in core.plan.tariffs.values() for tariff in some if counts]
