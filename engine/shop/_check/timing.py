"""Rules about when work happens: order, waits, windows and pins. The past is not judged."""

from ..._problems import Problem
from .._plan import Job, Link
from .audit import Audit, Work


def check_jobs(audit: Audit) -> None:
    plan = audit.plan
    for job in plan.jobs.values():
        ends = [work for name in job.after for work in _scheduled(audit, plan.jobs[name])]
        last = max(ends, key=lambda work: work.end, default=None)
        for operation in job.operations:
            work = audit.work.get(operation.key)
            if work is None:
                continue
            if job.deadline is not None and work.end > job.deadline and work.pieces:
                late = f"ends at {audit.show(work.end)}, after its deadline"
                audit.report(f"{work.key} {late}, {audit.show(job.deadline)}.", work.key)
            if work.key not in plan.progress:
                _check_start(audit, job, work, last)
                for link in operation.after:
                    _check_link(audit, link, work)


def check_horizon(audit: Audit) -> None:
    clock = audit.plan.clock
    last = max(audit.work.values(), key=lambda work: work.end, default=None)
    if last and last.end > clock.horizon:
        limit = clock.cell(clock.horizon)
        text = f"{last.key} ends after {limit}, the limit of every plan."
        audit.problems.append(Problem(text, items=(last.key,), past_horizon=True))


def check_maintenance(audit: Audit) -> None:
    for task in audit.plan.maintenance.values():
        work = audit.work.get(task.operation.key)
        if work is None or work.key in audit.plan.progress:
            continue
        _check_now(audit, work)
        if work.start < task.earliest:
            _report_start(audit, work, f"before its earliest start, {audit.show(task.earliest)}")
        if task.latest is not None and work.start > task.latest:
            _report_start(audit, work, f"after its latest start, {audit.show(task.latest)}")


def check_pins(audit: Audit) -> None:
    for key, pin in audit.plan.pins.items():
        work = audit.work.get(key)
        if work is None or key in audit.plan.progress:
            continue
        if pin.start is not None and work.start != pin.start:
            _report_start(audit, work, f"but is pinned to {audit.show(pin.start)}")
        if pin.machine is not None and work.machine != pin.machine:
            audit.report(f"{key} is on {work.machine}, but is pinned to {pin.machine}.", key)


def _scheduled(audit: Audit, job: Job) -> list[Work]:
    return [audit.work[op.key] for op in job.operations if op.key in audit.work]


def _check_start(audit: Audit, job: Job, work: Work, last_before: Work | None) -> None:
    _check_now(audit, work)
    if audit.plan.now <= work.start < job.release:
        _report_start(audit, work, f"before its release, {audit.show(job.release)}")
    if last_before and work.start < last_before.end + job.lag:
        lag = f"less than {audit.length(job.lag)} after" if job.lag else "before"
        ending = f"{last_before.key.job} ends at {audit.show(last_before.end)}"
        _report_start(audit, work, f"{lag} {ending}", last_before)


def _check_now(audit: Audit, work: Work) -> None:
    if work.start < audit.plan.now:
        limit = f"now, {audit.show(audit.plan.now)}" if audit.plan.now else "the plan does"
        _report_start(audit, work, f"before {limit}")


def _check_link(audit: Audit, link: Link, work: Work) -> None:
    before = audit.work.get(link.before)
    if before is None:
        return
    wait = work.start - before.end
    if wait < 0:
        fault = "before"
    elif wait < link.min_wait:
        fault = f"less than its min wait of {audit.length(link.min_wait)} after"
    elif link.max_wait is not None and wait > link.max_wait:
        fault = f"more than its max wait of {audit.length(link.max_wait)} after"
    else:
        return
    _report_start(audit, work, f"{fault} {before.key} ends at {audit.show(before.end)}", before)


def _report_start(audit: Audit, work: Work, fault: str, *others: Work) -> None:
    text = f"{work.key} starts at {audit.show(work.start)}, {fault}."
    audit.report(text, work.key, *(other.key for other in others))
