"""Good schedules that differ from each other, as the ends of paths to search along.

Path relinking follows Peng, Lü and Cheng (2015). The distance that members must keep shrinks to
nothing over the run, as in Constantino and Segura (2022), so that the elite converges on time.
"""

from itertools import combinations
from math import sqrt
from threading import Lock

import numpy as np

from ..chains import Chains
from .walker import Found

_FEWEST, _MOST = 3, 30
_SIZE_FACTOR = 0.8
"""The elite's size over the square root of the walks that the run has time for."""
_ELBOW_ROOM = 0.4
"""The distance to keep at the outset, as a share of the mean distance among the first members."""
_REASSIGNMENT = 2
"""A change of machine is as far as passing this many steps."""


class _Member:
    def __init__(self, chains: Chains, found: Found) -> None:
        self.found = found
        self.distances: dict[_Member, int] = {}
        order, modes = found.order, found.modes
        machines = chains.modes["machine"][modes[order]]
        by_machine = np.argsort(machines, kind="stable")
        grouped = machines[by_machine]
        self._places = np.empty(chains.size, np.int64)
        self._places[order[by_machine]] = np.arange(chains.size) - np.searchsorted(grouped, grouped)

    def distance(self, other: "_Member") -> int:
        """How far the steps have moved, along their machines or between them."""
        reassigned = self.found.modes != other.found.modes
        return int(np.where(reassigned, _REASSIGNMENT, np.abs(self._places - other._places)).sum())


class Elite:
    """Shared by all threads. It takes newcomers until it is as large as the run can afford."""

    def __init__(self, chains: Chains) -> None:
        self._chains = chains
        self._members: list[_Member] = []
        self._spread: float | None = None
        self._lock = Lock()

    def add(self, found: Found, progress: float) -> None:
        """`progress` rises from 0 to 1 over the run."""
        new = _Member(self._chains, found)
        with self._lock:
            members = self._members
            for member in members:
                member.distances[new] = new.distances[member] = new.distance(member)
            members.insert(0, new)
            members.sort(key=lambda member: member.found.cost)
            if self._spread is not None:
                self._dismiss_one(_ELBOW_ROOM * self._spread * (1 - progress))
            elif self._is_full(progress):
                self._spread = float(np.mean([a.distances[b] for a, b in combinations(members, 2)]))

    def pair(self, random: np.random.Generator) -> tuple[Found, Found] | None:
        """Two random members, or None while there is room for newcomers."""
        with self._lock:
            if self._spread is None:
                return None
            one, other = random.choice(len(self._members), 2, replace=False)
            return self._members[one].found, self._members[other].found

    def _is_full(self, progress: float) -> bool:
        walks = len(self._members) / max(progress, 1e-9)
        return len(self._members) >= min(_MOST, max(_FEWEST, _SIZE_FACTOR * sqrt(walks)))

    def _dismiss_one(self, elbow_room: float) -> None:
        """The worse of the closest two if they are too close, or else the worst of all."""
        better, worse = min(combinations(self._members, 2), key=lambda p: p[0].distances[p[1]])
        leaving = worse if better.distances[worse] <= elbow_room else self._members[-1]
        self._members.remove(leaving)
        for member in self._members:
            del member.distances[leaving]
