"""One thread's annealing, in compiled code."""

from collections.abc import Sequence
from copy import deepcopy
from time import monotonic
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ganttry.engine import Objective
from ganttry.engine.kernels import compiled, new_dice
from ganttry.engine.tables import Clock
from ganttry.engine.toolkit import Wanted

from ...pathing.tightening import tighten
from ...plan import Leg, RailPlan, Section, Station, Train
from .annealing import anneal
from .records import Search, new_search

Times: TypeAlias = NDArray[np.int64]

_SLICE_SECONDS = 0.02


class Annealer:
    def __init__(self, plan: RailPlan, seed: int) -> None:
        self.search: Search = _as_arrays(new_search(plan, seed))
        line = self.search.traffic.line
        self._earliest, self._latest = line.earliest.copy(), line.latest.copy()
        self._all_legs = self._legs = np.arange(len(line.train))
        self._moves = 16

    @property
    def cost(self) -> float:
        """Of the timetable that it has reached."""
        return float(self.search.prices @ self.search.kept_measures)

    def copy(self, seed: int) -> "Annealer":
        """With dice of its own. It is much quicker to make than a new one."""
        copy = deepcopy(self)
        copy.search.dice[:] = new_dice(seed)
        return copy

    def start_from(self, departures: list[int] | Times) -> None:
        self.search.kept[:] = self.search.best[:] = departures
        self.search.best_measures[:] = 1e300

    def set_prices(self, prices: Sequence[float]) -> None:
        self.search.prices[:] = prices

    def confine(self, opens: int, closes: int) -> None:
        """Change nothing outside this time, so that other annealers can work there."""
        line, now = self.search.traffic.line, self.search.kept
        last = closes - line.blocking_time - np.roll(line.dwell, -1) - 1
        is_free = (opens <= now) & (now <= last)
        line.earliest[:] = np.where(is_free, np.maximum(self._earliest, opens), now)
        line.latest[:] = np.where(is_free, np.minimum(self._latest, last), now)
        self._legs = np.flatnonzero(is_free)

    def release(self) -> None:
        line = self.search.traffic.line
        line.earliest[:], line.latest[:], self._legs = self._earliest, self._latest, self._all_legs

    def run(self, heat: float, wanted: Wanted) -> None:
        while len(self._legs) and wanted():
            began = monotonic()
            compiled(anneal)(self.search, self._moves, heat, self._legs)
            is_short = monotonic() - began < _SLICE_SECONDS
            self._moves = int(self._moves * (1.3 if is_short else 0.8)) + 4

    def tightened(self, departures: list[int] | Times) -> list[int]:
        times = np.array(departures, np.int64)
        while compiled(tighten)(self.search.traffic, times):
            pass
        return list(times.tolist())


def compile_kernels() -> None:
    ends = ("A", "B")
    train = Train("T", (Leg(*ends, ends, 1),))
    stations = {name: Station(name) for name in ends}
    objective = Objective(({"makespan": 1},))
    plan = RailPlan("", Clock(), objective, stations, {ends: Section(ends, 1, 1)}, {"T": train})
    annealer = Annealer(plan, 0)
    annealer.start_from(annealer.tightened([0]))
    compiled(anneal)(annealer.search, 1, 1.0, np.arange(1))


def _as_arrays(record: Any) -> Any:
    if isinstance(record, tuple):
        return type(record)(*map(_as_arrays, record))
    return np.array(record, np.float64 if record and isinstance(record[0], float) else np.int64)
