"""A copy of the bench's boards, with the steps that every repair is made of.

An *anchor* is a task that this repair may no longer move: one that is fixed, or was put in its
place by force. Anchors are on the bare board too, so that it shows what is possible at all.
"""

import heapq
from collections.abc import Iterator

from .._placing.booking import fits
from .._placing.decoding import bookings_of
from .._placing.loading import claims_of
from .._placing.placing import is_fixed, ready_time
from .._placing.records import NEVER, NONE, Arc, Board, Spot, Trial
from .._placing.slate import Slate
from .._placing.timeline import advance, retreat, seek
from .._placing.trials import claim
from .bench import Bench


class StuckError(Exception):
    """A task cannot be where it has to be."""

    def __init__(self, task: int, reason: str) -> None:
        super().__init__(reason)
        self.task, self.reason = task, reason


class Workspace:
    def __init__(self, bench: Bench) -> None:
        self.bench, self.shop = bench, bench.shop
        self.slate, self.bare_slate = bench.slate.copy(), bench.bare_slate.copy()
        self.board, self.bare = self.slate.board, self.bare_slate.board
        self.anchors = set(bench.anchors)
        self.board.totals[0].epoch = 1
        for task in self.anchors:
            self.board.spots[task].anchored = 1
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
        self.slate.lift(task)
        self.bare_slate.lift(task)
        self.anchors.discard(task)
        self.board.spots[task].anchored = 0

    def displace(self, task: int, floor: int = 0) -> None:
        """Take a task off the board, to wait for its turn, which comes in order of old starts."""
        spot = self.board.spots[task]
        spot.floor = max(spot.floor, floor)
        self.slate.lift(task)
        if task not in self._queued:
            self._queued.add(task)
            heapq.heappush(self.waiting, (self.bench.rank(task), task))

    def next_waiting(self) -> int:
        task = heapq.heappop(self.waiting)[1]
        self._queued.remove(task)
        return task

    def restore(self, task: int) -> bool:
        """Put an untouched task back just where it was, if there is still room for it."""
        was = self.bench.board.spots[task]
        if task in self.touched or was.way == NONE:
            return False
        return ready_time(self.shop, self.board, task) <= was.start and self.slate.restore(
            self.bench.entries[task]
        )

    def trial(self, slate: Slate, task: int, way: int, earliest: int, latest: int) -> Trial | None:
        """The best placement on one way, or on any for NONE. The next trial overwrites it."""
        spot, wishes = slate.board.spots[task], self.board.spots[task]
        spot.wanted_way, spot.favourite, spot.shunned = way, wishes.favourite, wishes.shunned
        return slate.best_trial(task, earliest, latest)

    def latest_trial(
        self, slate: Slate, task: int, way: int, earliest: int, latest: int, end: int
    ) -> Trial | None:
        """The last placement that starts within the bounds and ends in time, by bisection."""
        found, low, high = None, earliest, min(latest, end)
        while low <= high:
            start = low if found is None else (low + high + 1) // 2
            trial = self.trial(slate, task, way, start, high)
            if trial and trial.end <= end:
                found, low = trial.start, trial.start + 1
                high = min(high, end - self.shop.ways[trial.way].work) if way != NONE else high
            else:
                high = start - 1
        return None if found is None else self.trial(slate, task, way, found, found)

    def book(self, trial: Trial) -> None:
        self.touched.add(trial.task)
        self.slate.commit(trial)

    def force(self, task: int, way: int, start: int, *, insists: bool = False) -> bool:
        """Anchor a task at exactly that start, and displace whatever is in its way: first nothing,
        then what is on its machine, and only then what has its people and pools. If it
        `insists`, its favourite worker is freed for it in any case."""
        shop, board = self.shop, self.board
        self.slate.lift(task)
        possible = self.trial(self.bare_slate, task, way, start, start)
        if possible is None:
            return False
        if insists:
            self.clear(board.spots[task].favourite, start, possible.end)
        trial = self.trial(self.slate, task, way, start, start)
        if trial is None or trial.end > possible.end:
            self._clear_machine(possible)
            trial = self.trial(self.slate, task, possible.way, start, start)
        if trial is None or trial.end > possible.end:
            for wanted in claims_of(self.bare, possible):
                if not fits(shop, board, wanted):
                    self.clear(wanted.lane, wanted.start, wanted.end)
            trial = _transferred(possible, self.bare, board)
        self.book(trial)
        self.bare_slate.commit(_transferred(trial, board, self.bare))
        self.anchors.add(task)
        board.spots[task].anchored = 1
        return True

    def clear(self, lane: int, start: int, end: int) -> None:
        """Displace the movable tasks that have the lane at some time in a stretch."""
        for task in set(self.users(lane, start, end)):
            if self.is_movable(task):
                self.displace(task)

    def with_changeovers(self, lane: int, start: int, end: int) -> tuple[int, int]:
        """A stretch on a machine, widened by its longest changeover on both sides."""
        shop, facts = self.shop, self.shop.lanes[lane]
        first = facts.first_changeover
        longest = max(shop.changeovers[first : first + facts.families**2], default=0)
        if not longest:
            return start, end
        since = max(shop.now, retreat(shop, self.board, lane, start, longest))
        return since, advance(shop, self.board, lane, end, longest)

    def _clear_machine(self, trial: Trial) -> None:
        if (lane := self.shop.ways[trial.way].lane) != NONE:
            since = self.shop.now if self.shop.tasks[trial.task].begun else trial.start
            self.clear(lane, *self.with_changeovers(lane, since, trial.end))

    def users(self, lane: int, start: int, end: int) -> Iterator[int]:
        board = self.board
        if lane < self.shop.first_pool:
            booking = board.bookings[seek(board, lane, start)]
            while booking.start < min(end, NEVER):
                yield booking.task
                booking = board.bookings[booking.next]
            return
        for task, spot in enumerate(board.spots):
            if _overlaps(spot, start, end) and any(
                b.lane == lane for b in bookings_of(board, spot.chain)
            ):
                yield task
        for job in self.holders(lane, start, end):
            yield from range(self.shop.orders[job].first_task, self.shop.orders[job].last_task)

    def holders(self, lane: int, start: int, end: int) -> Iterator[int]:
        """The orders that hold one of a pool at some time in a stretch."""
        for job, hold in enumerate(self.board.holds):
            if max(start, hold.start) < min(end, hold.end):
                order = self.shop.orders[job]
                if any(n.lane == lane for n in self.shop.needs[order.first_hold : order.last_hold]):
                    yield job


def _overlaps(spot: Spot, start: int, end: int) -> bool:
    return spot.way != NONE and spot.start < end and start < spot.end


def _transferred(trial: Trial, source: Board, target: Board) -> Trial:
    copy = target.trials[0]
    copy.task, copy.way, copy.start, copy.end = trial.task, trial.way, trial.start, trial.end
    copy.last_claim = copy.first_claim
    for entry in claims_of(source, trial):
        claim(target, copy, entry.start, entry.end, entry.lane, entry.value)
    return copy
