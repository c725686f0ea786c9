"""The cheapest starts and crews at given prices on the master's rows (section 3.2).

Taking workers in order of price, whenever the matching has a seat for them, gives the same crew as
the thesis's least-cost flow. Any prices at all give a Lagrangian bound, so no bound here depends on
a linear program having been solved to the end.
"""

from bisect import insort
from functools import lru_cache, partial
from typing import NamedTuple

import numpy as np

from ..indexed import Values
from ..project import Crew
from ..teams import crew_for
from .slots import Slots
from .windows import Windows

_OFFERS = 3
"""For each activity in one round."""
_ROUNDING = 1e-9
_REMEMBERED_CREWS = 50_000


class Offer(NamedTuple):
    cost: float
    activity: int
    slot: int
    crew: Crew


class Quote(NamedTuple):
    bound: float
    """No schedule within the windows is shorter."""
    offers: list[list[Offer]]
    """For each activity, the cheapest first."""
    extras: list[Values]
    """For each activity and start in its window, the least that it adds to the bound."""


class Pricer:
    def __init__(self, slots: Slots) -> None:
        self._slots, project = slots, slots.project
        self._limits = np.array(slots.limits)
        self._crew = lru_cache(_REMEMBERED_CREWS)(partial(crew_for, project))
        self._ways = [activity.ways[0] for activity in project.activities]
        self._useful = [
            np.flatnonzero([any(way.needs[skill] for skill in known) for known in project.masters])
            for way in self._ways
        ]

    def quote(self, prices: Values, windows: Windows) -> Quote:
        """The windows include that of the project's end, and no price may be negative."""
        costs = self._slots.priced(prices)
        wages = np.pad(self._slots.worker_prices(prices).cumsum(axis=1), ((0, 0), (1, 0)))
        offers, extras = [], []
        for activity, window in enumerate(windows):
            slots = self._slots.of(activity, window)
            own = costs[slots.start : slots.stop]
            if activity < len(self._ways) and any(self._ways[activity].needs):
                offers.append(self._with_crews(activity, slots, own, wages))
            else:
                cheapest = own.argsort()[:_OFFERS].tolist()
                offers.append([Offer(own[at], activity, slots[at], ()) for at in cheapest])
            extras.append(own - offers[-1][0].cost)
        return Quote(sum(found[0].cost for found in offers) - prices @ self._limits, offers, extras)

    def _with_crews(self, activity: int, slots: range, costs: Values, wages: Values) -> list[Offer]:
        """It adds to each of the `costs` no more than the cheapest crew's wages. A start is passed
        over if it is too dear even with the cheapest workers, whatever their skills."""
        way, useful = self._ways[activity], self._useful[activity]
        starts = self._slots.starts[slots.start : slots.stop]
        pay = (wages[:, starts + way.duration] - wages[:, starts]).T
        queues = useful[pay[:, useful].argsort(axis=1, kind="stable")]
        floors = costs + np.sort(pay[:, useful], axis=1)[:, : sum(way.needs)].sum(axis=1)
        offers: list[Offer] = []
        for at in floors.argsort().tolist():
            if len(offers) >= _OFFERS and floors[at] > offers[_OFFERS - 1].cost - _ROUNDING:
                break
            crew = self._crew(way.needs, tuple(queues[at].tolist()))
            assert crew is not None
            paid = pay[at].tolist()
            floors[at] = costs[at] + sum(paid[worker] for worker, _ in crew)
            insort(offers, Offer(floors[at], activity, slots[at], crew))
        costs[:] = floors
        return offers[:_OFFERS]
