"""Replanning calmly: the best schedule when each operation that moves has a price.

A search that pays for each move changes a few jobs at a time, and so never finds the gains that
take a new order of work. A free search does, and most of what it moves can then be put back at no
loss. So the search with the price runs twice: from the nearest schedule, and from a free one.
"""

import time
from collections.abc import Sequence
from dataclasses import replace

from ..._objective import Number, Objective
from ..._problems import InputError
from ..._progress import report_progress
from ..._solving.result import Result
from ..._solving.solving import Solving, cores
from ..._study import Study
from .._answers.searching import best_of, stands, with_old_crews
from .._plan import Repair, ShopPlan
from .._schedule import Schedule
from .freezing import released
from .proposals import Proposals

_FREE_SHARE, _LEAST_SECONDS_FOR_FREE = 0.5, 4


def replanned(today: Study, yesterday: Schedule, price: Number, seconds: float) -> Study:
    """`today` still has yesterday's schedule, whatever that breaks now. Raises InputError."""
    report_progress(0.1, "Fitting the changes in")
    today, starts = _repaired(today)
    plan: ShopPlan = today.plan
    first, *later = plan.objective.terms
    objective = Objective(({**first, "changes": price}, *later))
    priced = replace(plan, objective=objective, baseline=stands(plan, yesterday))
    clock, nearest, free = _Clock(seconds), best_of(priced, starts), None
    if seconds >= _LEAST_SECONDS_FOR_FREE and price:
        (result,) = clock.solved([today], _FREE_SHARE)
        free = best_of(plan, [nearest, result.study.schedule])
    starts = [nearest] if free is None or free is nearest else [*filter(None, [nearest]), free]
    studies = [today.with_schedule(start or today.schedule) for start in starts]
    results = clock.solved([replace(each, plan=priced) if price else each for each in studies], 1)
    if found := best_of(priced, [*starts, *(each.study.schedule for each in results)]):
        return today.with_schedule(with_old_crews(plan, yesterday, found))
    why = results[0].problems or today.problems
    raise InputError("No valid schedule was found for today, so nothing was changed.", *why[:5])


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


class _Clock:
    """Shares out the seconds, and tells how many have gone."""

    def __init__(self, seconds: float) -> None:
        self._began, self._seconds = time.monotonic(), seconds

    def solved(self, studies: Sequence[Study], until: float) -> list[Result]:
        """Side by side, until that share of the time has gone."""
        left = max(until - self._gone, 0.1) * self._seconds
        threads, solves = max(1, cores() // len(studies)), list[Solving]()
        try:
            solves += (Solving(each, time_limit=left, threads=threads) for each in studies)
            while not all(each.finished for each in solves):
                report_progress(0.1 + 0.9 * min(1.0, self._gone), "Replanning")
                time.sleep(0.05)
        finally:
            for each in solves:
                each.stop()
        return [each.result for each in solves]

    @property
    def _gone(self) -> float:
        return (time.monotonic() - self._began) / self._seconds
