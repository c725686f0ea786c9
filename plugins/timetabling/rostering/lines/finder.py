"""The search for one worker's cheapest lines, with the memory that it works in."""

from collections.abc import Sequence
from math import inf
from typing import NamedTuple

import numpy as np

from ganttry.engine.kernels import compiled, is_cached

from .automaton import Array
from .contract import Contract
from .labelling import Labels, cheapest_lines
from .outlook import Outlook


def is_compiled() -> bool:
    return is_cached(cheapest_lines)


class Found(NamedTuple):
    lines: Array
    """The cheapest first."""
    floor: float
    """No line costs less. Infinity proves that there is none."""


class Finder:
    """For one thread, and contracts over the same days. It remembers each one's `prices`."""

    def __init__(self, contracts: Sequence[Contract], *, interpreted: bool = False) -> None:
        self.prices = [np.zeros(1 + len(contract.limited)) for contract in contracts]
        self._contracts = contracts
        self._search = cheapest_lines if interpreted else compiled(cheapest_lines)
        self._days, self._choices = len(contracts[0].weekday), len(contracts[0].length)
        states = max(len(contract.closing) for contract in contracts)
        levels = 1 + max(0, *(contract.weekends for contract in contracts))
        self._outlook = Outlook._make(
            (
                *np.empty((3, self._days + 1, states, levels)),
                np.empty((self._days, self._choices)),
                *np.empty((5, self._choices)),
            )
        )
        self._labels = self._room_for(1)

    def find(
        self,
        worker: int,
        costs: Array,
        *,
        width: int,
        cutoff: float = inf,
        rounds: int = 4,
        most: int = 1,
    ) -> Found:
        """Lines below the cutoff, for costs by day and choice, after some `rounds` of pricing."""
        contract, lines = self._contracts[worker], np.empty((most, self._days), np.int64)
        if contract.weekends < 0:
            return Found(lines[:0], inf)
        if width > len(self._labels.chain):
            self._labels = self._room_for(width)
        prices, outlook, labels = self.prices[worker], self._outlook, self._labels
        costs = np.ascontiguousarray(costs)
        count, floor = self._search(
            contract, costs, prices, rounds, width, float(cutoff), outlook, labels, lines
        )
        return Found(lines[:count], floor)

    def _room_for(self, width: int) -> Labels:
        return Labels(
            state=np.empty((2, width), np.int64),
            work=np.empty((2, width), np.int64),
            weekends=np.empty((2, width), np.int64),
            cost=np.empty((2, width)),
            spare=np.empty((2, width, max(map(len, self.prices))), np.int64),
            origin=np.empty((self._days, width), np.int64),
            bounds=np.empty(width * self._choices),
            offers=np.empty(width * self._choices, np.int64),
            buckets=np.empty(2 * width + 1, np.int64),
            chain=np.empty(width, np.int64),
        )
