"""A copy of the baseline's boards, with the steps that every repair is made of.

An *anchor* is a task that this repair may no longer move: one that is fixed, or was put in its
place by force. Anchors are on the bare board too, so that it shows what is possible at all.
"""

import heapq
from collections.abc import Iterator

from .._core.records import NEVER, NONE, Arc
from .._placing.booking import fits
from .._placing.decoding import bookings_of
from .._placing.loading import claims_of
from .._placing.placer import Placer
from .._placing.placing import is_fixed, ready_time
from .._placing.records import Board, Placement, Trial
from .._placing.timeline import advance, retreat, seek
from .._placing.trials import claim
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
        for task in self.anchors:
            self.board.placements[task].anchored = 1
        self.touched: set[int] = set()
        """The tasks that are no longer just where they were."""
        self.waiting: list[tuple[int, int]] = []
        self._queued: set[int] = set()

    def is_movable(self, task: int) -> bool:
        return task not in self.anchors and not is_fixed(self.shop, task)

    def arcs_into(self, task: int) -> list[Arc]:
        return self.shop.arcs[
            self.shop.tasks[task].first_before : self.shop.tasks[task].last_before
        ]

    def arcs_out_of(self, task: int) -> list[Arc]:
        return self.shop.arcs[self.shop.tasks[task].first_after : self.shop.tasks[task].last_after]

    def release(self, task: int) -> None:
        """Take a task off both boards, to be anchored anew."""
        self.placer.unbook(task)
        self.bare_placer.unbook(task)
        self.anchors.discard(task)
        self.board.placements[task].anchored = 0

    def displace(self, task: int, floor: int = 0) -> None:
        """Take a task off the board, to wait for its turn, which comes in order of old starts."""
        placed = self.board.placements[task]
        placed.floor = max(placed.floor, floor)
        self.placer.unbook(task)
        if task not in self._queued:
            self._queued.add(task)
            heapq.heappush(self.waiting, (self.baseline.rank(task), task))

    def next_waiting(self) -> int:
        task = heapq.heappop(self.waiting)[1]
        self._queued.remove(task)
        return task

    def restore(self, task: int) -> bool:
        """Put an untouched task back just where it was, if there is still room for it."""
        was = self.baseline.board.placements[task]
        if task in self.touched or was.mode == NONE:
            return False
        return ready_time(self.shop, self.board, task) <= was.start and self.placer.restore(
            self.baseline.entries[task]
        )

    def trial(
        self, placer: Placer, task: int, mode: int, earliest: int, latest: int
    ) -> Trial | None:
        """The best placement on one mode, or on any for NONE. The next trial overwrites it."""
        placed, wishes = placer.board.placements[task], self.board.placements[task]
        placed.wanted_mode, placed.favourite, placed.shunned = (
            mode,
            wishes.favourite,
            wishes.shunned,
        )
        return placer.best_trial(task, earliest, latest)

    def latest_trial(
        self, placer: Placer, task: int, mode: int, earliest: int, latest: int, end: int
    ) -> Trial | None:
        """The last placement that starts within the bounds and ends in time, by bisection."""
        found, low, high = None, earliest, min(latest, end)
        while low <= high:
            start = low if found is None else (low + high + 1) // 2
            trial = self.trial(placer, task, mode, start, high)
            if trial and trial.end <= end:
                found, low = trial.start, trial.start + 1
                high = min(high, end - self.shop.modes[trial.mode].work) if mode != NONE else high
            else:
                high = start - 1
        return None if found is None else self.trial(placer, task, mode, found, found)

    def book(self, trial: Trial) -> None:
        self.touched.add(trial.task)
        self.placer.book(trial)

    def force(self, task: int, mode: int, start: int, *, insists: bool = False) -> bool:
        """Anchor a task at exactly that start, and displace whatever is in its mode: first nothing,
        then what is on its machine, and only then what has its people and pools. If it
        `insists`, its favourite worker is freed for it in any case."""
        shop, board = self.shop, self.board
        self.placer.unbook(task)
        possible = self.trial(self.bare_placer, task, mode, start, start)
        if possible is None:
            return False
        if insists:
            self.clear(board.placements[task].favourite, start, possible.end)
        trial = self.trial(self.placer, task, mode, start, start)
        if trial is None or trial.end > possible.end:
            self._clear_machine(possible)
            trial = self.trial(self.placer, task, possible.mode, start, start)
        if trial is None or trial.end > possible.end:
            for wanted in claims_of(self.bare, possible):
                if not fits(shop, board, wanted):
                    self.clear(wanted.resource, wanted.start, wanted.end)
            trial = _transferred(possible, self.bare, board)
        self.book(trial)
        self.bare_placer.book(_transferred(trial, board, self.bare))
        self.anchors.add(task)
        board.placements[task].anchored = 1
        return True

    def clear(self, resource: int, start: int, end: int) -> None:
        """Displace the movable tasks that have the resource at some time in a stretch."""
        for task in set(self.users(resource, start, end)):
            if self.is_movable(task):
                self.displace(task)

    def with_changeovers(self, resource: int, start: int, end: int) -> tuple[int, int]:
        """A stretch on a machine, widened by its longest changeover on both sides."""
        shop, facts = self.shop, self.shop.resources[resource]
        first = facts.first_succession
        kinds = set(shop.successions[first : first + facts.families**2])
        longest = max((shop.changeovers[kind].time for kind in kinds), default=0)
        if not longest:
            return start, end
        since = max(shop.now, retreat(shop, self.board, resource, start, longest))
        return since, advance(shop, self.board, resource, end, longest)

    def _clear_machine(self, trial: Trial) -> None:
        if (resource := self.shop.modes[trial.mode].machine) != NONE:
            since = self.shop.now if self.shop.tasks[trial.task].begun else trial.start
            self.clear(resource, *self.with_changeovers(resource, since, trial.end))

    def users(self, resource: int, start: int, end: int) -> Iterator[int]:
        board = self.board
        if resource < self.shop.first_pool:
            booking = board.bookings[seek(board, resource, start)]
            while booking.start < min(end, NEVER):
                yield booking.task
                booking = board.bookings[booking.next]
            return
        for task, placed in enumerate(board.placements):
            if _overlaps(placed, start, end) and any(
                b.resource == resource for b in bookings_of(board, placed.chain)
            ):
                yield task
        for job in self.holders(resource, start, end):
            yield from range(self.shop.jobs[job].first_task, self.shop.jobs[job].last_task)

    def holders(self, resource: int, start: int, end: int) -> Iterator[int]:
        """The orders that hold one of a pool at some time in a stretch."""
        for job, hold in enumerate(self.board.holds):
            if max(start, hold.start) < min(end, hold.end):
                facts = self.shop.jobs[job]
                if any(
                    n.resource == resource
                    for n in self.shop.needs[facts.first_hold : facts.last_hold]
                ):
                    yield job


def _overlaps(placed: Placement, start: int, end: int) -> bool:
    return placed.mode != NONE and placed.start < end and start < placed.end


def _transferred(trial: Trial, source: Board, target: Board) -> Trial:
    copy = target.trials[0]
    copy.task, copy.mode, copy.start, copy.end = trial.task, trial.mode, trial.start, trial.end
    copy.last_claim = copy.first_claim
    for entry in claims_of(source, trial):
        claim(target, copy, entry.start, entry.end, entry.resource, entry.value)
    return copy
