"""The block-job formulation of de Souza and Wolsey, section 2.4.

A chain of identical activities is a block, with one lane that counts how many of them have started.
Only those that are tied to something outside their block keep a lane of their own.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..indexed import Indexed, Lane, Terms, windows
from ..project import Project
from .chains import chains


class _Block(NamedTuple):
    lane: Lane
    members: list[int]
    duration: int
    tied: list[int]
    """The ranks of the members that have a lane of their own. The last member is one."""


def formulate_blocks(project: Project, horizon: int, *, least: int, seed: int) -> Indexed:
    model = _BlockModel(project, horizon, least=least, seed=seed)
    model.keep_order()
    model.space_members()
    model.tie_members_to_blocks()
    model.share_pools()
    model.minimise_makespan()
    return model


class _BlockModel(Indexed):
    def members(self) -> list[tuple[Lane, Sequence[int]]]:
        counted = {activity for block in self._blocks for activity in block.members}
        alone = [
            (lane, members) for lane, members in super().members() if members[0] not in counted
        ]
        return [*alone, *((block.lane, block.members) for block in self._blocks)]

    def space_members(self) -> None:
        for lane, _, duration, _ in self._blocks:
            for time in lane.window:
                self.require(lane.covering(time, 0, duration), 1)

    def tie_members_to_blocks(self) -> None:
        """A member's start tells how many before it have started, and how many after it may have:
        inequalities (23) and (24)."""
        for block in self._blocks:
            for time in block.lane.window:
                self.require(self._surely_started(block, time) + block.lane.by(time, -1), 0)
                self.require(block.lane.by(time) + self._less_allowed(block, time), block.tied[0])

    def _surely_started(self, block: _Block, time: int) -> Terms:
        return [
            term
            for before, rank in pairwise((-1, *block.tied))
            for ahead in range(rank - before)
            for term in self.lanes[block.members[rank]].by(time + ahead * block.duration)
        ]

    def _less_allowed(self, block: _Block, time: int) -> Terms:
        return [
            term
            for rank, after in pairwise((*block.tied, len(block.members)))
            for behind in range(after - rank)
            for term in self.lanes[block.members[rank]].by(time - behind * block.duration, -1)
        ]

    def _add_lanes(self) -> dict[int, Lane]:
        spans, lanes = windows(self.project, self.horizon), dict[int, Lane]()
        self._blocks: list[_Block] = []
        for chain in chains(self.project):
            tied = _tied(self.project, chain)
            lanes |= {chain[rank]: self._add_lane(spans[chain[rank]]) for rank in tied}
            if len(tied) < len(chain):
                lane = self._add_counter([spans[member] for member in chain])
                duration = self.project.activities[chain[0]].shortest
                self._blocks.append(_Block(lane, chain, duration, tied))
        return lanes

    def _add_counter(self, spans: list[range]) -> Lane:
        lane = self._add_lane(range(spans[0].start, spans[-1].stop), len(spans))
        least, most = (
            np.searchsorted([span[end] for span in spans], lane.window, side="right")
            for end in (-1, 0)
        )
        self.program.limit_columns(lane.columns, least=least, most=most)
        return lane

    def _links(self) -> Iterator[tuple[Lane, Lane, int]]:
        yield from super()._links()
        for _, members, duration, tied in self._blocks:
            for earlier, later in pairwise(tied):
                if (steps := later - earlier) > 1:
                    yield self.lanes[members[earlier]], self.lanes[members[later]], steps * duration


def _tied(project: Project, chain: list[int]) -> list[int]:
    return [
        rank
        for rank, member in enumerate(chain)
        if member == chain[-1]
        or len(project.followers[member]) > 1
        or len(project.activities[member].after) > (rank > 0)
    ]
