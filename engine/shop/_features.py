"""What a shop plan asks of a solver, derived from its content and never from its file format."""

from collections.abc import Iterator
from itertools import pairwise

from ._plan import Interrupt, Job, Machine, Mode, ShopPlan, Staffing, Worker
from ._rules import RULES, rule_features
from ._rules.own import unlisted_features

FEATURES = {
    "alternatives": "a choice of machines",
    "releases": "release dates",
    "deadlines": "deadlines",
    "parallel steps": "routes that branch",
    "no machine": "steps without a machine",
    "min waits": "minimum waits",
    "max waits": "maximum waits",
    "job order": "jobs that follow other jobs",
    "calendars": "shifts and absences",
    "pauses": "work that pauses over breaks",
    "splitting": "work that may be split at will",
    "handover crews": "crews that hand over",
    "dedicated crews": "dedicated crews",
    "posted crews": "crews posted at machines",
    "options": "a choice of shifts",
    "one option": "one option for each worker",
    "rest": "rest between shifts",
    "pinned options": "pinned shifts",
    "unmanned": "unmanned work",
    "pools": "pools",
    "profiles": "usage profiles",
    "budgets": "budgets",
    "holds": "fixtures held through a job",
    "changeovers": "changeovers",
    "maintenance": "maintenance",
    "pins": "pins",
    "progress": "progress",
    "priorities": "several objectives in order of priority",
    "makespan": "the objective makespan",
    "tardiness": "the objective tardiness",
    "late jobs": "the objective late jobs",
    "completion": "the objective completion",
    "changeover": "the objective changeover",
    "labour cost": "the objective labour cost",
    "changes": "a price on changes",
}
"""Each feature's name, and its words in a sentence. Solvers claim all of these at once, so the list
never grows: a new feature goes into `RULES`."""


def features(plan: ShopPlan) -> dict[str, str]:
    """The features that the plan has."""
    resources: list[Machine | Worker] = [*plan.machines.values(), *plan.workers.values()]
    calendars = any(not resource.calendar.unbroken for resource in resources)
    is_posted = plan.staffing is Staffing.POSTED
    staffing = Staffing.HANDOVER if is_posted and not plan.has_options else plan.staffing
    present = {
        "calendars": calendars,
        "changeovers": any(machine.changeovers for machine in plan.machines.values()),
        "maintenance": bool(plan.maintenance),
        "pins": bool(plan.pins),
        "progress": bool(plan.progress),
        "options": plan.has_options,
        "one option": plan.has_options and plan.one_option,
        "rest": plan.has_options and plan.rest > 0,
        "pinned options": any(o.pinned for w in plan.workers.values() for o in w.options),
        "deadlines": plan.makespan_slack > 0,
        "priorities": len(plan.objective.terms) > 1,
    }
    found = {name for name, is_present in present.items() if is_present} | plan.objective.measures
    for job in plan.jobs.values():
        found.update(_of_job(job, plan.now))
    shared = {id(o.modes): o.modes for o in plan.operations.values()}
    modes = [mode for some in shared.values() for mode in some]
    for mode in modes:
        found.update(_of_mode(mode, staffing, calendars))
    found.update(rule_features(plan, modes))
    listed = {name: words for name, words in (FEATURES | RULES).items() if name in found}
    return listed | unlisted_features(plan)


def _of_job(job: Job, now: int) -> list[str]:
    links = [link for operation in job.operations for link in operation.after]
    present = {
        "alternatives": any(len(operation.modes) > 1 for operation in job.operations),
        "releases": max(job.release, now) > 0,
        "deadlines": job.deadline is not None,
        "job order": bool(job.after),
        "holds": bool(job.holds),
        "min waits": any(link.min_wait for link in links),
        "max waits": any(link.max_wait is not None for link in links),
        "parallel steps": any(
            [link.before for link in second.after] != [first.key]
            for first, second in pairwise(job.operations)
        ),
    }
    return [name for name, is_present in present.items() if is_present]


def _of_mode(mode: Mode, staffing: Staffing, calendars: bool) -> Iterator[str]:
    if mode.machine is None:
        yield "no machine"
    if mode.interrupt is Interrupt.ANY:
        yield "splitting"
    if mode.interrupt is Interrupt.BREAKS and (calendars or mode.unmanned_start):
        yield "pauses"
    if mode.skills:
        yield f"{staffing} crews"
        if mode.unmanned_start or mode.unmanned_end:
            yield "unmanned"
    if mode.spends:
        yield "budgets"
    if mode.uses:
        yield "pools"
        if any(usage.end - usage.start < mode.work for usage in mode.uses):
            yield "profiles"
