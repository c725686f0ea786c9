"""Rules about the options that a roster takes."""

from collections import defaultdict
from itertools import combinations

from .._calendar import WEEK
from .._plan import Option, Worker
from .._roster import option_of
from .._schedule import Duty
from .audit import Audit


def check_roster(audit: Audit) -> None:
    plan = audit.plan
    taken: dict[str, list[tuple[Duty, Option]]] = defaultdict(list)
    for duty in audit.schedule.roster:
        if option := option_of(plan, duty):
            taken[duty.worker].append((duty, option))
            _check_post(audit, duty)
        else:
            audit.report(f"The roster has {duty}, which Options does not offer.", duty)
    for worker in plan.workers.values():
        _check_worker(audit, worker, taken[worker.name])


def _check_post(audit: Audit, duty: Duty) -> None:
    plan = audit.plan
    if duty.skill and duty.skill not in plan.workers[duty.worker].skills:
        audit.report(f"The roster has {duty}, a skill that {duty.worker} lacks.", duty)
    if duty.machine and duty.machine not in plan.machines:
        audit.report(f"The roster has {duty}, but there is no such machine.", duty)


def _check_worker(audit: Audit, worker: Worker, taken: list[tuple[Duty, Option]]) -> None:
    plan, duties = audit.plan, [duty for duty, _ in taken]
    if plan.one_option and worker.options and len(taken) != 1:
        audit.report(f"{worker.name} takes {len(taken)} options, and must take one.", *duties)
    for option in worker.options:
        if option.pinned and all(option != other for _, other in taken):
            audit.report(f"{worker.name} is pinned to {option.shift}, and does not take it.")
    for (first, one), (second, other) in combinations(taken, 2):
        both = f"{worker.name} takes {one.shift} and {other.shift}"
        rest = _rest_between(one, other)
        if one.shift == other.shift or (rest is not None and rest < 0):
            audit.report(f"{both}, which overlap.", first, second)
        elif rest is not None and rest < plan.rest:
            needs = f"but needs {audit.length(plan.rest)}"
            audit.report(f"{both} with {audit.length(rest)} of rest, {needs}.", first, second)


def _rest_between(one: Option, other: Option) -> int | None:
    until = 2 * WEEK + max([0, *(end for o in (one, other) for _, end in o.hours.stretches)])
    ours, theirs = (option.hours.windows(-WEEK, until) for option in (one, other))
    return min((max(a, c) - min(b, d) for a, b in ours for c, d in theirs), default=None)
