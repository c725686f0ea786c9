"""The measures of a schedule. A job that is missing from it counts for nothing."""

from collections.abc import Callable, Iterable, Mapping
from fractions import Fraction

from ..._objective import Number, exact
from .._plan import Job, Pin, ShopPlan
from .._roster import labour_cost
from .._schedule import Activity, Schedule
from .audit import Audit
from .batches import check_batches
from .costs import costs_of, energy_cost, machine_cost
from .machines import check_machines
from .own_rules import own_measures, stated_cost
from .setups import check_setups
from .work import check_work


def job_ends(plan: ShopPlan, schedule: Schedule) -> dict[str, int]:
    """Each lot has its own."""
    ends: dict[str, int] = {}
    for key, pieces in schedule._work.items():
        job, end = key.job, pieces[-1].end
        if (job not in ends or end > ends[job]) and job in plan.jobs and key in plan.operations:
            ends[job] = end
    return ends


def order_ends(plan: ShopPlan, schedule: Schedule) -> dict[str, int]:
    """Like `job_ends`, but of an order's lots there is only the one that ends last."""
    ends, last = job_ends(plan, schedule), {}
    for name in sorted(ends, key=ends.__getitem__):
        last[plan.jobs[name]._order] = name
    return {name: end for name, end in ends.items() if last[plan.jobs[name]._order] == name}


def lateness(plan: ShopPlan, ends: dict[str, int]) -> dict[str, int]:
    """By how much each late job is late."""
    dues = ((name, end, plan.jobs[name].due) for name, end in ends.items())
    return {name: end - due for name, end, due in dues if due is not None and end > due}


def audited(plan: ShopPlan, schedule: Schedule) -> Audit:
    """With every operation, batch, setup and machine judged, which tells what each one is."""
    audit = Audit(plan, schedule)
    for rule in (check_work, check_batches, check_setups, check_machines):
        rule(audit)
    return audit


def measures(plan: ShopPlan, schedule: Schedule, audit: Audit | None = None) -> dict[str, Number]:
    """The first six always, a cost if anything has that price, and the rest if they count."""
    ends, wanted = order_ends(plan, schedule), plan.objective.measures | costs_of(plan)
    late = lateness(plan, ends)
    values: dict[str, Number] = {
        "makespan": max([0, *ends.values()]),
        "tardiness": _weighted(plan, late),
        "late jobs": len(late),
        "completion": _weighted(plan, ends),
        "labour cost": exact(Fraction(labour_cost(plan, schedule.roster))),
        "changeover": sum(
            piece.end - piece.start
            for piece in schedule.pieces
            if piece.activity is Activity.CHANGEOVER and piece.end > plan.now
        ),
    }
    if "changes" in wanted:
        stands = {
            key: Pin(first.start, first.machine) for key, (first, *_) in schedule.work.items()
        }
        values["changes"] = sum(stands.get(key) != was for key, was in plan.baseline.items())
    jobs = [(plan.jobs[name], end) for name, end in ends.items()]
    of_audit: dict[str, Callable[[Audit], Number]] = {
        "flow time": lambda audit: _flow_time(audit, jobs),
        "changeover cost": lambda audit: audit.changeover_cost,
        "machine cost": machine_cost,
        "energy cost": energy_cost,
    }
    if "earliness" in wanted:
        early = (
            job.early_weight * max(0, job.due - end) for job, end in jobs if job.due is not None
        )
        values["earliness"] = exact(Fraction(sum(early)))
    for name in filter(wanted.__contains__, of_audit):
        audit = audit or audited(plan, schedule)
        values[name] = exact(Fraction(of_audit[name](audit) + stated_cost(audit, name)))
    if plan._own.measures:
        values |= own_measures(audit or Audit(plan, schedule))
    return values


def _flow_time(audit: Audit, ends: Iterable[tuple[Job, int]]) -> int:
    starts: dict[str, int] = {}
    for key, work in audit.work.items():
        if job := audit.plan.jobs.get(key.job):
            start = audit.first_start(work)
            starts[job._order] = min(start, starts.get(job._order, start))
    return sum(end - starts[job._order] for job, end in ends)


def _weighted(plan: ShopPlan, times: Mapping[str, int]) -> Number:
    return exact(Fraction(sum(plan.jobs[name].weight * time for name, time in times.items())))
