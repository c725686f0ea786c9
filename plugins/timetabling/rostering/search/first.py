"""A first roster: one worker after another takes the line that is of most use to the cover."""

from itertools import count
from math import inf

import numpy as np

from ganttry.engine.toolkit import Wanted

from ..lines.automaton import Array
from ..lines.finder import Finder
from ..lines.ward import Ward

_ROUNDS = 16
_NARROWEST, _WIDEST = 24, 20_000
_EAGERNESS = (0.05, 0.25, 2.0)
"""Rewards for work, as shares of the largest cost, for a search that ends short of hours."""


class NoLineError(Exception):
    """It is proven that no line keeps this worker's rules."""

    def __init__(self, worker: int) -> None:
        self.worker = worker


def first_lines(
    ward: Ward, random: np.random.Generator, wanted: Wanted, *, interpreted: bool
) -> Array | None:
    """None if the time runs out. Raises NoLineError."""
    demand, finder = ward.demand, Finder(ward.contracts, interpreted=interpreted)
    rounds = 0 if interpreted else _ROUNDS
    lines = np.zeros(ward.costs.shape[:2], np.int64)
    present = np.zeros_like(demand.people)
    for worker in np.argsort(np.isfinite(ward.costs).sum((1, 2)), kind="stable").tolist():
        # The emptier a shift, the more it draws: that spreads the early lines evenly.
        unfilled = (demand.people - present) / np.maximum(1, demand.people)
        pull = np.where(unfilled > 0, -demand.under * (0.5 + unfilled / 2), demand.over)
        pull = demand.to_workers(pull, worker)
        line = _line(finder, worker, ward.costs[worker] + pull, rounds, random, wanted)
        if line is None:
            return None
        lines[worker] = line
        present[:, np.arange(len(line)), line] += demand.groups[worker, :, None]
    return lines


def _line(
    finder: Finder,
    worker: int,
    costs: Array,
    rounds: int,
    random: np.random.Generator,
    wanted: Wanted,
) -> Array | None:
    scale = 1 + np.abs(costs[np.isfinite(costs)]).max(initial=0)
    prices = finder.prices[worker]
    for attempt in count():
        if not wanted():
            break
        width = min(_WIDEST, _NARROWEST << min(2 * attempt, 16))
        noisy = costs + 0.05 * scale * random.random(costs.shape)
        prices[:] = 0
        found = finder.find(worker, noisy, width=width, rounds=rounds)
        for eagerness in _EAGERNESS:
            if not len(found.lines) and found.floor < inf and wanted():
                prices[0] -= eagerness * scale
                found = finder.find(worker, noisy, width=width, rounds=0)
        if len(found.lines):
            line: Array = found.lines[0]
            return line
        if found.floor == inf:
            raise NoLineError(worker)
    return None
