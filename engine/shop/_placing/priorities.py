"""Priorities to start from. Keys are in ticks, like the changes that a search makes to them."""

from collections.abc import Sequence

from .._core.records import NEVER, NONE, Shop
from .dispatching import Preference


def preferences_for(shop: Shop, keys: Sequence[float]) -> list[Preference]:
    """Preferences with these keys, each with the patience for a short changeover. Fixed work goes
    in order of time, and what has to be somewhere by a time goes before what has not."""
    patience = min((c.time for c in shop.changeovers if c.time), default=0)
    latest = latest_starts(shop)
    ahead = min(keys, default=0) - max((start for start in latest if start < NEVER), default=0) - 1
    return [
        Preference(key if start >= NEVER else ahead + start, patience)
        for key, start in zip(keys, latest, strict=True)
    ]


def by_due_date(shop: Shop, allowance: float = 0.0) -> list[float]:
    """The job's due date, less an allowance for each tick of work from the task on.

    Jobs without a due date come last, with the most work remaining first.
    """
    dues = [order.due for order in shop.orders if order.due < NEVER]
    tails = work_remaining(shop)
    last = max(dues, default=0) + max(tails, default=0)
    orders = (shop.jobs[task.job].order for task in shop.tasks)
    dues = [NEVER if order == NONE else shop.orders[order].due for order in orders]
    return [
        last - tail if due >= NEVER else due - allowance * tail
        for due, tail in zip(dues, tails, strict=True)
    ]


def by_weighted_work(shop: Shop) -> list[float]:
    """Short and heavy jobs first, which is best for completion times and under overload."""
    keys = [100.0 * least_work(shop, task) for task in range(len(shop.tasks))]
    for order in shop.orders:
        tasks = range(order.first_task, order.last_task)
        work = sum(least_work(shop, task) for task in tasks)
        keys[order.first_task : order.last_task] = [work / max(order.weight, 0.01)] * len(tasks)
    return keys


def least_work(shop: Shop, task: int) -> int:
    facts = shop.tasks[task]
    return min((mode.work for mode in shop.modes[facts.first_mode : facts.last_mode]), default=0)


def work_remaining(shop: Shop) -> list[int]:
    """The longest chain of work and waits from each task's start."""
    tails = [0] * len(shop.tasks)
    for index, task in reversed(list(enumerate(shop.tasks))):
        arcs = shop.arcs[task.first_after : task.last_after]
        after = max((arc.min_wait + tails[arc.after] for arc in arcs), default=0)
        tails[index] = least_work(shop, index) + after
    return tails


def latest_starts(shop: Shop) -> list[int]:
    """What pins, windows and deadlines leave each task, going by work and waits alone."""
    latest = [NEVER] * len(shop.tasks)
    for index, task in reversed(list(enumerate(shop.tasks))):
        arcs = shop.arcs[task.first_after : task.last_after]
        ends = [latest[arc.after] - arc.min_wait for arc in arcs if latest[arc.after] < NEVER]
        end = min([task.deadline, *ends])
        start = end - least_work(shop, index) if end < NEVER else NEVER
        latest[index] = min(start, task.latest, task.pinned)
    return latest
