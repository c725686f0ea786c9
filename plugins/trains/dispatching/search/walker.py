"""One thread's annealing, in compiled code."""

from time import monotonic
from typing import Any

import numpy as np

from ganttry.engine.kernels import compiled
from ganttry.engine.tables import Clock
from ganttry.engine.toolkit import Wanted

from ..plan import DispatchPlan, Operation, Train
from ..routing.network import Network, network_of
from ..routing.traffic import Routes, book, empty_traffic, new_routes
from .annealing import QUEUE, Search, anneal

_SLICE_SECONDS = 0.02


class Walker:
    def __init__(self, network: Network, routes: Routes, seed: int) -> None:
        traffic = empty_traffic(network, seed)._replace(routes=routes)
        trains = len(routes.length)
        for train in range(trains):
            book(traffic, train)
        totals = [float(sum(routes.cost))] * 2
        search = Search(traffic, routes, routes, routes, totals, [0] * trains, [0] * QUEUE, [0])
        self._search: Search = _as_arrays(search)
        self._moves = 4

    @property
    def best_cost(self) -> float:
        return float(self._search.totals[1])

    def best(self) -> Routes:
        return Routes(*(numbers.tolist() for numbers in self._search.best))

    def forget_best(self) -> None:
        self._search.totals[1] = np.inf

    def borrow_from(self, donor: Routes) -> None:
        for own, numbers in zip(self._search.donor, donor, strict=True):
            own[:] = numbers

    def walk(self, heat: float, wait: float, borrowing: float, wanted: Wanted) -> None:
        while wanted():
            began = monotonic()
            compiled(anneal)(self._search, self._moves, heat, wait, borrowing)
            is_short = monotonic() - began < _SLICE_SECONDS
            self._moves = int(self._moves * (1.3 if is_short else 0.6)) + 1


def compile_kernels() -> None:
    train = Train("T", (Operation("Exit", 0, 0, None, {}, ()),))
    network = network_of(DispatchPlan("", Clock(), {"T": train}))
    turns = iter((True, False))
    Walker(network, new_routes(network), 0).walk(1.0, 1.0, 0.0, lambda: next(turns))


def _as_arrays(record: Any, name: str = "") -> Any:
    """An empty list does not tell its type, and another type would be compiled anew."""
    if isinstance(record, tuple):
        return type(record)(*map(_as_arrays, record, record._fields))  # type: ignore[attr-defined]
    is_float = isinstance(record[0], float) if record else name in ("weight", "penalty")
    return np.array(record, np.float64 if is_float else np.int64)
