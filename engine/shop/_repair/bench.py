"""A schedule laid out for repair, and what a repaired board changes about it."""

from functools import cached_property

from ..._desk import Change
from ..._kind import Verdict
from .._obstacles.availability import Availability
from .._placing.boards import filled_board
from .._placing.decoding import pieces_of, schedule_of
from .._placing.encoding import Encoding
from .._placing.loading import load
from .._placing.placing import is_fixed
from .._placing.priorities import least_work
from .._placing.records import NONE, Board
from .._plan import Key, ShopPlan
from .._schedule import Piece, Schedule
from .changes import change


class Bench:
    """`board` has every task that is sound in itself and collides with none before it, and `bare`
    only the fixed ones among those. The rest are `loose`. Neither board is ever changed."""

    def __init__(
        self, plan: ShopPlan, schedule: Schedule, verdict: Verdict, roominess: int = 2
    ) -> None:
        self.plan, self.schedule, self.verdict, self.roominess = plan, schedule, verdict, roominess
        self.encoding = encoding = Encoding(plan, schedule.extent[1])
        self.shop = shop = encoding.shop
        self.old = [schedule.work.get(key, []) for key in encoding.keys]
        self._unsound = {p.items[0] for p in verdict.problems if len(set(p.items)) == 1}
        sound = [
            t for t, key in enumerate(encoding.keys) if self.old[t] and key not in self._unsound
        ]
        sound.sort(key=lambda task: (not is_fixed(shop, task), self.old[task][0].start))
        fixed = [task for task in sound if is_fixed(shop, task)]
        self.board = filled_board(encoding, lambda b: load(encoding, b, schedule, sound), roominess)
        self.bare = filled_board(encoding, lambda b: load(encoding, b, schedule, fixed), roominess)
        self.loose = [task for task, spot in enumerate(self.board.spots) if spot.way == NONE]

    @cached_property
    def availability(self) -> Availability:
        return Availability(self.plan, weeks=26)

    @cached_property
    def price(self) -> float:
        """What moving one more operation is worth, in ticks of lateness: its usual length."""
        tasks = range(len(self.shop.tasks))
        return max(1.0, sum(least_work(self.shop, task) for task in tasks) / max(1, len(tasks)))

    def old_start(self, task: int) -> int | None:
        return self.old[task][0].start if self.old[task] else None

    def old_way(self, task: int) -> int:
        if self.board.spots[task].way != NONE or not self.old[task]:
            return self.board.spots[task].way
        return self.way_on(task, self.old[task][0].machine)

    def way_on(self, task: int, machine: str | None) -> int:
        """The task's present way if it is on that machine, or else its first one there."""
        facts, modes = self.shop.tasks[task], self.encoding.modes
        ways = [self.board.spots[task].way, *range(facts.first_way, facts.last_way)]
        return next((way for way in ways if way != NONE and modes[way].machine == machine), NONE)

    def outcome(self, board: Board, touched: set[int]) -> tuple[Schedule, list[Change]]:
        """A touched task that is not on the board stays as it was."""
        placed = (task for task in touched if board.spots[task].way != NONE)
        return self.with_pieces(
            board, {task: pieces_of(self.encoding, board, task) for task in placed}
        )

    def with_pieces(
        self, board: Board, pieces: dict[int, list[Piece]]
    ) -> tuple[Schedule, list[Change]]:
        """The schedule with new pieces for some tasks, and the board's changeovers."""
        plan, encoding, work = self.plan, self.encoding, self.schedule.work
        kept = {key: some for key, some in work.items() if key in plan.operations}
        for key in (plan.progress.keys() & self._unsound) - encoding.tasks.keys():
            kept.pop(key, None)
        changes: list[Change] = []
        for task in sorted(pieces, key=lambda task: pieces[task][0].start):
            key = encoding.keys[task]
            kept[key] = [*self._past(key), *pieces[task]]
            changes += filter(None, [change(plan.clock, self.old[task], kept[key])])
        return schedule_of(encoding, board, kept), changes

    def _past(self, key: Key) -> list[Piece]:
        """The pieces of work under way that lie before now."""
        progress, now = self.plan.progress.get(key), self.plan.now
        if progress is None or progress.started == now:
            return []
        past = [
            p._replace(end=min(p.end, now))
            for p in self.schedule.work.get(key, ())
            if p.start < now
        ]
        if past and (past[0].start, past[0].machine) == (progress.started, progress.machine):
            return past
        return [Piece(key, progress.machine, progress.started, now)]
