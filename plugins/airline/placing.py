"""The best times for some flights among others, over the whole day, by dynamic programming.

An airline's profit is the passengers' loss without its flights, less their loss with them. So its
best response is whatever makes that loss least, just as for the social optimum. The loss is a sum
over neighbouring flights, which a shortest path minimises. Here the day runs from 0 to 1.
"""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .plan import AirlinePlan

Array: TypeAlias = NDArray[Any]
_Choice: TypeAlias = tuple[float, list[float]]
"""A part of the loss, and the departures that give it."""

_AT_REST = 1e-10
_MOST_SHIFTS = 5_000


class Passengers:
    def __init__(self, plan: AirlinePlan) -> None:
        day = plan.day
        self.slots = np.linspace(0, 1, day.slots + 1)
        self._edges = np.array([*(day.part(band.begin) for band in plan.demand), 1.0])
        self._density = np.array([*(float(b.density * day.length) for b in plan.demand), 0.0])
        self._moments = [
            np.append(0, np.cumsum(self._density[:-1] * np.diff(self._edges**power) / power))
            for power in (1, 2, 3)
        ]

    def loss(self, departures: ArrayLike) -> Array:
        """The expected loss of each set of departures along the last axis."""
        times = np.sort(departures)
        links = self._link(times[..., :-1], times[..., 1:])
        return np.asarray(self._alone(times[..., -1]) + links.sum(axis=-1))

    def best(self, count: int, fixed: Sequence[float]) -> list[float]:
        """The slots, in order, at which `count` more flights leave the least loss."""
        best: list[_Choice] = [(0.0, []), *[(np.inf, [])] * count]
        for before, after in pairwise([None, *sorted(fixed), None]):
            here = self._best_between(before, after, count)
            best = [
                min(
                    (best[total - n][0] + loss, best[total - n][1] + times)
                    for n, (loss, times) in enumerate(here[: total + 1])
                )
                for total in range(count + 1)
            ]
        return best[count][1]

    def centred(self, free: Sequence[float], fixed: Sequence[float]) -> list[float]:
        """The free flights, each moved to the mean of its passengers' times until all rest."""
        times = np.array([*free, *fixed])
        order = np.argsort(times, kind="stable")
        times, is_free = times[order], order < len(free)
        for _ in range(_MOST_SHIFTS):
            borders = np.concatenate(([0], (times[1:] + times[:-1]) / 2, [1]))
            share, weighted = map(np.diff, self._before(borders))
            means = np.divide(weighted, share, out=times.copy(), where=is_free & (share > 1e-9))
            times, shift = means, np.abs(means - times).max()
            if shift < _AT_REST:
                break
        return list(times[np.argsort(order)][: len(free)])

    def _best_between(self, before: float | None, after: float | None, most: int) -> list[_Choice]:
        """For 0, 1, 2 or more flights in a gap between fixed ones. None is an end of the day."""
        low, high = before or 0.0, 1.0 if after is None else after
        slots = self.slots[(self.slots >= low) & (self.slots <= high)]

        def onward(time: ArrayLike) -> Array:
            return self._alone(time) if after is None else self._link(time, after)

        empty = np.inf if after is None else 0.0
        choices: list[_Choice] = [(empty if before is None else float(onward(before)), [])]
        if not len(slots):
            return choices
        so_far = np.zeros(len(slots)) if before is None else self._link(before, slots)
        links = self._links(slots) if most > 1 else np.empty(0)
        rest, trail = onward(slots), list[Array]()
        for count in range(1, most + 1):
            if count > 1:
                ways = links + so_far
                trail.append(ways.argmin(axis=1))
                so_far = ways[np.arange(len(slots)), trail[-1]]
            path = [int((so_far + rest).argmin())]
            for previous in reversed(trail):
                path.append(previous[path[-1]])
            choices.append((float((so_far + rest)[path[0]]), slots[path[::-1]].tolist()))
        return choices

    def _links(self, slots: Array) -> Array:
        """`_link` for evenly spaced slots, by the later one and then the earlier."""
        earliness = self._earliness(np.linspace(slots[0], slots[-1], 2 * len(slots) - 1))
        at_middle = np.lib.stride_tricks.sliding_window_view(earliness, len(slots))
        gaps = slots[:, None] - slots
        return np.where(gaps >= 0, -2 * gaps * at_middle, np.inf)

    def _alone(self, time: ArrayLike) -> Array:
        """The loss if everybody takes the flight at this time."""
        time = np.asarray(time)
        return np.asarray(self._moments[2][-1] - 2 * time * self._moments[1][-1] + time**2)

    def _link(self, earlier: ArrayLike, later: ArrayLike) -> Array:
        """How the loss changes as all who are nearer to the earlier flight switch to it."""
        middle = np.add(earlier, later) / 2
        return np.asarray(-2 * np.subtract(later, earlier) * self._earliness(middle))

    def _earliness(self, time: Array) -> Array:
        """The expected time by which an ideal time comes before this one."""
        share, weighted = self._before(time)
        return np.asarray(time * share - weighted)

    def _before(self, time: Array) -> tuple[Array, Array]:
        """The share of the passengers before a time, and the same weighted by their times."""
        time = np.clip(time, 0, 1)
        band = np.searchsorted(self._edges, time, side="right") - 1
        edge, density = self._edges[band], self._density[band]
        share = self._moments[0][band] + density * (time - edge)
        return share, self._moments[1][band] + density * (time**2 - edge**2) / 2
