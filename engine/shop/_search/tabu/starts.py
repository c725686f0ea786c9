"""Where new walks begin. Each start comes from sorting altered start times, and any times that
keep every chain in order give a valid schedule."""

from typing import Any

import numpy as np

from ..chains import Chains
from .walker import Found

_KICKED_JOBS = 2
_KICK = 0.6
"""As a share of the makespan."""

Start = tuple[Any, Any]
"""An order of the steps, and each one's mode."""


def between(one: Found, other: Found, random: np.random.Generator) -> Start:
    """A point near the middle of the path between two schedules. It keeps all they agree on."""
    share = random.uniform(0.3, 0.7)
    modes = np.where(random.random(len(one.starts)) < share, other.modes, one.modes)
    return np.argsort(one.starts + share * (other.starts - one.starts), kind="stable"), modes


def shaken(chains: Chains, found: Found, reach: float, random: np.random.Generator) -> Start:
    """Every job shifted by up to `reach` times the makespan."""
    return _shifted(chains, found, random.uniform(0, reach, len(chains.last_steps)))


def kicked(chains: Chains, found: Found, random: np.random.Generator) -> Start:
    """A few jobs shifted far."""
    shifts = np.zeros(len(chains.last_steps))
    shifts[random.integers(len(shifts), size=_KICKED_JOBS)] = random.uniform(
        -_KICK, _KICK, _KICKED_JOBS
    )
    return _shifted(chains, found, shifts)


def _shifted(chains: Chains, found: Found, shifts: Any) -> Start:
    times = found.starts + (np.ptp(found.starts) + 1) * shifts[chains.chain_of]
    return np.argsort(times, kind="stable"), found.modes
