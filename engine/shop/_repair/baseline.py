"""A schedule laid out for repair."""

from bisect import bisect_left
from collections import defaultdict
from copy import copy
from functools import cached_property
from itertools import pairwise

from ..._kind import Verdict
from .._calendar import DAY, WEEK, Span, merge
from .._core import lower
from .._core.arrays import as_array
from .._core.records import NEVER, NONE
from .._obstacles.availability import Availability
from .._placing.arcs import is_fixed
from .._placing.funding import funded_modes
from .._placing.loading import Drawing
from .._placing.placer import Placer
from .._placing.polishing import Promise
from .._placing.priorities import least_work
from .._placing.records import Position
from .._plan import ShopPlan
from .._schedule import Activity, Piece, Schedule, mode_of

_WEIGHT_OF_MAKESPAN = 10.0


class Baseline:
    """`placer` has every task that is sound in itself and collides with none before it, and
    `bare_placer` only the fixed ones among those. The rest are `loose`. Neither is ever changed."""

    def __init__(
        self, plan: ShopPlan, schedule: Schedule, verdict: Verdict, roominess: int = 6
    ) -> None:
        self.plan, self.schedule, self.verdict, self.roominess = plan, schedule, verdict, roominess
        self.core = core = lower(plan, schedule.extent[1])
        self.shop = shop = core.shop
        self.drawing = Drawing(core, schedule)
        self.old = self.drawing.pieces
        """Each task's work from now on."""
        self.unsound = {
            key for p in verdict.problems if self._is_one_run(p.items) for key in p.items
        }
        self._choose_modes()
        for task, old in zip(shop.tasks, self.old, strict=True):
            task.baseline_start = old[0].start if old and not task.begun else NEVER
            task.baseline_machine = core.machines.get(old[0].machine or "", NONE) if old else NONE
        self.ranks = self._ranks()
        self.order = sorted(range(len(shop.tasks)), key=self.ranks.__getitem__)
        self.entries = {task: entry for entry, task in enumerate(self.order)}
        self._lay_out()
        self.board = self.placer.board
        self.loose = self.placer.unplaced()
        others = {t: Position(self.old_mode(t), start=self.old_start(t) or 0) for t in self.loose}
        self.placer.remember(self.order, others)
        self.promises = self._promises()
        self.placer.shared_arrays.past.promises[:] = as_array(self.promises, Promise)

    def for_another_thread(self) -> "Baseline":
        """It shares all but the boards, and costs a small part of a new one."""
        other = copy(self)
        other.placer = self.placer.for_another_thread()
        other.bare_placer, other.board = self.bare_placer.copy(other.placer), other.placer.board
        vars(other).pop("availability", None)
        return other

    def roomier(self) -> "Baseline":
        """For when a board has overflowed."""
        return Baseline(self.plan, self.schedule, self.verdict, 3 * self.roominess)

    def old_start(self, task: int) -> int | None:
        return self.old[task][0].start if self.old[task] else None

    def old_mode(self, task: int) -> int:
        return self._old_modes.get(task, NONE)

    def mode_on(self, task: int, machine: str | None) -> int:
        """The task's present mode if it is on that machine, or else its first one there."""
        facts, modes = self.shop.tasks[task], self.core.modes
        choices = [self.old_mode(task), *range(facts.first_mode, facts.last_mode)]
        return next((m for m in choices if m != NONE and modes[m].machine == machine), NONE)

    def batch_of(self, task: int) -> list[int]:
        """Itself and those that it shares a batch with."""
        return self.drawing.batches.get(task, [task])

    def overspending(self, task: int, mode: int) -> str | None:
        """What would be overspent if the task took this mode, in words."""
        if not self.core.plan.budgets or mode in (NONE, self.funded[task]):
            return None
        others = (m for other, m in enumerate(self.funded) if other != task and m != NONE)
        spends = [dict(self.core.modes[other].spends) for other in others]
        for budget, amount in self.core.modes[mode].spends:
            left = self.core.plan.budgets_left[budget] - sum(s.get(budget, 0) for s in spends)
            if amount > (left := max(0, left)):
                return f"would spend {amount} of {budget}, but the other work leaves only {left}"
        return None

    @cached_property
    def anchors(self) -> frozenset[int]:
        return frozenset(range(len(self.shop.tasks))) - {*self.bare_placer.unplaced()}

    @cached_property
    def queues(self) -> dict[int, list[int]]:
        """The tasks that were sound on each machine, in order of time."""
        queues: dict[int, list[int]] = defaultdict(list)
        placements = self.placer.arrays.placements
        for task in placements["start"].argsort(kind="stable").tolist():
            if (mode := self.board.placements[task].mode) != NONE and self.shop.modes[mode].work:
                queues[self.shop.modes[mode].machine].append(task)
        queues.pop(NONE, None)
        return dict(queues)

    @cached_property
    def availability(self) -> Availability:
        return Availability(self.plan, weeks=26)

    @cached_property
    def usual_work(self) -> float:
        tasks = range(len(self.shop.tasks))
        return max(1.0, sum(least_work(self.shop, task) for task in tasks) / max(1, len(tasks)))

    @cached_property
    def preparations(self) -> dict[str | None, dict[Activity, list[Piece]]]:
        """The setups and the changeovers on each machine, but for those of unknown operations."""
        found: dict[str | None, dict[Activity, list[Piece]]] = defaultdict(
            lambda: defaultdict(list)
        )
        for piece in self.schedule.pieces:
            is_preparation = piece.activity in (Activity.SETUP, Activity.CHANGEOVER)
            if is_preparation and piece.key in self.plan.operations:
                found[piece.machine][piece.activity].append(piece)
        return dict(found)

    def _is_one_run(self, items: tuple[object, ...]) -> bool:
        tasks = (self.core.tasks.get(item, NONE) for item in items)  # type: ignore[call-overload]
        return len(set(items)) == 1 or any(
            {*items} == {self.core.keys[member] for member in self.drawing.batches.get(task, ())}
            for task in tasks
        )

    def _choose_modes(self) -> None:
        scheduled = {t: self._scheduled_mode(t) for t, pieces in enumerate(self.old) if pieces}
        self.funded, self.is_within_budgets = funded_modes(self.core, scheduled)
        self._old_modes = scheduled
        if self.core.plan.budgets and self.is_within_budgets:
            self._old_modes = {task: self.funded[task] for task in scheduled}
        elif self.core.plan.budgets:
            self.funded = [scheduled.get(task, mode) for task, mode in enumerate(self.funded)]

    def _scheduled_mode(self, task: int) -> int:
        if self.drawing.modes[task] != NONE:
            return self.drawing.modes[task]
        facts = self.shop.tasks[task]
        modes = self.core.modes[facts.first_mode : facts.last_mode]
        mode = mode_of(modes, [self.old[task][0]._replace(alternative=None)])
        return NONE if mode is None else facts.first_mode + modes.index(mode)

    def _ranks(self) -> list[int]:
        """The order of work: by old starts, but never before a predecessor. New tasks come last."""
        shop, ranks = self.shop, [old[0].start if old else NEVER for old in self.old]
        for task, facts in enumerate(shop.tasks):
            for arc in shop.arcs[facts.first_before : facts.last_before]:
                if not is_fixed(shop, task) and self.old[arc.before]:
                    ranks[task] = max(ranks[task], ranks[arc.before])
        return ranks

    def _lay_out(self) -> None:
        shop, keys, drawing = self.shop, self.core.keys, self.drawing
        sound = [
            task
            for task in self.order
            if drawing.modes[task] == self.old_mode(task) and keys[task] not in self.unsound
        ]
        mates = {m for task in sound if is_fixed(shop, task) for m in self.batch_of(task)}
        fixed, others = [t for t in sound if t in mates], [t for t in sound if t not in mates]
        while True:
            self.bare_placer = Placer.empty(self.core, self.roominess)
            self._note_wishes(self.bare_placer)
            self.bare_placer.load(drawing.runs(fixed))
            self.placer = self.bare_placer.copy()
            self.placer.load(drawing.runs(others))
            if not self.placer.has_overflowed:
                break
            self.roominess *= 3
        self.bare_placer.board.totals[0].minds_levels = 0
        for task in fixed:
            if not is_fixed(shop, task):
                self.bare_placer.take_off(task)

    def _note_wishes(self, placer: Placer) -> None:
        """Work keeps its crew if it can. And whether to pay for speed is the planner's decision,
        or a solver's, but no repair's."""
        crews = (next((p.crew[0][0] for p in old if p.crew), "") for old in self.old)
        placer.arrays.placements["favourite"] = [self.core.workers.get(w, NONE) for w in crews]
        placer.board.totals[0].frugal = 1
        placer.arrays.funds[:] = 0
        for task, mode in enumerate(self.funded if self.core.plan.budgets else ()):
            first = self.shop.tasks[task].first_mode
            placer.board.placements[task].funded = first if mode == NONE else mode

    def _promises(self) -> list[Promise]:
        """A repair answers for the lateness that it adds, so it never pays to improve what was not
        disturbed."""
        orders, first = self.shop.orders, self.shop.terms[0]
        steps = (self.old[order.first_task : order.last_task] for order in orders)
        ends = [max((pieces[-1].end for pieces in old if pieces), default=NEVER) for old in steps]
        last = max((end for end in ends if end < NEVER), default=0)
        promises, closures = [], self._closures()
        for order, end in zip(orders, ends, strict=True):
            allowed = end if first.completion else last if first.makespan else order.due
            weight = max(order.weight, _WEIGHT_OF_MAKESPAN if first.makespan else 0.0)
            closure = closures[bisect_left(closures, (end,))]
            due, on_time = max(end, min(order.due, allowed)), order.due if end < NEVER else NEVER
            promises.append(Promise(end, due, weight, *closure, on_time))
        return promises

    def _closures(self) -> list[Span]:
        """The whole days in which all that keeps weekly hours is off."""
        plan, span = self.plan, (self.plan.now, self.schedule.extent[1] + 2 * WEEK)
        calendars = {r.calendar for some in (plan.machines, plan.workers) for r in some.values()}
        on = merge(window for c in calendars if c.weekly for window in c.windows(*span))
        off = ((end, start) for (_, end), (start, _) in pairwise(on))
        return [*((a, b - (b - a) % DAY) for a, b in off if b - a > DAY), (NEVER, NEVER)]
