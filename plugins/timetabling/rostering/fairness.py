"""Each worker's fair share of a shift, or of the weekends."""

from collections.abc import Mapping
from math import ceil, floor
from typing import NamedTuple

from .plan import RosterPlan, Share, Worker

_TOLERANCE = 1e-6


class _Claim(NamedTuple):
    size: float
    past: int
    """Those worked in the history."""
    least: int
    most: int

    def at(self, rate: float) -> float:
        return min(self.most, max(self.least, rate * self.size - self.past))


def shares(plan: RosterPlan, shared: str | None, weight: int) -> dict[str, Share]:
    """By worker, for a shift or, with None, for weekends.

    What the cover wants is split by the size of the contracts, with history counting as work
    done. What someone's limits keep them from taking goes to the others. Someone whose contract
    is for hours of this shift alone takes a part of it, but is not held to a share.
    """
    sizes = _sizes(plan)
    claims = {name: _claim(plan, w, shared, sizes[name]) for name, w in plan.workers.items()}
    claims = {name: claim for name, claim in claims.items() if claim.most and claim.size}
    wanted = _wanted(plan, shared)
    low, high = 0.0, max(((c.most + c.past) / c.size for c in claims.values()), default=0.0)
    for _ in range(60):
        rate = (low + high) / 2
        is_short = sum(claim.at(rate) for claim in claims.values()) < wanted
        low, high = (rate, high) if is_short else (low, rate)
    exact = {name: claim.at(high) for name, claim in claims.items() if not claim.least}
    return {
        name: Share(floor(share + _TOLERANCE), ceil(share - _TOLERANCE), weight)
        for name, share in exact.items()
    }


def _wanted(plan: RosterPlan, shared: str | None) -> int:
    """A weekend takes as many people as its busier day."""
    days = range(plan.period.days)
    if shared is not None:
        return sum(plan.need(day, shared).people for day in days)
    busiest: dict[int, int] = {}
    for day in days:
        if (weekend := plan.period.weekend(day)) is not None:
            people = sum(plan.need(day, shift).people for shift in plan.shifts)
            busiest[weekend] = max(people, busiest.get(weekend, 0))
    return sum(busiest.values())


def _sizes(plan: RosterPlan) -> Mapping[str, float]:
    """The work that a contract allows, less days off. One that states none is like the largest."""
    days = plan.period.days

    def stated(worker: Worker) -> float | None:
        weekly = None if worker.max_weekly is None else worker.max_weekly * days / 7
        limits = [limit for limit in (worker.max_work, weekly) if limit is not None]
        return min(limits, default=max(worker.min_work, worker.min_weekly * days / 7) or None)

    sizes = {name: stated(worker) for name, worker in plan.workers.items()}
    full = max(filter(None, sizes.values()), default=1)
    return {
        name: (full if size is None else size) * (1 - len(plan.workers[name].days_off) / days)
        for name, size in sizes.items()
    }


def _claim(plan: RosterPlan, worker: Worker, shared: str | None, size: float) -> _Claim:
    period = plan.period
    free = [day for day in range(period.days) if day not in worker.days_off]
    if shared is None:
        weekends = len({period.weekend(day) for day in free} - {None})
        most = weekends if worker.max_weekends is None else min(weekends, worker.max_weekends)
        past = {period.weekend(day) for day in worker.history} - {None}
        return _Claim(size, len(past), 0, most)
    most = min(len(free), worker.max_shifts.get(shared, period.days))
    length, least = plan.shifts[shared].length, 0
    if length and [*filter(worker.takes, plan.shifts)] == [shared]:
        weeks = sum(week.start >= 0 and week.stop <= period.days for week in period.weeks())
        work = max(worker.min_work, worker.min_weekly * weeks) - worker.credit
        least = max(0, ceil(work / length))
    return _Claim(size, list(worker.history.values()).count(shared), least, most)
