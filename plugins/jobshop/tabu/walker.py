"""One thread's tabu walks: the memory that the kernels need, and the calls that drive them."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from time import perf_counter
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ganttry.engine.kernels import compiled

from ..scoring import only_makespan
from . import lateness, makespan
from .graph import Graph
from .memory import BAN_SLOTS, STATE, Memory
from .prices import prices
from .shop import Sequencing, Shop

_SLICE_SECONDS = 0.02
"""The length of one kernel call, and so the delay before Stop is noticed."""
_THRIFTS = (0.5, 2.0, 8.0, 0.0)
_EXPLORING = 0.3


class Found(NamedTuple):
    """A timed schedule."""

    cost: float
    sequencing: Sequencing
    starts: NDArray[np.int64]


class Walker(ABC):
    patience: int
    """A walk ends after this many steps without a new best."""
    tenures: tuple[int, int]
    """Each walk draws its tenure from this range."""
    shake: float
    """How far a fresh start shifts the jobs, as a share of the makespan."""
    kick_chance: float
    """How often a start is one of the elite with a few jobs shifted, rather than a blend."""

    def __init__(self, shop: Shop, random: np.random.Generator) -> None:
        self._shop = shop
        self._random = random
        self._slice = 16
        self._memory = Memory(
            np.zeros(1, STATE),
            np.zeros(BAN_SLOTS, np.int64),
            np.zeros(shop.size, np.uint32),
            np.zeros(shop.size, np.uint32),
            np.zeros(shop.size, np.int64),
        )
        self._state = self._memory.state[0]
        self._state["dice"] = random.integers(2**48)

    @abstractmethod
    def _advance(self, graph: Graph, steps: int) -> bool:
        """Call the kernel."""

    def walk(self, graph: Graph) -> Iterator[float]:
        """Walk until patience runs out. Yields the best cost after each time slice."""
        state = self._state
        self._memory.bans[:] = 0
        state["best"], state["improved_at"] = np.inf, state["step"]
        state["tenure"] = self._random.integers(*self.tenures)
        moving = True
        while moving and (left := state["improved_at"] + self.patience - state["step"]) > 0:
            steps, began = min(self._slice, int(left)), perf_counter()
            moving = self._advance(graph, steps)
            pace = steps / max(perf_counter() - began, 1e-6)
            self._slice = max(1, min(2 * self._slice, int(pace * _SLICE_SECONDS)))
            yield float(state["best"])

    def best(self) -> Found:
        """The best schedule of the latest walk."""
        memory = self._memory
        sequencing = Sequencing(memory.best_order.copy(), memory.best_modes.copy())
        return Found(float(self._state["best"]), sequencing, memory.best_starts.copy())


class MakespanWalker(Walker):
    """How much a walk should shun slow machines depends on how busy the shop is. Each thrift is
    tried, and from then on mostly the one whose latest walk ended best."""

    shake = 0.3
    kick_chance = 0.0

    def __init__(self, shop: Shop, random: np.random.Generator) -> None:
        super().__init__(shop, random)
        self.tenures = (3 + shop.size // 250, 8 + shop.size // 125)
        self.patience = 2000 + 8 * shop.size
        self._choices = np.zeros(2, makespan.CHOICE)
        self._kernel = compiled(makespan.walk)
        self._cost_by_thrift = dict.fromkeys(_THRIFTS, 0.0)

    def walk(self, graph: Graph) -> Iterator[float]:
        costs = self._cost_by_thrift
        thrift = min(costs, key=costs.__getitem__)
        if costs[thrift] and self._random.random() < _EXPLORING:
            thrift = self._random.choice(_THRIFTS)
        self._state["thrift"] = thrift
        for cost in super().walk(graph):
            costs[thrift] = cost
            yield cost

    def _advance(self, graph: Graph, steps: int) -> bool:
        return self._kernel(graph, self._memory, self._shop.last_steps, self._choices, steps)


class LatenessWalker(Walker):
    """Which jobs go first matters most here, and single moves seldom change that."""

    tenures = (3, 7)
    shake = 1.0
    kick_chance = 0.25

    def __init__(self, shop: Shop, random: np.random.Generator) -> None:
        super().__init__(shop, random)
        self.patience = 100 + shop.size**2 // 40
        self._prices = prices(shop)
        candidates = np.zeros(lateness.CANDIDATE_ROOM, lateness.CANDIDATE)
        self._sample = lateness.Sample(candidates, np.zeros(shop.size, np.int64))
        self._kernel = compiled(lateness.walk)

    def _advance(self, graph: Graph, steps: int) -> bool:
        return self._kernel(graph, self._memory, self._prices, self._sample, steps)


def walker_for(shop: Shop, random: np.random.Generator) -> Walker:
    return (MakespanWalker if only_makespan(shop.plan) else LatenessWalker)(shop, random)
