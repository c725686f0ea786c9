"""Priorities to start from. Keys are in ticks, like the changes that a search makes to them."""

from collections.abc import Sequence

from .._calendar import DAY
from .._core.core import FORBIDDEN
from .._core.records import END, NEVER, NONE, SENT, START, Arc, Shop
from .dispatching import Preference


def preferences_for(shop: Shop, keys: Sequence[float]) -> list[Preference]:
    """Preferences with these keys, each with the patience for a short changeover. Fixed work goes
    in order of time, and what has to be somewhere by a time goes before what has not."""
    patience = min((c.time for c in shop.changeovers if 0 < c.time < FORBIDDEN), default=0)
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
    least = _least_works(shop)
    keys = [100.0 * work for work in least]
    for order in shop.orders:
        tasks = range(order.first_task, order.last_task)
        work = sum(least[task] for task in tasks)
        keys[order.first_task : order.last_task] = [work / max(order.weight, 0.01)] * len(tasks)
    return keys


def least_work(shop: Shop, task: int) -> int:
    """With its setup."""
    facts = shop.tasks[task]
    modes = shop.modes[facts.first_mode : facts.last_mode]
    return min((m.work + (m.setup != NONE and shop.modes[m.setup].work) for m in modes), default=0)


def _least_works(shop: Shop) -> list[int]:
    """Of each task. Like tasks share their modes."""
    samples = {(task.first_mode, task.last_mode): at for at, task in enumerate(shop.tasks)}
    least = {modes: least_work(shop, task) for modes, task in samples.items()}
    return [least[task.first_mode, task.last_mode] for task in shop.tasks]


def work_remaining(shop: Shop) -> list[int]:
    """The longest chain of work and waits from each task's start."""
    work = _least_works(shop)
    tails = work.copy()
    for index, task in reversed(list(enumerate(shop.tasks))):
        for arc in shop.arcs[task.first_after : task.last_after]:
            tails[index] = max(tails[index], _lead(shop, arc, work) + tails[arc.after])
    return tails


def latest_starts(shop: Shop) -> list[int]:
    """What pins, windows and deadlines leave each task, going by work and waits alone."""
    work = _least_works(shop)
    latest = [NEVER] * len(shop.tasks)
    for index, task in reversed(list(enumerate(shop.tasks))):
        start = task.deadline - work[index] if task.deadline < NEVER else NEVER
        for arc in shop.arcs[task.first_after : task.last_after]:
            if latest[arc.after] < NEVER:
                start = min(start, latest[arc.after] - _lead(shop, arc, work))
        latest[index] = min(start, task.latest, task.pinned)
    return latest


def _lead(shop: Shop, arc: Arc, work: list[int]) -> int:
    """About how long after its earlier task's start an arc lets the later one start."""
    done = 0 if arc.leaves == START else work[arc.before]
    if arc.leaves == SENT and done:
        mode = shop.modes[shop.tasks[arc.before].first_mode]
        done -= mode.work - mode.sent
    return done + arc.min_wait + arc.days * DAY - (work[arc.after] if arc.reaches == END else 0)
