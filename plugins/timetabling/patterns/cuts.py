"""Cuts: the work that cannot be done outside some skills and periods needs people within them."""

from typing import NamedTuple

import numpy as np

from .workload import Flags, Floats, Integers, Roster, Workload

TOLERANCE = 1e-5
_MOST_DATES = 100


class Cut(NamedTuple):
    """Every sufficient roster has `gains @ roster >= least`."""

    gains: Floats
    least: float

    def excludes(self, roster: Roster) -> bool:
        return bool(self.gains @ roster < self.least - TOLERANCE)


def work_within(load: Workload, cells: Flags) -> Integers:
    """How much of each task has to be done in these cells, which are by skill and period."""
    elsewhere = (load.windows & ~cells[load.skill]) @ load.lengths
    within: Integers = np.maximum(0, load.work - elsewhere)
    return within


def hours_within(load: Workload, cells: Flags) -> tuple[float, Floats]:
    """The working time that these cells have for certain, and what each choice adds."""
    return load.worth((load.teams @ cells) * load.lengths.astype(float))


def cut_for(load: Workload, cells: Flags) -> Cut:
    certain, gains = hours_within(load, cells)
    return tightened(Cut(gains, float(work_within(load, cells).sum()) - certain))


def tightened(cut: Cut) -> Cut:
    """A cut in whole numbers, without the slack that only a fractional roster could use."""
    gains = np.minimum(cut.gains, max(0.0, cut.least - cut.gains[cut.gains < 0].sum()))
    useful = gains[gains < cut.least] if gains.min() >= 0 else gains
    step = float(np.gcd.reduce(useful.astype(np.int64))) or max(1.0, cut.least)
    return Cut(np.ceil(gains / step), float(np.ceil(cut.least / step)))


class Energy:
    """Energetic reasoning: for a set of skills and a stretch of time, the work that cannot be
    done before or after it. The sets are the single skills, the teams' and all of them."""

    def __init__(self, load: Workload) -> None:
        self._load = load
        count = len(load.skills)
        sets = np.vstack([np.eye(count, dtype=bool), load.teams, np.ones(count, dtype=bool)])
        self._sets: Flags = np.array(sorted({tuple(row) for row in sets if row.any()}))
        self._able = self._sets @ load.teams.T
        dates = load.handovers[:: -(-len(load.handovers) // _MOST_DATES)]
        self._edges = load.edges.searchsorted(dates)
        by_skill = np.zeros((count, len(dates), len(dates)))
        for task, skill in zip(load.tasks, load.skill, strict=True):
            before, after = (
                np.maximum(0, dates - task.release),
                np.maximum(0, task.deadline - dates),
            )
            by_skill[skill] += np.maximum(0, task.work - before[:, None] - after)
        self._needed = np.einsum("gs,sab->gab", self._sets, np.triu(by_skill, 1))

    def bottlenecks(self, roster: Roster) -> list[Flags]:
        """For each set of skills, the stretch that lacks the most people for its size."""
        load = self._load
        hours = np.einsum("gt,tk->gk", self._able, load.people(roster) * load.lengths).cumsum(
            axis=1
        )
        so_far = np.pad(hours, ((0, 0), (1, 0)))[:, self._edges]
        there = np.abs(so_far[:, None, :] - so_far[:, :, None])
        undone = (self._needed - there) / np.sqrt(self._needed + 1)
        found = []
        for skills, shares in zip(self._sets, undone, strict=True):
            first, last = np.unravel_index(shares.argmax(), shares.shape)
            if shares[first, last] > TOLERANCE:
                cells = np.zeros((len(skills), len(load.lengths)), dtype=bool)
                cells[skills, self._edges[first] : self._edges[last]] = True
                found.append(cells)
        return found
