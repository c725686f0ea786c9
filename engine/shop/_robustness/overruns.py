"""How long work really takes."""

import numpy as np

from ..._problems import InputError
from .hours import Times

USUAL_OVERRUN, LARGEST_OVERRUN = 0.5, 2.5
_SHAPE = 2, 5


class Overruns:
    """Beta(2, 5) over a range whose mean is the planned time: often a little less, at times much
    more. The worst overruns 0.625, 1.25 and 1.875 give the three ranges of Mountakis."""

    def __init__(self, worst: float, seed: int) -> None:
        if not 0 <= worst <= LARGEST_OVERRUN:
            raise InputError(f"The overrun must be from 0 to {LARGEST_OVERRUN:.0%}.")
        self.shortest, self.longest = 1 - worst * _SHAPE[0] / _SHAPE[1], 1 + worst
        self._random = np.random.default_rng(seed)

    def draw(self, work: int, runs: int) -> Times:
        """What one operation takes beyond its planned work, in each run."""
        factors = self.shortest + (self.longest - self.shortest) * self._random.beta(*_SHAPE, runs)
        return work * (factors - 1)
