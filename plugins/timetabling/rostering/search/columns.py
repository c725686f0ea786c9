"""Column generation: the best mix of lines, found without listing them all.

The mix says what one more person in each shift is worth. At those rates each worker's cheapest
line either improves the mix or shows that none can. Whatever the rates, the cheapest lines add up
to a lower bound (the Lagrangian bound), so no proof rests on the accuracy of the linear program.
"""

from collections.abc import Sequence
from math import ceil, inf
from typing import NamedTuple

import numpy as np

from ganttry.engine.toolkit import Wanted

from ..lines.automaton import Array
from ..lines.contract import unfairness
from ..lines.finder import Finder
from ..lines.ward import Ward, cost_of
from .master import Master, Mix

_TOLERANCE = 1e-4
_LINES_PER_WORKER = 2
_SMOOTHING = 0.75
"""The rates swing wildly from one mix to the next, so their running mean is tried first."""


class Relaxed(NamedTuple):
    """`estimate` is the penalty of the mix, and infinite if there is none."""

    bound: float
    estimate: float


class Columns:
    """Each of the `widths` is used only when the one before finds no better line."""

    def __init__(self, ward: Ward, lines: Array, widths: Sequence[int]) -> None:
        self.master = Master(ward)
        self.master.add(np.arange(len(lines)), lines)
        self._ward, self._widths = ward, widths
        self._finder = Finder(ward.contracts)

    def relax(
        self, costs: Array, known: Relaxed, to_beat: int, wanted: Wanted, *, hasty: bool
    ) -> Relaxed:
        """The best mix under costs that bar some choices, which cannot be better than `known`.

        When `hasty`, the search for lines widens only to prove that `to_beat` cannot be beaten.
        """
        bound, smoothed = known.bound, None
        for worker in self.master.restrict(costs):
            found = self._finder.find(worker, costs[worker], width=self._widths[-1])
            if not len(found.lines):
                return Relaxed(inf if found.floor == inf else bound, inf)
            self.master.add(np.array([worker]), found.lines)
        while mix := self.master.solve(wanted):
            estimate = rounded_up(mix.penalty)
            if estimate <= max(bound, known.estimate) and estimate < to_beat:
                return Relaxed(bound, mix.penalty)
            widths = self._widths[: 1 if hasty and estimate < to_beat else None]
            attempts = [(mix, width) for width in widths]
            if smoothed and not hasty:
                attempts.insert(0, (_blend(smoothed, mix), widths[0]))
            smoothed = attempts[0][0]
            for rates, width in attempts:
                owners, lines, proven = self._price(costs, mix, rates, width, wanted)
                bound = max(bound, proven)
                if bound >= min(estimate, to_beat):
                    return Relaxed(bound, mix.penalty)
                if owners:
                    break
            else:
                return Relaxed(bound, mix.penalty)
            self.master.forget_idle_lines()
            self.master.add(np.array(owners), np.array(lines))
        return Relaxed(bound, inf)

    def _price(
        self, costs: Array, mix: Mix, rates: Mix, width: int, wanted: Wanted
    ) -> tuple[list[int], list[Array], int]:
        """Workers and their lines that are cheap at the rates and improve the mix; a bound."""
        owners: list[int] = []
        lines: list[Array] = []
        demand = self._ward.demand
        bound, in_mix = float((rates.worth * demand.people).sum()), demand.to_workers(mix.worth)
        for worker, net in enumerate(costs - demand.to_workers(rates.worth)):
            if not wanted():
                return [], [], 0
            cutoff = rates.thresholds[worker] - _TOLERANCE
            found = self._finder.find(
                worker, net, width=width, cutoff=cutoff, most=_LINES_PER_WORKER
            )
            for line in found.lines:
                cost = cost_of(line, costs[worker] - in_mix[worker])
                if (
                    cost + unfairness(self._ward.contracts[worker], line)
                    < mix.thresholds[worker] - _TOLERANCE
                ):
                    owners.append(worker)
                    lines.append(line)
            bound += found.floor
        return owners, lines, rounded_up(bound)


def _blend(old: Mix, new: Mix) -> Mix:
    return Mix(
        new.penalty,
        new.worth + _SMOOTHING * (old.worth - new.worth),
        new.thresholds + _SMOOTHING * (old.thresholds - new.thresholds),
    )


def rounded_up(penalty: float) -> int:
    """Penalties are whole numbers."""
    return ceil(penalty - _TOLERANCE - 1e-9 * abs(penalty))
