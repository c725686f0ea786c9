"""Folding nights and weekends away: a time axis on which each of them is only a seam."""

from collections.abc import Sequence
from typing import Any

import numpy as np


class Fold:
    """Its methods take numbers or arrays. Each stretch keeps `seam` ticks, so that the mapping
    rises strictly and can be undone. With no stretches, it changes nothing."""

    def __init__(self, stretches: Sequence[tuple[int, int]] = (), seam: float = 1) -> None:
        self.stretches = np.array([(a, b) for a, b in stretches if b - a > seam], float).reshape(
            -1, 2
        )
        losses = self.stretches[:, 1] - self.stretches[:, 0] - seam
        self._edges = self.stretches.ravel()
        self._lost = np.column_stack((np.cumsum(losses) - losses, np.cumsum(losses))).ravel()
        self._folded_edges = self._edges - self._lost

    def __bool__(self) -> bool:
        return bool(len(self.stretches))

    def folded(self, time: Any) -> Any:
        return time - np.interp(time, self._edges, self._lost) if self else time

    def unfolded(self, place: Any) -> Any:
        return place + np.interp(place, self._folded_edges, self._lost) if self else place

    def after(self, time: float) -> float:
        """The time or, if it is folded away, the end of its stretch."""
        at = int(np.searchsorted(self._edges, time, "right"))
        return float(self._edges[at]) if at % 2 else time

    def hides(self, time: float) -> bool:
        return self.after(time) != time


NO_FOLD = Fold()
