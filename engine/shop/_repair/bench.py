"""A schedule laid out for repair, and what a repaired board changes about it."""

from functools import cached_property

from ..._desk import Change
from ..._kind import Verdict
from .._obstacles.availability import Availability
from .._placing.decoding import pieces_of, schedule_of
from .._placing.encoding import Encoding
from .._placing.funding import funded_ways
from .._placing.loading import sound_trials
from .._placing.placing import is_fixed
from .._placing.priorities import least_work
from .._placing.records import NEVER, NONE, Board, Lifted, Term
from .._placing.slate import Slate
from .._plan import Key, ShopPlan
from .._schedule import Piece, Schedule, mode_of
from .changes import change

_PRICE_OF_A_MOVE = 0.4
"""In ticks of lateness, as a share of the work in an average operation."""
_WEIGHT_OF_MAKESPAN = 10.0


class Bench:
    """`slate` has every task that is sound in itself and collides with none before it, and
    `bare_slate` only the fixed ones among those. The rest are `loose`. Neither is ever changed."""

    def __init__(
        self, plan: ShopPlan, schedule: Schedule, verdict: Verdict, roominess: int = 2
    ) -> None:
        self.plan, self.schedule, self.verdict, self.roominess = plan, schedule, verdict, roominess
        self.encoding = encoding = Encoding(plan, schedule.extent[1])
        self.shop = shop = encoding.shop
        self.old = [schedule.work.get(key, []) for key in encoding.keys]
        self._unsound = {p.items[0] for p in verdict.problems if len(set(p.items)) == 1}
        scheduled = {t: self._scheduled_way(t) for t, pieces in enumerate(self.old) if pieces}
        self.funded, self.is_within_budgets = funded_ways(encoding, scheduled)
        self._old_ways = scheduled
        if plan.budgets and self.is_within_budgets:
            self._old_ways = {task: self.funded[task] for task in scheduled}
        elif plan.budgets:
            self.funded = [scheduled.get(task, way) for task, way in enumerate(self.funded)]
        sound = [
            task
            for task, way in scheduled.items()
            if way == self._old_ways[task] and encoding.keys[task] not in self._unsound
        ]
        sound.sort(key=lambda task: (not is_fixed(shop, task), self.old[task][0].start))
        fixed = [task for task in sound if is_fixed(shop, task)]
        self._aim_at_least_harm()
        self.bare_slate = Slate.empty(encoding, roominess)
        self._spend_no_more(self.bare_slate.board)
        self._load(self.bare_slate, fixed)
        self.slate = self.bare_slate.copy()
        self._load(self.slate, sound[len(fixed) :])
        self.board = self.slate.board
        self.loose = self.slate.unplaced()
        self.order = sorted(range(len(shop.tasks)), key=self.rank)
        self.entries = {task: entry for entry, task in enumerate(self.order)}
        self.slate.remember([self._stood(task) for task in self.order])

    def rank(self, task: int) -> int:
        """Its old start. New tasks come last."""
        return self.old[task][0].start if self.old[task] else NEVER

    def _aim_at_least_harm(self) -> None:
        """Let the kernels' objective be what a repair costs: the lateness that it adds, and a
        price for each move. So it never pays to improve what was not disturbed."""
        shop, first = self.shop, self.shop.terms[0]
        steps = (self.old[order.first_task : order.last_task] for order in shop.orders)
        ends = [max((pieces[-1].end for pieces in old if pieces), default=NEVER) for old in steps]
        last = max(
            (e for e, o in zip(ends, shop.orders, strict=True) if e < NEVER and o.counts), default=0
        )
        for order, end in zip(shop.orders, ends, strict=True):
            allowed = end if first.completion else last if first.makespan else order.due
            order.due = max(end, min(order.due, allowed))
            order.weight = max(order.weight, _WEIGHT_OF_MAKESPAN if first.makespan else 0.0)
        for task, old in zip(shop.tasks, self.old, strict=True):
            if old and not task.begun:
                task.baseline_start = old[0].start
                task.baseline_lane = self.encoding.machine_lanes.get(old[0].machine or "", NONE)
        work = sum(least_work(shop, task) for task in range(len(shop.tasks)))
        price = max(1.0, _PRICE_OF_A_MOVE * work / max(1, len(shop.tasks)))
        self.least_harm = Term(tardiness=1.0, changes=price)
        self.smallest_shifts = Term(changes=1.0, shifts=1 / price**2)
        shop.terms[:] = [self.least_harm]

    def _scheduled_way(self, task: int) -> int:
        facts = self.shop.tasks[task]
        modes = self.encoding.modes[facts.first_way : facts.last_way]
        pieces = self.old[task]
        mode = mode_of(modes, pieces) or mode_of(modes, [pieces[0]._replace(alternative=None)])
        return NONE if mode is None else facts.first_way + modes.index(mode)

    def _spend_no_more(self, board: Board) -> None:
        """Whether to pay for speed is the planner's decision, or a solver's, but no repair's."""
        board.totals[0].frugal = 1
        board.funds[:] = [0] * len(board.funds)
        for task, way in enumerate(self.funded if self.plan.budgets else ()):
            board.spots[task].funded = self.shop.tasks[task].first_way if way == NONE else way

    def overspending(self, task: int, way: int) -> str | None:
        """What would be overspent if the task took this way, in words."""
        if not self.plan.budgets or way in (NONE, self.funded[task]):
            return None
        others = (w for other, w in enumerate(self.funded) if other != task and w != NONE)
        spends = [dict(self.encoding.modes[other].spends) for other in others]
        for budget, amount in self.encoding.modes[way].spends:
            left = self.plan.budgets_left[budget] - sum(s.get(budget, 0) for s in spends)
            if amount > (left := max(0, left)):
                return f"would spend {amount} of {budget}, but the other work leaves only {left}"
        return None

    def _stood(self, task: int) -> Lifted:
        spot, start = self.board.spots[task], self.old_start(task) or 0
        crew = next((piece.crew for piece in self.old[task] if piece.crew), None)
        spot.favourite = self.encoding.worker_lanes.get(crew[0][0], NONE) if crew else NONE
        if spot.way == NONE:
            return Lifted(task, self.old_way(task), start)
        return Lifted(task, spot.way, spot.start, spot.end, spot.chain)

    def _load(self, slate: Slate, tasks: list[int]) -> None:
        for trial in sound_trials(self.encoding, slate.board, self.schedule, tasks):
            slate.commit(trial)

    def roomier(self) -> "Bench":
        """For when a board has overflowed."""
        return Bench(self.plan, self.schedule, self.verdict, 3 * self.roominess)

    @cached_property
    def anchors(self) -> frozenset[int]:
        return frozenset(
            t for t, spot in enumerate(self.bare_slate.board.spots) if spot.way != NONE
        )

    @cached_property
    def availability(self) -> Availability:
        return Availability(self.plan, weeks=26)

    def old_start(self, task: int) -> int | None:
        return self.old[task][0].start if self.old[task] else None

    def old_way(self, task: int) -> int:
        return self._old_ways.get(task, NONE)

    def way_on(self, task: int, machine: str | None) -> int:
        """The task's present way if it is on that machine, or else its first one there."""
        facts, modes = self.shop.tasks[task], self.encoding.modes
        ways = [self.old_way(task), *range(facts.first_way, facts.last_way)]
        return next((way for way in ways if way != NONE and modes[way].machine == machine), NONE)

    def outcome(self, slate: Slate) -> tuple[Schedule, list[Change]]:
        """A task that is not on the slate stays as it was."""
        board = slate.board
        return self.with_pieces(
            board, {t: pieces_of(self.encoding, board, t) for t in slate.renewed()}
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
