"""List scheduling in plain Python: a first schedule at once, and rounding for the other methods."""

from collections.abc import Sequence
from heapq import heapify, heappop, heappush

from ganttry.engine import Run
from ganttry.engine.shop import Schedule, ShopPlan

from .best import Best
from .project import Placement, Project
from .search.encoding import FORWARD, Encoding
from .search.placing import place_all, sort_by_start
from .search.staffing import staff_all
from .teams import trades

_STAFFING_TRIES = 3
_PRICE_ROUNDS = 100


class Lister:
    def __init__(self, project: Project) -> None:
        self.project = project
        self.encoding = Encoding(project)
        self._draft = self.encoding.draft()

    def place(self, priorities: Sequence[float], ways: Sequence[int] | None = None) -> Placement:
        """Of the activities that may go next, the one with the lowest number goes as early as it
        can. The result is valid, except that budgets are the caller's concern."""
        encoding, draft = self.encoding, self._draft
        draft.order[:] = in_order(self.project, priorities)
        draft.ways[:] = encoding.ways(ways or [0] * len(draft.order))
        length = place_all(encoding.work, draft, FORWARD)
        staff, seating = encoding.staff()
        if not self.project.skills:
            return encoding.placement(draft.starts, draft.ways, staff.serves)
        sort_by_start(draft, length)
        staff.price[:], starts, found = encoding.scarcity(), draft.starts.copy(), []
        for _ in range(_STAFFING_TRIES):
            draft.starts[:] = starts
            staffed = staff_all(encoding.work, draft, staff, seating)
            found.append(encoding.placement(draft.starts, draft.ways, staff.serves))
            if staffed == length:
                break
        return min(found, key=self.project.makespan)


def in_order(project: Project, priorities: Sequence[float]) -> list[int]:
    """The activities by priority, as far as the order of work allows."""
    waiting = [len(activity.after) for activity in project.activities]
    free = [(priorities[index], index) for index, count in enumerate(waiting) if not count]
    heapify(free)
    order = []
    while free:
        order.append(heappop(free)[1])
        for later, _ in project.followers[order[-1]]:
            waiting[later] -= 1
            if not waiting[later]:
                heappush(free, (priorities[later], later))
    return order


def begin(run: Run[ShopPlan, Schedule]) -> Best:
    """With a schedule by latest finish, or the run's start if that is better."""
    best = Best(run)
    project, lister = best.project, Lister(best.project)
    if not lister.encoding.is_possible:
        best.prove_infeasible("A step needs more than the pools, the people or the budgets have.")
        return best
    if (ways := _affordable_ways(lister)) is not None:
        best.offer(lister.place([-tail for tail in project.tails], ways))
    if run.start is not None:
        best.offer(project.placement(run.start))
    best.raise_bound(_simple_bound(project))
    return best


def _affordable_ways(lister: Lister) -> list[int] | None:
    """The quickest, or else thriftier ones, with ever higher prices on what is overspent."""
    project, work = lister.project, lister.encoding.work
    prices = [0.0] * len(project.budgets)
    spans = list(zip(work.first_way[:-1], work.first_way[1:], strict=True))
    for _ in range(_PRICE_ROUNDS):
        costs = (work.duration + work.spends @ prices).tolist()
        ways = [min(range(first, last), key=costs.__getitem__) for first, last in spans]
        excess = (work.spends[ways].sum(axis=0) - work.budgets).tolist()
        if all(over <= 0 for over in excess):
            return lister.encoding.indices(ways)
        prices = [
            price * 1.3 + 1 / max(1, size) if over > 0 else price
            for price, over, size in zip(prices, excess, project.budgets, strict=True)
        ]
    return None


def _simple_bound(project: Project) -> float:
    """The critical path, and the work that each pool and each set of skills has to get through."""
    bounds: list[float] = [project.critical_path]
    loads = [0] * len(project.sizes)
    for activity in project.activities:
        for pool in {use.pool for use in activity.ways[0].uses}:
            loads[pool] += min(
                sum(use.amount * (use.end - use.start) for use in way.uses if use.pool == pool)
                for way in activity.ways
            )
    bounds += [load / size for load, size in zip(loads, project.sizes, strict=True) if size]
    for trade in trades(project)[:1]:
        work = (min(trade.demand(w) * w.duration for w in a.ways) for a in project.activities)
        bounds.append(sum(work) / max(1, trade.size))
    return max(bounds)
