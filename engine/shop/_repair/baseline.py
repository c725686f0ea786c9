"""A schedule laid out for repair, and what a repaired board changes about it."""

from functools import cached_property

from ..._desk import Change
from ..._kind import Verdict
from .._core import lower
from .._core.lifting import past_pieces, piece_of
from .._core.records import NEVER, NONE, Term
from .._obstacles.availability import Availability
from .._placing.decoding import changeovers_of, pieces_of
from .._placing.funding import funded_modes
from .._placing.placer import Placer
from .._placing.placing import is_fixed
from .._placing.priorities import least_work
from .._placing.records import Board, Former
from .._plan import ShopPlan
from .._schedule import Piece, Schedule, mode_of
from .changes import change

_PRICE_OF_A_MOVE = 0.4
"""In ticks of lateness, as a share of the work in an average operation."""
_WEIGHT_OF_MAKESPAN = 10.0


class Baseline:
    """`placer` has every task that is sound in itself and collides with none before it, and
    `bare_placer` only the fixed ones among those. The rest are `loose`. Neither is ever changed."""

    def __init__(
        self, plan: ShopPlan, schedule: Schedule, verdict: Verdict, roominess: int = 2
    ) -> None:
        self.plan, self.schedule, self.verdict, self.roominess = plan, schedule, verdict, roominess
        self.core = core = lower(plan, schedule.extent[1])
        self.shop = shop = core.shop
        self.old = [schedule.work.get(key, []) for key in core.keys]
        self._unsound = {p.items[0] for p in verdict.problems if len(set(p.items)) == 1}
        scheduled = {t: self._scheduled_mode(t) for t, pieces in enumerate(self.old) if pieces}
        self.funded, self.is_within_budgets = funded_modes(core, scheduled)
        self._old_modes = scheduled
        if plan.budgets and self.is_within_budgets:
            self._old_modes = {task: self.funded[task] for task in scheduled}
        elif plan.budgets:
            self.funded = [scheduled.get(task, mode) for task, mode in enumerate(self.funded)]
        sound = [
            task
            for task, mode in scheduled.items()
            if mode == self._old_modes[task] and core.keys[task] not in self._unsound
        ]
        sound.sort(key=lambda task: (not is_fixed(shop, task), self.old[task][0].start))
        fixed = [task for task in sound if is_fixed(shop, task)]
        self._aim_at_least_harm()
        self.bare_placer = Placer.empty(core, roominess)
        self._spend_no_more(self.bare_placer.board)
        self.bare_placer.load(schedule, fixed)
        self.placer = self.bare_placer.copy()
        self.placer.load(schedule, sound[len(fixed) :])
        self.board = self.placer.board
        self.loose = self.placer.unplaced()
        self.order = sorted(range(len(shop.tasks)), key=self.rank)
        self.entries = {task: entry for entry, task in enumerate(self.order)}
        self.placer.remember([self._stood(task) for task in self.order])

    def rank(self, task: int) -> int:
        """Its old start. New tasks come last."""
        return self.old[task][0].start if self.old[task] else NEVER

    def _aim_at_least_harm(self) -> None:
        """Let the kernels' objective be what a repair costs: the lateness that it adds, and a
        price for each move. So it never pays to improve what was not disturbed."""
        shop, first = self.shop, self.shop.terms[0]
        steps = (self.old[order.first_task : order.last_task] for order in shop.orders)
        ends = [max((pieces[-1].end for pieces in old if pieces), default=NEVER) for old in steps]
        last = max((end for end in ends if end < NEVER), default=0)
        for order, end in zip(shop.orders, ends, strict=True):
            allowed = end if first.completion else last if first.makespan else order.due
            order.due = max(end, min(order.due, allowed))
            order.weight = max(order.weight, _WEIGHT_OF_MAKESPAN if first.makespan else 0.0)
        for task, old in zip(shop.tasks, self.old, strict=True):
            if old and not task.begun:
                task.baseline_start = old[0].start
                task.baseline_machine = self.core.machines.get(old[0].machine or "", NONE)
        work = sum(least_work(shop, task) for task in range(len(shop.tasks)))
        price = max(1.0, _PRICE_OF_A_MOVE * work / max(1, len(shop.tasks)))
        self.least_harm = Term(tardiness=1.0, changes=price)
        self.smallest_shifts = Term(changes=1.0, shifts=1 / price**2)
        shop.terms[:] = [self.least_harm]

    def _scheduled_mode(self, task: int) -> int:
        facts = self.shop.tasks[task]
        modes = self.core.modes[facts.first_mode : facts.last_mode]
        pieces = self.old[task]
        mode = mode_of(modes, pieces) or mode_of(modes, [pieces[0]._replace(alternative=None)])
        return NONE if mode is None else facts.first_mode + modes.index(mode)

    def _spend_no_more(self, board: Board) -> None:
        """Whether to pay for speed is the planner's decision, or a solver's, but no repair's."""
        board.totals[0].frugal = 1
        board.funds[:] = [0] * len(board.funds)
        for task, mode in enumerate(self.funded if self.plan.budgets else ()):
            board.placements[task].funded = (
                self.shop.tasks[task].first_mode if mode == NONE else mode
            )

    def overspending(self, task: int, mode: int) -> str | None:
        """What would be overspent if the task took this mode, in words."""
        if not self.plan.budgets or mode in (NONE, self.funded[task]):
            return None
        others = (w for other, w in enumerate(self.funded) if other != task and w != NONE)
        spends = [dict(self.core.modes[other].spends) for other in others]
        for budget, amount in self.core.modes[mode].spends:
            left = self.plan.budgets_left[budget] - sum(s.get(budget, 0) for s in spends)
            if amount > (left := max(0, left)):
                return f"would spend {amount} of {budget}, but the other work leaves only {left}"
        return None

    def _stood(self, task: int) -> Former:
        placed, start = self.board.placements[task], self.old_start(task) or 0
        crew = next((piece.crew for piece in self.old[task] if piece.crew), None)
        placed.favourite = self.core.workers.get(crew[0][0], NONE) if crew else NONE
        if placed.mode == NONE:
            return Former(task, self.old_mode(task), start)
        return Former(task, placed.mode, placed.start, placed.end, placed.chain)

    def roomier(self) -> "Baseline":
        """For when a board has overflowed."""
        return Baseline(self.plan, self.schedule, self.verdict, 3 * self.roominess)

    @cached_property
    def anchors(self) -> frozenset[int]:
        return frozenset(
            t for t, placed in enumerate(self.bare_placer.board.placements) if placed.mode != NONE
        )

    @cached_property
    def availability(self) -> Availability:
        return Availability(self.plan, weeks=26)

    def old_start(self, task: int) -> int | None:
        return self.old[task][0].start if self.old[task] else None

    def old_mode(self, task: int) -> int:
        return self._old_modes.get(task, NONE)

    def mode_on(self, task: int, machine: str | None) -> int:
        """The task's present mode if it is on that machine, or else its first one there."""
        facts, modes = self.shop.tasks[task], self.core.modes
        choices = [self.old_mode(task), *range(facts.first_mode, facts.last_mode)]
        return next(
            (mode for mode in choices if mode != NONE and modes[mode].machine == machine), NONE
        )

    def outcome(self, placer: Placer) -> tuple[Schedule, list[Change]]:
        """A task that is not on the placer stays as it was."""
        board = placer.board
        return self.with_pieces(
            board, {t: pieces_of(self.core, board, t) for t in placer.renewed()}
        )

    def with_pieces(
        self, board: Board, pieces: dict[int, list[Piece]]
    ) -> tuple[Schedule, list[Change]]:
        """The schedule with new pieces for some tasks, and the board's changeovers."""
        plan, core, work = self.plan, self.core, self.schedule.work
        kept = {key: some for key, some in work.items() if key in plan.operations}
        for key in plan.progress:
            if key not in kept or (key in self._unsound and key not in core.tasks):
                kept.pop(key, None)
                kept.update({key: past} if (past := past_pieces(plan, key)) else {})
        changes: list[Change] = []
        for task in sorted(pieces, key=lambda task: pieces[task][0].start):
            key = core.keys[task]
            past = past_pieces(plan, key, self.schedule) if key in plan.progress else []
            kept[key] = [*past, *pieces[task]]
            changes += filter(None, [change(plan.clock, self.old[task], kept[key])])
        changeovers = (piece_of(core, stint) for stint in changeovers_of(core, board))
        return Schedule._of(kept, changeovers), changes
