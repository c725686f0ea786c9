"""Replanning calmly: the best schedule when each operation that moves has a price.

A search that pays for each move changes a few jobs at a time, and so never finds the gains that
take a new order of work. A free search does, and most of what it moves can then be put back at no
loss. So the search with the price runs twice: from the nearest schedule, and from a free one.
"""

import time
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import replace
from threading import Event

from ..._objective import Number, Objective
from ..._problems import InputError
from ..._progress import report_progress
from ..._solving.result import Result
from ..._solving.solving import Solving
from ..._study import Study
from .._answers.searching import best_of, improved, stands, with_old_crews
from .._plan import Repair, ShopPlan
from .._roster import Rostered
from .._schedule import Schedule
from .freezing import released
from .proposals import Proposals

_FREE_SHARE, _LEAST_SECONDS_FOR_FREE = 0.6, 3
_SECONDS_PER_OPERATION = 0.03
"""A small plan needs no more than this of the search with a price."""
_LOOK_SECONDS = 0.05


def replanned(today: Study, yesterday: Schedule, price: Number, seconds: float) -> Study:
    """`today` still has yesterday's schedule, whatever that breaks now. Raises InputError."""
    report_progress(0.1, "Fitting the changes in")
    today, repairs = _repaired(today)
    plan: ShopPlan = today.plan
    first, *later = plan.objective.terms
    objective = Objective(({**first, "changes": price}, *later))
    priced = replace(plan, objective=objective, baseline=stands(plan, yesterday))
    began, starts = time.monotonic(), list(filter(None, [best_of(priced, repairs)]))

    def report() -> None:
        report_progress(0.1 + 0.9 * min(1.0, (time.monotonic() - began) / seconds), "Replanning")

    if seconds >= _LEAST_SECONDS_FOR_FREE or not starts:
        free = _solved(today, _FREE_SHARE * seconds if starts else seconds, report)
        if not (starts or free.solved):
            why = (free.problems or today.problems)[:5]
            raise InputError("No valid schedule was found for today, so nothing was changed.", *why)
        if (found := best_of(plan, [*starts, free.study.schedule])) and found not in starts:
            starts.append(found)
    left = max(began + seconds - time.monotonic(), (1 - _FREE_SHARE) * seconds / 2)
    left = min(left, _SECONDS_PER_OPERATION * len(plan.operations))
    best = best_of(priced, [*starts, *_improved(priced, starts, left, report)])
    return today.with_schedule(with_old_crews(plan, yesterday, best or starts[0]))


def _repaired(study: Study) -> tuple[Study, list[Schedule | None]]:
    """The study with its frozen period settled, and the schedules to start from: one in which the
    queues may have slid, and one with as few moves as possible. Either may still have conflicts."""
    if study.valid:
        return study, [study.schedule]
    plan: ShopPlan = study.plan
    proposal = released(study) if plan.frozen_until > plan.now else Proposals(study).repair()
    settled = study if proposal.refusal else study.accept(proposal)
    calm = Proposals(replace(study, plan=settled.plan)).repair(Repair.FEWEST_MOVES)
    return settled, [settled.schedule, calm.schedule]


def _solved(study: Study, seconds: float, report: Callable[[], None]) -> Result:
    solving = Solving(study, time_limit=seconds)
    try:
        while not solving.finished:
            report()
            time.sleep(_LOOK_SECONDS)
    finally:
        solving.stop()
    return solving.result


def _improved(
    plan: ShopPlan, starts: Sequence[Schedule], seconds: float, report: Callable[[], None]
) -> list[Schedule]:
    """Side by side, and in this process: another would take a third of the time to get going.
    Each keeps its roster."""
    cancelled = Event()

    def improve(start: Schedule) -> Schedule:
        rostered = Rostered(plan, start.roster)
        found = improved(
            rostered.plan, rostered.inward(start), seconds, is_cancelled=cancelled.is_set
        )
        return rostered.outward(found)

    with ThreadPoolExecutor(len(starts)) as pool:
        searches = [pool.submit(improve, start) for start in starts]
        try:
            while wait(searches, _LOOK_SECONDS).not_done:
                report()
        finally:
            cancelled.set()
    return [search.result() for search in searches]
