"""Where new walks begin. Each start comes from sorting altered start times, and any times that
keep every route in order give a valid schedule."""

import numpy as np
from numpy.typing import NDArray

from .graph import Indices
from .shop import Sequencing, Shop
from .walker import Found

_KICKED_JOBS = 2
_KICK = 0.6
"""As a share of the makespan."""


def between(one: Found, other: Found, random: np.random.Generator) -> Sequencing:
    """A point near the middle of the path between two schedules. It keeps all they agree on."""
    share = random.uniform(0.3, 0.7)
    taken = random.random(len(one.starts)) < share
    modes = np.where(taken, other.sequencing.modes, one.sequencing.modes)
    return _in_order_of(one.starts + share * (other.starts - one.starts), modes)


def shaken(shop: Shop, found: Found, reach: float, random: np.random.Generator) -> Sequencing:
    """Every job shifted by up to `reach` times the makespan."""
    return _shifted(shop, found, random.uniform(0, reach, len(shop.jobs)))


def kicked(shop: Shop, found: Found, random: np.random.Generator) -> Sequencing:
    """A few jobs shifted far."""
    shifts = np.zeros(len(shop.jobs))
    jobs = random.integers(len(shop.jobs), size=_KICKED_JOBS)
    shifts[jobs] = random.uniform(-_KICK, _KICK, _KICKED_JOBS)
    return _shifted(shop, found, shifts)


def _shifted(shop: Shop, found: Found, shifts: NDArray[np.float64]) -> Sequencing:
    span = np.ptp(found.starts) + 1
    return _in_order_of(found.starts + span * shifts[shop.job_of], found.sequencing.modes)


def _in_order_of(times: NDArray[np.int64 | np.float64], modes: Indices) -> Sequencing:
    return Sequencing(np.argsort(times, kind="stable").astype(np.uint32), modes)
