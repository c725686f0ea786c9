"""How large a plan's model and its numbers would be, told without building it."""

from collections import Counter
from functools import cache

from ganttry.engine.shop import Interrupt, Mode, ShopPlan
from ganttry.engine.toolkit import EXACT_UP_TO

from ...scoring import denominator
from ..hours import calendars_for
from ..phases import Needs, allowed_modes, phases

LARGEST = 20_000
"""Beyond this size, building and presolving the model take longer than a planner waits."""
_ARCS_PER_INTERVAL = 4


def size(plan: ShopPlan, known_until: int) -> int:
    """About the number of intervals. Counting stops once it is past `LARGEST`."""

    @cache
    def periods(machine: str | None, skills: Needs) -> int:
        relevant = calendars_for(plan, machine, skills)
        return 1 + len({gap[0] for c in relevant for gap in c.gaps(plan.now, known_until)})

    def intervals(mode: Mode) -> int:
        if mode.interrupt is Interrupt.ANY:
            return mode.work
        if mode.interrupt is Interrupt.NO:
            return len(phases(mode))
        return sum(periods(mode.machine, phase.skills) for phase in phases(mode))

    total = 0
    stays: Counter[str] = Counter()
    for key in plan.operations:
        for mode in allowed_modes(plan, key):
            total += intervals(mode)
            if mode.machine and plan.machines[mode.machine].changeovers:
                stays[mode.machine] += mode.work if mode.interrupt is Interrupt.ANY else 1
        if total > LARGEST:
            break
    return total + sum(count**2 for count in stays.values()) // _ARCS_PER_INTERVAL


def is_countable(plan: ShopPlan, end: int) -> bool:
    """Whether, with all work done by `end`, CP-SAT's bounds can express every term."""
    dues = [job.due or 0 for job in plan.jobs.values()]
    weight = len(plan.operations) + sum(job.weight for job in plan.jobs.values())
    most = weight * (end - min([0, *dues]))
    terms = plan.objective.terms
    return all(most * sum(t.values()) * denominator(plan, t) < EXACT_UP_TO for t in terms)
