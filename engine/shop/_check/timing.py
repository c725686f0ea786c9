"""Rules about when work happens: order, waits, windows and pins. The past is not judged."""

import math

from ..._problems import Problem
from .._plan import Job, Link, LinkType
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
            elif not audit.is_under_way(work.key):
                _check_now(audit, work)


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
        if work is None or audit.is_under_way(work.key):
            continue
        _check_now(audit, work)
        if work.key in audit.plan.progress:
            continue
        if work.start < task.earliest:
            _report_start(audit, work, f"before its earliest start, {audit.show(task.earliest)}")
        if task.latest is not None and work.start > task.latest:
            _report_start(audit, work, f"after its latest start, {audit.show(task.latest)}")


def check_pins(audit: Audit) -> None:
    for key, pin in audit.plan.pins.items():
        work = audit.work.get(key)
        if work is None or audit.is_under_way(key):
            continue
        held = "frozen" if pin.frozen else "pinned"
        if pin.start is not None and work.start != pin.start:
            at = f"{held} {'at' if pin.frozen else 'to'} {audit.show(pin.start)}"
            audit.report(f"{key} starts at {audit.show(work.start)}, but is {at}.", key)
        if pin.machine is not None and work.machine != pin.machine:
            on = f"{held} {'on' if pin.frozen else 'to'} {pin.machine}"
            audit.report(f"{key} is on {work.machine}, but is {on}.", key)


def _scheduled(audit: Audit, job: Job) -> list[Work]:
    return [audit.work[op.key] for op in job.operations if op.key in audit.work]


def _check_start(audit: Audit, job: Job, work: Work, last_before: Work | None) -> None:
    _check_now(audit, work)
    start = audit.start_ahead(work)
    if audit.plan.now <= start < job.release:
        _report_start(audit, work, f"before its release, {audit.show(job.release)}")
    if last_before and start < audit.plan.days_later(last_before.end, job.lag_days) + job.lag:
        wait = _wait_in_words(audit, job.lag, job.lag_days)
        lag = f"less than {wait} after" if job.lag or job.lag_days else "before"
        ending = f"{last_before.key.job} ends at {audit.show(last_before.end)}"
        _report_start(audit, work, f"{lag} {ending}", last_before)


def _check_now(audit: Audit, work: Work) -> None:
    plan, start = audit.plan, audit.start_ahead(work)
    if start < plan.now:
        limit = f"now, {audit.show(plan.now)}" if plan.now else "the plan does"
        _report_start(audit, work, f"before {limit}")
    elif start < plan.frozen_until and not audit.is_fixed(work.key):
        until = audit.show(plan.frozen_until)
        _report_start(audit, work, f"in the period that is frozen until {until}")


def _check_link(audit: Audit, link: Link, work: Work) -> None:
    before = audit.work.get(link.before)
    if before is None:
        return
    start = audit.start_ahead(work)
    if link.type is not LinkType.FS:
        begun = audit.plan.progress.get(before.key)
        event = "ends" if link.type is LinkType.FF else "starts"
        since = before.end if event == "ends" else begun.started if begun else before.start
        if (start if link.type is LinkType.SS else work.end) < _earliest(audit, link, since):
            _report_link(audit, link, work, event, since)
        return
    if before.mode and before.mode.overlap:
        _check_overlap(audit, link, before, work)
    elif start < _earliest(audit, link, before.end):
        _report_link(audit, link, work, "ends", before.end)
    if link.max_wait is not None and start - before.end > link.max_wait:
        fault = f"more than its max wait of {audit.length(link.max_wait)} after"
        _report_start(audit, work, f"{fault} {before.key} ends at {audit.show(before.end)}", before)


def _check_overlap(audit: Audit, link: Link, before: Work, work: Work) -> None:
    assert before.mode and before.mode.overlap
    share, left = before.mode.overlap, before.mode._send_ahead
    for piece in before.pieces if left else ():
        if left <= piece.end - piece.start:
            if audit.start_ahead(work) < _earliest(audit, link, ready := piece.start + left):
                _report_link(audit, link, work, "has its first lot ready", ready)
            break
        left -= piece.end - piece.start
    last_lot = math.ceil(share * work.mode.work) if work.mode else 0
    if work.end < (end := _earliest(audit, link, before.end) + last_lot):
        text = f"{work.key} ends at {audit.show(work.end)}, but cannot be through with the last lot"
        audit.report(f"{text} of {before.key} before {audit.show(end)}.", work.key, before.key)


def _earliest(audit: Audit, link: Link, since: int) -> int:
    return (audit.plan.days_later(since, link.min_days) if link.min_days else since) + link.min_wait


def _report_link(audit: Audit, link: Link, work: Work, event: str, since: int) -> None:
    is_end = link.type in (LinkType.FF, LinkType.SF)
    time = work.end if is_end else audit.start_ahead(work)
    if link.min_wait < 0 and not link.min_days:
        fault = f"more than {audit.length(-link.min_wait)} before"
    elif time >= since and (link.min_wait or link.min_days):
        wait = _wait_in_words(audit, link.min_wait, link.min_days)
        fault = f"less than its {'min wait' if link.type is LinkType.FS else 'lag'} of {wait} after"
    else:
        fault = "before"
    verb = "ends" if is_end else "starts"
    then = f"{link.before} {event} at {audit.show(since)}"
    audit.report(f"{work.key} {verb} at {audit.show(time)}, {fault} {then}.", work.key, link.before)


def _wait_in_words(audit: Audit, ticks: int, days: int) -> str:
    parts = [f"{days} working day{'s' * (days > 1)}"] if days else []
    return " and ".join([*parts, audit.length(ticks)] if ticks else parts)


def _report_start(audit: Audit, work: Work, fault: str, *others: Work) -> None:
    text = f"{work.key} starts at {audit.show(audit.start_ahead(work))}, {fault}."
    audit.report(text, work.key, *(other.key for other in others))
