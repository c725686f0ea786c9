"""Passing times between two published ones: as near to a steady speed as keeps the train out of
the others' way, by dynamic programming over the stations that it passes."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .tracks import CLOSEST_HEADWAY, Passage

_MOST_TIMES = 120
_FASTEST = 0.4
"""The least share of its steady time that a train takes over a section."""
_SIGNALS_COST, _TRACK_COST = 1e5, 1e7
"""Of needing them, in seconds of waiting."""


def retime(hop: Sequence[Passage], step: int) -> None:
    """For a hop that is off the line. New times are multiples of `step` after its first."""
    start, end = hop[0].enters, hop[-1].leaves
    step *= 1 + (end - start) // (step * _MOST_TIMES)
    times = np.append(np.arange(start, end, step), end)
    taken = times[None, :] - times[:, None]
    waiting = np.where(taken >= 0, taken, np.inf)
    pace = (end - start) / sum(passage.km for passage in hop)
    ready = np.where(times == start, 0, np.inf)
    entries, arrivals = [], []
    for passage in hop:
        steady = pace * passage.km
        running = (taken - steady) ** 2 / steady + _building_cost(passage, times)
        through = ready[:, None] + np.where(taken >= _FASTEST * steady, running, np.inf)
        arrived = through.min(axis=0)
        waited = arrived[:, None] + waiting
        ready = waited.min(axis=0)
        entries.append(through.argmin(axis=0))
        arrivals.append(waited.argmin(axis=0))
    if np.isinf(arrived[-1]):
        return
    at = len(times) - 1
    for number in reversed(range(len(hop))):
        leaves = at if hop[number] is hop[-1] else arrivals[number][at]
        at = entries[number][leaves]
        hop[number].enters, hop[number].leaves = int(times[at]), int(times[leaves])


def _building_cost(passage: Passage, times: NDArray[Any]) -> NDArray[Any] | float:
    """By the times of entering and of leaving."""
    section = passage.tracks.section
    others = passage.tracks.near(passage.origin, int(times[0]), int(times[-1]))
    if len(others) < section.usable_tracks:
        return 0.0
    enters = np.array([[other.enters] for other in others])
    leaves = np.array([[other.leaves] for other in others])
    is_opposed = np.array([[other.origin != passage.origin] for other in others])

    def is_full(follows: NDArray[Any], headway: int) -> NDArray[Any]:
        entry, exit_ = np.where(follows, enters, leaves), np.where(follows, leaves, enters)
        behind = times >= entry + headway, times >= leaves + headway
        ahead = times <= enters - headway, times <= exit_ - headway
        clear = sum(first.T.astype(float) @ last for first, last in (behind, ahead))
        return np.asarray(len(others) - clear >= section.usable_tracks)

    needs_track = is_full(~is_opposed, CLOSEST_HEADWAY)
    if section.block_signals:
        return np.where(needs_track, _TRACK_COST, 0)
    needs_signals = is_full(np.zeros_like(is_opposed), 0)
    return np.where(needs_signals, np.where(needs_track, _TRACK_COST, _SIGNALS_COST), 0)
