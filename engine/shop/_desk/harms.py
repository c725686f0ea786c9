"""What gets worse from one schedule to another, in sentences."""

from collections.abc import Iterator, Mapping
from functools import partial

from ..._desk import Change
from ..._objective import Number, plain
from ...words import listed
from .._plan import Key, ShopPlan
from .._schedule import Schedule

_MOST_ORDERS = 4
_TIMES = ("makespan", "changeover", "flow time", "earliness", "completion")
_COSTS = ("changeover cost", "machine cost", "energy cost")


def harms(
    plan: ShopPlan,
    schedules: tuple[Schedule, Schedule],
    measures: tuple[Mapping[str, Number], Mapping[str, Number]],
    changes: list[Change],
) -> tuple[str, ...]:
    """Orders that become late or later, the worst first, and then the objective's other measures.
    Where orders have due dates, only those of its first term count."""
    jobs = {c.item.job for c in changes if isinstance(c.item, Key) and c.item.job in plan.jobs}
    late = [words for _, words in sorted(_lateness(plan, *schedules, jobs), reverse=True)]
    if (more := len(late) - _MOST_ORDERS) > 1:
        late[_MOST_ORDERS:] = [f"{more} more orders become late or later."]
    was, now = measures
    worse = {name: now[name] - was.get(name, 0) for name in plan.objective.terms[0] if name in now}
    worse |= {
        name: now[name] - was.get(name, 0) for name in _COSTS if name in plan.objective.measures
    }
    length = partial(plan.clock.show_duration, days=True)
    rises = [
        f"{name} by {plain(step) if name in _COSTS else length(round(step))}"
        for name, step in worse.items()
        if step > 0 and name in (*_TIMES, *_COSTS)
    ]
    return (*late, *([f"It raises {listed(rises)}."] if rises else []))


def _lateness(
    plan: ShopPlan, old: Schedule, new: Schedule, jobs: set[str]
) -> Iterator[tuple[tuple[bool, int], str]]:
    orders = {plan.jobs[job]._order: [plan.jobs[job]] for job in jobs}
    if any(lots[0].order for lots in orders.values()):
        for job in plan.jobs.values():
            orders.get(job._order, []).append(job)
    length = partial(plan.clock.show_duration, days=True)
    for name, lots in orders.items():
        keys = [operation.key for lot in lots for operation in lot.operations]
        was, now = (
            max((s.work[key][-1].end for key in keys if key in s.work), default=0)
            for s in (old, new)
        )
        if (due := lots[0].due) is not None and now > max(was, due):
            if was <= due:
                yield (True, now - due), f"{name} becomes {length(now - due)} late."
            else:
                words = f"{name}, already late, ends another {length(now - was)} later."
                yield (False, now - was), words
