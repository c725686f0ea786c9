"""Lowering links, overlap and the order of jobs to arcs.

An arc out of a point that has passed becomes a limit on the later task.
"""

from collections import defaultdict
from functools import cache, partial

from .._own.stated import Wait
from .._plan import Job, Key, Link, LinkType, ShopPlan
from .core import Core
from .records import END, JOB_ORDER, NEVER, NONE, OVERLAP, SENT, START, Arc

_POINTS = {
    LinkType.FS: (END, START),
    LinkType.SS: (START, START),
    LinkType.FF: (END, END),
    LinkType.SF: (START, END),
}


def add_arcs(core: Core) -> None:
    plan, shop = core.plan, core.shop
    before: list[list[Arc]] = [[] for _ in shop.tasks]
    after: list[list[Arc]] = [[] for _ in shop.tasks]
    last_steps = cache(partial(_last_steps, plan))
    stated: dict[Key, list[Wait]] = defaultdict(list)
    for wait in plan._own.each(Wait):
        stated[wait.after].append(wait)
    overlapping = _overlapping(core)
    for index, key in enumerate(core.keys):
        if key in plan.progress:
            continue
        links = plan.operations[key].after
        arcs = [(link.before, arc) for link in links for arc in _arcs_of(link, index, overlapping)]
        if key in stated:
            arcs += [(wait.before, _stated(wait, index)) for wait in stated[key]]
        job = plan.jobs.get(key.job)
        if job and job.after and not any(_holds_back(plan, link) for link in links):
            steps = (step for name in job.after for step in last_steps(name))
            arcs += [(step, _after_job(job, index)) for step in steps]
        for earlier, arc in arcs:
            arc.before = core.tasks.get(earlier, NONE)
            if arc.before == NONE or (arc.leaves == START and earlier in plan.progress):
                _add_limit(core, earlier, arc)
            else:
                before[index].append(arc)
                after[arc.before].append(arc)
    for task, into, out_of in zip(shop.tasks, before, after, strict=True):
        task.first_before = len(shop.arcs)
        task.last_before = task.first_after = task.first_before + len(into)
        task.last_after = task.first_after + len(out_of)
        shop.arcs.extend(into + out_of)


def _arcs_of(link: Link, task: int, overlapping: set[Key]) -> tuple[Arc, ...]:
    most = NEVER if link.max_wait is None else link.max_wait
    arc = Arc(NONE, task, link.min_wait, most, *_POINTS[link.type], link.min_days)
    if arc.leaves == END and arc.reaches == START:
        arc.unblocks = 1
        if link.before in overlapping:
            arc.leaves = SENT
            return Arc(NONE, task, link.min_wait, NEVER, END, END, link.min_days, OVERLAP), arc
    return (arc,)


def _overlapping(core: Core) -> set[Key]:
    """The tasks that have a send-ahead lot in any mode."""
    operations = core.plan.operations
    shared = {id(operation.modes): operation.modes for operation in operations.values()}
    found = {at for at, modes in shared.items() if any(m.overlap is not None for m in modes)}
    return {key for key in core.keys if id(operations[key].modes) in found} if found else set()


def _after_job(job: Job, task: int) -> Arc:
    return Arc(NONE, task, job.lag, days=job.lag_days, rule=JOB_ORDER)


def _stated(wait: Wait, task: int) -> Arc:
    return Arc(NONE, task, wait.least, NEVER if wait.most is None else wait.most)


def _holds_back(plan: ShopPlan, link: Link) -> bool:
    """Whether a step starts no sooner than the one before it, which has yet to."""
    is_to_start = link.type in (LinkType.FS, LinkType.SS)
    return is_to_start and link.min_wait >= 0 and link.before not in plan.progress


def _last_steps(plan: ShopPlan, job: str) -> list[Key]:
    """Those that may be the last of a job to end."""
    operations = plan.jobs[job].operations
    outlasted = {
        link.before
        for operation in operations
        if operation.key not in plan.progress
        for link in operation.after
        if link.type in (LinkType.FS, LinkType.FF) and link.min_wait >= 0
    }
    return [operation.key for operation in operations if operation.key not in outlasted]


def _add_limit(core: Core, earlier: Key, arc: Arc) -> None:
    task, progress = core.shop.tasks[arc.after], core.plan.progress.get(earlier)
    if progress is None:  # it has no mode left, so there is no schedule
        return
    point = progress.started if arc.leaves == START else progress.finished or 0
    time = core.plan.days_later(point, arc.days) + arc.min_wait
    if arc.reaches == END:
        task.earliest_end = max(task.earliest_end, time)
    else:
        task.release = max(task.release, time)
        task.latest = min(task.latest, point + arc.max_wait)
