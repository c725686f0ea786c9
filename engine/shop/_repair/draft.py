"""A copy of the baseline's boards, with the steps that every repair is made of.

An *anchor* is a task that this repair may no longer move: one that is fixed, or was put in its
place by force. Anchors are on the bare board too, so that it shows what is possible at all.
"""

import heapq
from collections.abc import Iterable, Iterator

from .._core.core import FORBIDDEN
from .._core.records import NEVER, NONE, Arc
from .._placing.arcs import is_fixed
from .._placing.booking import fits
from .._placing.decoding import bookings_of
from .._placing.placer import Placer
from .._placing.records import Board, Booking, Trial
from .._placing.timeline import advance, retreat, seek
from .._placing.walking import claim
from .baseline import Baseline


class StuckError(Exception):
    """A task cannot be where it has to be."""

    def __init__(self, task: int, reason: str) -> None:
        super().__init__(reason)
        self.task, self.reason = task, reason


class Draft:
    def __init__(self, baseline: Baseline) -> None:
        self.baseline, self.shop = baseline, baseline.shop
        self.placer, self.bare_placer = baseline.placer.copy(), baseline.bare_placer.copy()
        self.board, self.bare = self.placer.board, self.bare_placer.board
        self.anchors = set(baseline.anchors)
        self.board.totals[0].epoch = 1
        self.placer.arrays.placements["anchored"][list(self.anchors)] = 1
        self.asked: set[int] = set()
        """The anchors that the planner has asked for."""
        self.intended: set[int] = set()
        """Other tasks that the planner expects to change places."""
        self.stuck: dict[int | str, StuckError] = {}
        """The tasks that cannot be placed and the materials that run out, whatever is done."""
        self.touched: set[int] = set()
        """The tasks that are no longer just where they were."""
        self.ceilings: dict[int, tuple[int, int]] = {}
        """A latest start and a latest end, for tasks that had to be pulled."""
        self.waiting: list[tuple[int, int]] = []
        self._queued: set[int] = set()

    def is_movable(self, task: int) -> bool:
        return task not in self.anchors and not is_fixed(self.shop, task)

    def arcs_into(self, task: int) -> list[Arc]:
        facts = self.shop.tasks[task]
        return self.shop.arcs[facts.first_before : facts.last_before]

    def arcs_out_of(self, task: int) -> list[Arc]:
        facts = self.shop.tasks[task]
        return self.shop.arcs[facts.first_after : facts.last_after]

    def members(self, task: int) -> list[int]:
        """Of its run on the board."""
        members = [self.board.placements[task].leader]
        while (member := self.board.placements[members[-1]].next_member) != NONE:
            members.append(member)
        return members

    def release(self, task: int) -> None:
        """Take a task off both boards, to be anchored anew."""
        self.placer.take_off(task)
        self.bare_placer.take_off(task)
        self.anchors.discard(task)
        self.board.placements[task].anchored = self.bare.placements[task].anchored = 0

    def displace(self, task: int) -> None:
        """Take a task off the board, to wait for its turn, which comes in the order of work."""
        self.placer.take_off(task)
        if task not in self._queued:
            self._queued.add(task)
            heapq.heappush(self.waiting, (self.baseline.ranks[task], task))

    def push(self, task: int) -> None:
        """Displace a task that cannot go back to where it was."""
        self.touched.add(task)
        self.displace(task)

    def next_waiting(self) -> int:
        task = heapq.heappop(self.waiting)[1]
        self._queued.remove(task)
        return task

    def trial(
        self, placer: Placer, task: int, mode: int, earliest: int, latest: int, *, follows: bool
    ) -> Trial | None:
        """The best placement in one mode, or in any for NONE. The next trial overwrites it."""
        self._wish(placer, task, mode)
        return placer.best_trial(task, earliest, latest, follows=follows)

    def latest_start(
        self, placer: Placer, task: int, mode: int, bounds: tuple[int, int], end: int
    ) -> int | None:
        """The last one within the bounds that follows the tasks before it and ends in time."""
        self._wish(placer, task, mode)
        return placer.latest_start(task, bounds[0], min(bounds[1], end), end, follows=True)

    def force(self, task: int, mode: int, start: int, *, insists: bool = False) -> bool:
        """Anchor a task at exactly that start, and displace whatever is in its way: first nothing,
        then what is on its machine, and only then what has its people and pools. If it
        `insists`, its favourite worker is freed for it in any case."""
        self.placer.take_off(task)
        possible = self.trial(self.bare_placer, task, mode, start, start, follows=False)
        if possible is None and self.board.totals[0].batches and self._joins(task, mode, start):
            return True
        if possible and insists:
            self.clear(self.board.placements[task].favourite, start, possible.end)
        trial = self.trial(self.placer, task, mode, start, start, follows=False)
        if possible and not _is_as_good(trial, possible):
            self._clear_machine(possible.task, possible.mode, possible.first, possible.end)
            trial = self.trial(self.placer, task, possible.mode, start, start, follows=False)
        if possible and not _is_as_good(trial, possible):
            self._make_room(self.bare.claims[possible.first_claim : possible.last_claim])
            trial = _transferred(possible, self.bare, self.board)
        if trial is None:
            return False
        self.placer.book(trial)
        self.bare_placer.book(_transferred(trial, self.board, self.bare))
        self._anchor(task)
        return True

    def clear(self, resource: int, start: int, end: int) -> None:
        """Displace the movable tasks that have the resource at some time in a stretch."""
        for task in set(self.users(resource, start, end)):
            if self.is_movable(task):
                self.displace(task)

    def with_changeovers(self, machine: int, start: int, end: int) -> tuple[int, int]:
        """A stretch on a machine, widened by its longest changeover on both sides."""
        shop, facts = self.shop, self.shop.resources[machine]
        first = facts.first_succession
        kinds = set(shop.successions[first : first + facts.families**2])
        times = (shop.changeovers[kind].time for kind in kinds)
        longest = max((time for time in times if time < FORBIDDEN), default=0)
        if not longest:
            return start, end
        since = max(shop.now, retreat(shop, self.board, machine, start, longest))
        return since, advance(shop, self.board, machine, end, longest)

    def users(self, resource: int, start: int, end: int) -> Iterator[int]:
        board, placements = self.board, self.placer.arrays.placements
        if resource < self.shop.first_pool:
            booking = board.bookings[seek(board, resource, start)]
            if (
                previous := board.bookings[booking.previous]
            ).task != NONE and previous.leaves > start:
                booking = previous
            while booking.start < min(end, NEVER):
                yield from self.members(booking.task)
                booking = board.bookings[booking.next]
            return
        meanwhile = (placements["start"] < end) & (placements["end"] > start)
        for task in (meanwhile & (placements["mode"] != NONE)).nonzero()[0].tolist():
            if any(
                b.resource == resource for b in bookings_of(board, board.placements[task].chain)
            ):
                yield from self.members(task)
        for job in self.holders(resource, start, end):
            yield from range(self.shop.jobs[job].first_task, self.shop.jobs[job].last_task)

    def holders(self, pool: int, start: int, end: int) -> Iterator[int]:
        """The jobs that hold one of a pool at some time in a stretch."""
        holds = self.placer.arrays.holds
        for job in (
            (holds["start"].clip(start) < holds["end"].clip(None, end)).nonzero()[0].tolist()
        ):
            facts = self.shop.jobs[job]
            if any(n.resource == pool for n in self.shop.needs[facts.first_hold : facts.last_hold]):
                yield job

    def _wish(self, placer: Placer, task: int, mode: int) -> None:
        placed, wishes = placer.board.placements[task], self.board.placements[task]
        placed.wanted_mode, placed.favourite, placed.shunned = (
            mode,
            wishes.favourite,
            wishes.shunned,
        )

    def _anchor(self, task: int) -> None:
        self.touched.add(task)
        self.anchors.add(task)
        self.board.placements[task].anchored = self.bare.placements[task].anchored = 1

    def _joins(self, task: int, mode: int, start: int) -> bool:
        """Anchor a task in the batch of anchors that starts then, if there is one that takes it."""
        real, bare = self.board.placements[task], self.bare.placements[task]
        real.anchored = bare.anchored = 1
        real.wanted_mode = bare.wanted_mode = mode
        if not self.bare_placer.place(task, start, start):
            real.anchored = bare.anchored = 0
            return False
        real.wanted_mode = bare.mode
        self._anchor(task)
        if not self.placer.place(task, start, start):
            self._clear_machine(task, bare.mode, bare.first, bare.end)
            self._make_room(bookings_of(self.bare, self.bare.placements[bare.leader].chain))
            if not self.placer.place(task, start, start):
                raise StuckError(task, "cannot join its batch")
        return True

    def _clear_machine(self, task: int, mode: int, first: int, end: int) -> None:
        if (machine := self.shop.modes[mode].machine) != NONE:
            since = self.shop.now if self.shop.tasks[task].begun else first
            self.clear(machine, *self.with_changeovers(machine, since, end))

    def _make_room(self, claims: Iterable[Booking]) -> None:
        for wanted in claims:
            if not fits(self.shop, self.board, wanted):
                self.clear(wanted.resource, wanted.start, wanted.end)


def _is_as_good(trial: Trial | None, possible: Trial) -> bool:
    return trial is not None and trial.end <= possible.end and trial.first >= possible.first


def _transferred(trial: Trial, source: Board, target: Board) -> Trial:
    copy = target.trials[0]
    copy.task, copy.mode, copy.last_claim = trial.task, trial.mode, copy.first_claim
    copy.first, copy.start, copy.end = trial.first, trial.start, trial.end
    for entry in source.claims[trial.first_claim : trial.last_claim]:
        claim(target, copy, entry.start, entry.end, entry.resource, entry.value)
        made = target.claims[copy.last_claim - 1]
        made.setup, made.prepared = entry.setup, entry.prepared
    return copy
