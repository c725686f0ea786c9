"""One thread's tabu walks: the graph that the kernels need, and the calls that drive them."""

from collections.abc import Iterator
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from ....kernels import by_bare_reference, compiled, kernel, new_dice
from ..._core.arrays import as_array, layout_of
from ..._core.records import NONE
from ..chains import Chains, Mode, Prices
from ..turns import SLICE_SECONDS, Cooling, Slices, Turn
from . import earliness, lateness, makespan, partners
from .graph import Graph, Link, Move, Node, Walk
from .memory import BAN_SLOTS

MAKESPAN, LATENESS, PARTNERS, EARLINESS = range(4)
_THRIFTS = (0.5, 2.0, 8.0, 0.0)
_EXPLORING = 0.3
_WORSENING = (0.38, 0.04)
"""The share of the moves that an annealing accepts for the worse, at its start and its end."""


class Found(NamedTuple):
    """A topological order of the steps, and each one's mode and start."""

    cost: float
    order: Any
    modes: Any
    starts: Any


@kernel
def take_steps(graph: Graph, prices: Prices, room: Any, kind: int, steps: int) -> bool:
    g = by_bare_reference(graph)
    if kind == MAKESPAN:
        return makespan.walk(g, steps)
    if kind == LATENESS:
        return lateness.walk(g, by_bare_reference(prices), room, steps)
    if kind == EARLINESS:
        return earliness.walk(g, by_bare_reference(prices), room, steps)
    return partners.walk(g, room, steps)


class Walker:
    """A walk ends after `patience` steps without a new best. How much it should shun slow machines
    depends on how busy the shop is: each thrift is tried, and from then on mostly the one whose
    latest walk ended best."""

    def __init__(self, chains: Chains, kind: int, random: np.random.Generator) -> None:
        self._chains, self.kind, self._random = chains, kind, random
        size = chains.size
        self._tenures, self.patience = {
            MAKESPAN: ((3 + size // 250, 8 + size // 125), 2000 + 8 * size),
            LATENESS: ((3, 7), 100 + size**2 // 40),
            PARTNERS: ((3, 10), 1000 + 6 * size),
            EARLINESS: ((0, 1), 0),
        }[kind]
        self._slices = Slices(4)
        self._graph: Any = _graph_of(chains, int(random.integers(2**48)))
        self._waits = np.asarray(self._graph.nodes)["wait_after"].copy()
        self._room = np.zeros(size + 2 * len(chains.free) + 1, np.int64)
        if kind == EARLINESS:
            ends: Any = chains.prices.ends
            self._room = np.zeros(earliness.ROOM * len(self._graph.nodes) + 1, np.int64)
            self._room[earliness.PRICE : -1 : earliness.ROOM] = NONE
            self._room[earliness.ROOM * ends["step"] + earliness.PRICE] = np.arange(len(ends))
        self._state: Any = self._graph.walk[0]
        self._take = partial(compiled(take_steps), self._graph, chains.prices, self._room, kind)
        self._cost_by_thrift = dict.fromkeys(_THRIFTS, 0.0)

    def walk(self, order: Any, modes: Any, target: int | None = None) -> Iterator[float]:
        """Yields the best cost after each time slice. With a `target`, the makespan counts as
        within it only if every due date is met as well."""
        state, graph, costs = self._state, self._graph, self._cost_by_thrift
        _arrange(self._chains, graph, order, modes)
        graph.nodes["wait_after"] = self._waits
        if target is not None:
            prices: Any = self._chains.prices.ends
            is_due = prices["per_tick_late"] + prices["if_late"] > 0
            early = np.maximum(0, target - prices["open_due"]) * is_due
            is_last = np.isin(prices["step"], graph.last_steps)
            graph.nodes["wait_after"][prices["step"][is_last]] += early[is_last]
        thrift = min(costs, key=costs.__getitem__)
        if costs[thrift] and self._random.random() < _EXPLORING:
            thrift = self._random.choice(_THRIFTS)
        graph.bans[:] = 0
        state["best"], state["improved_at"], state["thrift"] = np.inf, state["step"], thrift
        state["tenure"] = self._random.integers(*self._tenures)
        moving = True
        while moving and (left := state["improved_at"] + self.patience - state["step"]) > 0:
            moving = self._slices.run(self._take, SLICE_SECONDS, int(left))
            costs[thrift] = float(state["best"])
            yield costs[thrift]

    def anneal(self, order: Any, modes: Any, turn: Turn) -> Iterator[float]:
        """In place of a walk, for earliness."""
        _arrange(self._chains, self._graph, order, modes)
        state, slices = self._state, Slices()
        state["best"], cooling = np.inf, Cooling(state, *_WORSENING)
        while True:
            slices.run(self._take, turn.slice)
            yield float(state["best"])
            if not turn.is_open():
                return
            cooling.adjust(turn.progress)

    def best(self) -> Found:
        """The best schedule of the latest walk."""
        graph = self._graph
        parts = (graph.best_order, graph.best_modes, graph.best_starts)
        return Found(float(self._state["best"]), *(part.copy() for part in parts))


def _graph_of(chains: Chains, seed: int) -> Graph:
    size, resources, steps = chains.size, len(chains.free), np.arange(chains.size)
    nodes = np.zeros(size + resources + 1, layout_of(Node))
    lasts, end = np.array(chains.last_steps), len(nodes) - 1
    nodes["job_prev"] = nodes["job_next"] = end
    nodes["job_prev"][1:size], nodes["job_next"][:size] = steps[:-1], steps + 1
    nodes["job_prev"][lasts[:-1] + 1] = nodes["job_next"][lasts] = end
    nodes["wait_before"][:size], nodes["wait_after"][: size - 1] = chains.waits, chains.waits[1:]
    nodes["wait_after"][lasts], nodes["end"][size:end] = chains.last_waits, chains.free
    anchors = np.zeros(resources + 1, layout_of(Mode))
    anchors["row"][: chains.machine_count] = chains.first_rows
    nodes["mode"][size:] = len(chains.modes) + np.arange(resources + 1)

    def numbers(count: int) -> Any:
        return np.zeros(count, np.int64)

    parts = (
        nodes,
        np.zeros(len(nodes) * chains.has_partners, layout_of(Link)),
        numbers(size),
        np.concatenate([chains.modes, anchors]),
        chains.first_mode,
        chains.gaps,
        chains.calendars,
        lasts,
        numbers(size),
        np.zeros(lateness.CANDIDATES, layout_of(Move)),
        as_array([Walk()], Walk),
        np.array(new_dice(seed)),
        numbers(BAN_SLOTS),
        *(numbers(size) for _ in range(3)),
        chains.has_changeovers,
        chains.has_calendars,
    )
    return Graph._make(parts)


def _arrange(chains: Chains, graph: Any, order: Any, modes: Any) -> None:
    nodes, size = graph.nodes, chains.size
    graph.order[:] = order
    nodes["mode"][:size], nodes["duration"][:size] = modes, chains.modes["work"][modes]
    nodes["rank"][order] = np.arange(size)
    anchors, taken = np.arange(size, len(nodes)), chains.modes[modes[order]]
    _close_rings(
        anchors, order, size + taken["machine"], nodes["machine_prev"], nodes["machine_next"]
    )
    if chains.has_partners:
        links, has_one = graph.links, taken["partner"] != NONE
        links["previous"] = links["next"] = len(nodes) - 1
        owners = size + taken["partner"][has_one]
        _close_rings(anchors, order[has_one], owners, links["previous"], links["next"])


def _close_rings(anchors: Any, steps: Any, owners: Any, previous: Any, following: Any) -> None:
    members = np.concatenate([anchors, steps])
    rings = members[np.argsort(np.concatenate([anchors, owners]), kind="stable")]
    nexts = np.roll(rings, -1)
    nexts[nexts >= anchors[0]] = anchors
    following[rings], previous[nexts] = nexts, rings
