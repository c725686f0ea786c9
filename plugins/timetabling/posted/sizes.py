"""How large the model's numbers get, told without building it."""

from collections.abc import Iterable, Mapping
from math import lcm

from ganttry.engine import Number
from ganttry.engine.shop import ShopPlan
from ganttry.engine.toolkit import EXACT_UP_TO


def horizon_of(plan: ShopPlan) -> int:
    """The end of the last shift. Work that needs nobody may come after it, and after any date."""
    options = (option for worker in plan.workers.values() for option in worker.options)
    last = max(option.hours.stretches[0][1] for option in options)
    operations = plan.operations.values()
    free = [max(m.work for m in o.modes) for o in operations if not all(m.skills for m in o.modes)]
    if not free:
        return last
    dates = [last, *(job.release for job in plan.jobs.values()), plan.now]
    dates += [pin.start or 0 for pin in plan.pins.values()]
    calendars = [machine.calendar for machine in plan.machines.values()]
    dates += [end for calendar in calendars for _, end in (*calendar.absences, *calendar.stretches)]
    waits = sum(link.min_wait for operation in operations for link in operation.after)
    return max(dates) + sum(free) + waits + sum(job.lag for job in plan.jobs.values())


def scale_of(plan: ShopPlan, term: Mapping[str, Number]) -> int:
    """A factor that makes every value of the term whole."""
    weights = (job.weight for job in plan.jobs.values())
    return _denominator(term.values()) * _denominator((*_costs(plan), *weights))


def is_countable(plan: ShopPlan) -> bool:
    """Whether every term stays within the whole numbers that CP-SAT's bounds can express."""
    jobs = plan.jobs.values()
    longest = horizon_of(plan) - min([0, *(job.due or 0 for job in jobs)])
    most = sum(_costs(plan)) + (1 + sum(job.weight for job in jobs)) * longest
    terms = plan.objective.terms
    return all(most * sum(t.values()) * scale_of(plan, t) < EXACT_UP_TO for t in terms)


def _costs(plan: ShopPlan) -> list[Number]:
    return [option.cost for worker in plan.workers.values() for option in worker.options]


def _denominator(numbers: Iterable[Number]) -> int:
    return lcm(*{number.denominator for number in numbers})
