"""Branch and price, with dives.

The usual scheme for rostering: the columns are whole lines, and a branch gives
one worker one choice on one day, or bars it. A dive fixes the choices that the mix is surest of,
several at a time. What it passes over stays in the tree, so an exhausted tree is a proof.
"""

from collections.abc import Sequence
from heapq import heappop, heappush
from itertools import count
from math import inf
from typing import NamedTuple

import numpy as np

from ganttry.engine.toolkit import Wanted

from ..lines.automaton import Array
from .columns import Columns, Relaxed, rounded_up
from .incumbent import Best

_WHOLE = 1 - 1e-5
_SURE = 0.75
"""A dive fixes a choice for each worker who has one with such a share, and otherwise just one."""
_PATIENCE = 0.5
"""A dive goes on until it has used this share of the gap to the incumbent."""


class _Decision(NamedTuple):
    worker: int
    day: int
    choice: int
    is_given: bool = True


class _Node(NamedTuple):
    known: Relaxed
    decisions: tuple[_Decision, ...]


class Tree:
    """It can be left and taken up again. `dives` counts those that have ended."""

    def __init__(self, best: Best, widths: Sequence[int]) -> None:
        self.dives = 0
        self._best = best
        self._columns = Columns(best.ward, best.lines, widths)
        self._next: _Node | None = _Node(Relaxed(0, 0), ())
        self._waiting: list[tuple[float, int, _Node]] = []
        self._order = count(0, -1)
        self._abandoned = inf
        """The lowest bound of the nodes that were left without a proof."""

    @property
    def is_exhausted(self) -> bool:
        return self._next is None and not self._waiting

    @property
    def bound(self) -> int:
        nodes = [*(node for _, _, node in self._waiting), *filter(None, [self._next])]
        return int(min(self._best.penalty, self._abandoned, *(n.known.bound for n in nodes)))

    def step(self, wanted: Wanted) -> None:
        """Solve one node."""
        is_diving = bool(self._next and self._next.decisions)
        node, self._next = self._next or heappop(self._waiting)[2], None
        if node.known.bound >= self._best.penalty:
            return
        master, to_beat = self._columns.master, self._best.penalty
        relaxed = self._columns.relax(
            self._costs(node), node.known, to_beat, wanted, hasty=is_diving
        )
        if not wanted():
            self._next = _Node(Relaxed(relaxed.bound, node.known.estimate), node.decisions)
            return
        decisions = []
        if relaxed.estimate < inf:
            self._best.offer(master.rounded())
            if rounded_up(relaxed.estimate) < self._best.penalty:
                decisions = _surest(master.shares())
        if decisions:
            self._branch(node.decisions, decisions, relaxed)
        elif relaxed.bound < self._best.penalty < to_beat:
            self._keep(_Node(relaxed, node.decisions))
        else:
            self._abandoned = min(self._abandoned, relaxed.bound)
        self.dives += self._next is None

    def _branch(self, past: tuple[_Decision, ...], new: list[_Decision], relaxed: Relaxed) -> None:
        known = Relaxed(relaxed.bound, rounded_up(relaxed.estimate))
        lowest = self._waiting[0][0] if self._waiting else known.estimate
        for at, decision in enumerate(new):
            self._keep(_Node(known, (*past, *new[:at], decision._replace(is_given=False))))
        dive = _Node(known, (*past, *new))
        if known.estimate <= lowest + _PATIENCE * (self._best.penalty - lowest):
            self._next = dive
        else:
            self._keep(dive)

    def _keep(self, node: _Node) -> None:
        heappush(self._waiting, (node.known.estimate, next(self._order), node))

    def _costs(self, node: _Node) -> Array:
        costs = self._best.ward.costs.copy()
        for worker, day, choice, is_given in node.decisions:
            today = costs[worker, day]
            if is_given:
                today[:choice] = today[choice + 1 :] = inf
            else:
                today[choice] = inf
        return costs


def _surest(shares: Array) -> list[_Decision]:
    """Of the choices that are made only in part, those to fix next: the surest first."""
    partial = np.where((shares < _WHOLE) & (shares > 1 - _WHOLE), shares, 0)
    largest = partial.max((1, 2))
    order = np.argsort(-largest, kind="stable").tolist()
    workers = [w for w in order if largest[w] >= _SURE] or [w for w in order[:1] if largest[w]]
    return [_Decision(w, *divmod(int(partial[w].argmax()), shares.shape[2])) for w in workers]
