"""Drags and repairs of one study, as proposals that say what they would change."""

from collections.abc import Callable, Collection
from dataclasses import replace
from functools import cached_property
from threading import Lock
from weakref import WeakKeyDictionary

from ..._desk import Change, Proposal
from ..._objective import Number, Objective
from ..._problems import Problem
from ..._study import Study
from .._check.measures import measures
from .._check.own_rules import Unstated
from .._obstacles.steps import modes_allowed, size_fault
from .._plan import Key, Mode, Pin, Repair, ShopPlan
from .._repair.baseline import Baseline
from .._repair.changes import changes as changes_between
from .._repair.compressing import advance, compress
from .._repair.draft import Draft, StuckError
from .._repair.dragging import Drop, drop
from .._repair.mending import Mending
from .._repair.methods import repair
from .._repair.outcome import Repaired
from .._roster import Rostered, real_name
from .._schedule import Schedule
from .harms import harms
from .own_rules import Blame, newly_broken
from .summaries import summary_of


class _FirstBaseline:
    def __init__(self) -> None:
        self.lock = Lock()
        self.baseline: Baseline | None = None


_first_baselines: WeakKeyDictionary[Study, _FirstBaseline] = WeakKeyDictionary()


class Proposals:
    def __init__(self, study: Study) -> None:
        self.study = study
        self.plan: ShopPlan = study.plan
        self.schedule: Schedule = study.schedule or Schedule(())

    @cached_property
    def baseline(self) -> Baseline:
        """A study may have several desks, each on its own thread. The first lays it out."""
        first = _first_baselines.setdefault(self.study, _FirstBaseline())
        with first.lock:
            if first.baseline:
                return first.baseline.for_another_thread()
            plan, schedule = self.rostered.plan, self.rostered.inward(self.schedule)
            verdict = self.study.verdict if plan is self.plan else None
            verdict = verdict or self.study.kind.check(plan, schedule)
            first.baseline = Baseline(plan, schedule, verdict)
            return first.baseline

    @cached_property
    def rostered(self) -> Rostered:
        """A repair keeps the roster as it is."""
        return Rostered(self.plan, self.schedule.roster)

    @cached_property
    def _blame(self) -> Blame:
        return Blame(self.baseline)

    def worded(self, asked: Drop, refusal: str) -> str:
        """A drop's refusal, naming the shop's own rule if one is the cause."""
        if refusal and self.plan._own.statements:
            refusal = self._blame.refusal(asked, refusal)
        return real_name(refusal)

    def broken_by(self, schedule: Schedule) -> list[str]:
        return newly_broken(self.plan, schedule, self._problems)

    @property
    def _problems(self) -> tuple[Problem, ...]:
        return self.study.verdict.problems if self.study.verdict else ()

    def dropped(self, asked: Drop) -> Proposal:
        """Exactly where it is asked for, or else in the nearest place."""
        repaired, refusal = drop(self.baseline, asked)
        return self.of(repaired) if repaired else Proposal(refusal=self.worded(asked, refusal))

    def switch(self, key: Key, mode: Mode) -> Proposal:
        """Do an operation in another mode, from the same start or else from the nearest."""
        if fault := size_fault(self.plan, mode):
            return Proposal(refusal=f"{key} cannot be done that way: {fault}.")
        task = self.baseline.core.tasks[key]
        index = self.baseline.shop.tasks[task].first_mode + modes_allowed(self.plan, key).index(
            mode
        )
        return self.dropped(Drop(task, index, self.baseline.old[task][0].start))

    def repair(
        self, method: Repair | None = None, begin: Callable[[Mending], None] = lambda _: None
    ) -> Proposal:
        """Where no quick repair is found, a solver is to look for the nearest valid schedule."""
        if self.study.valid:
            return Proposal(summary="The schedule is valid, and nothing moves.")
        if self.study.schedule is None:
            return Proposal(to_solve=self.study, summary="There was no schedule, so one is made.")
        if all(isinstance(problem, Unstated) for problem in self._problems):
            return Proposal(refusal=f"No repair can mend this. {self._problems[0]}")
        if not self._has_sound_roster():
            return self._last_resort("the roster breaks a rule")
        if not self.baseline.is_within_budgets:
            return self._last_resort("a budget is overspent")
        try:
            repaired = repair(self.baseline, method or self.plan._repair, begin)
        except StuckError as error:
            return self._last_resort(self.in_words(error))
        if repaired.stuck:
            fallback = self._last_resort(self.in_words(repaired.stuck[0]))
            return (
                fallback
                if fallback.to_solve
                else replace(self.of(repaired), refusal=fallback.refusal)
            )
        return self.of(repaired)

    def compress(self) -> Proposal:
        if not self.study.valid:
            return Proposal(refusal="Repair the schedule first: it breaks some rules.")
        return self.of(compress(self.baseline))

    def solve_with(self, **changes: object) -> Proposal:
        """Solve a variant of the plan, starting from this schedule."""
        variant = replace(self.study, plan=replace(self.plan, **changes))  # type: ignore[arg-type]
        return Proposal(to_solve=variant)

    def solve_with_price(self, price: Number) -> Proposal:
        first, *later = self.plan.objective.terms
        objective = Objective(({**first, "changes": price}, *later))
        return self.solve_with(objective=objective, baseline=self.stands())

    def stands(self) -> dict[Key, Pin]:
        """Where each operation that has not begun starts."""
        return {
            key: Pin(pieces[0].start, pieces[0].machine)
            for key, pieces in self.schedule.work.items()
            if key in self.plan.operations and key not in self.plan.progress
        }

    def may_move(self, key: Key) -> bool:
        pin, progress = self.plan.pins.get(key), self.plan.progress.get(key)
        is_begun = progress is not None and progress.stopped is None
        return not is_begun and (pin is None or pin.start is None)

    def of(self, repaired: Repaired) -> Proposal:
        plan, schedule = self.plan, self.rostered.outward(repaired.schedule)
        changes = [_as_shown(change, repaired) for change in repaired.changes]
        gone = (
            () if self.study.valid else (k for k in self.schedule.work if k not in plan.operations)
        )
        dropped = [Change(key, f"{key}: left out, as it is not in the plan", False) for key in gone]
        now = measures(plan, schedule)
        was = self.study.verdict.measures if self.study.verdict else now
        summary = summary_of(self.study, schedule, changes, now) + _unasked(repaired)
        worse = (
            *self.broken_by(schedule),
            *harms(plan, (self.schedule, schedule), (was, now), changes),
        )
        return Proposal(schedule, changes=changes + dropped, summary=summary, harms=worse)

    def to(self, schedule: Schedule) -> Proposal:
        """Another schedule for the same plan."""
        found = changes_between(self.plan.clock, self.schedule, schedule)
        return self.of(Repaired(self.rostered.inward(schedule), found))

    def earlier_start(self, key: Key) -> int | None:
        """An earlier start that the operation could have without anything giving way."""
        task = self.baseline.core.tasks.get(key) if self.study.valid else None
        if task is None or self.baseline.board.holds[self.baseline.shop.tasks[task].job].tied:
            return None
        draft = Draft(self.baseline)
        is_sooner = advance(draft, [task], keeps_modes=False)
        start = draft.board.placements[task].start
        return start if is_sooner and start < self.baseline.old[task][0].start else None

    def _has_sound_roster(self) -> bool:
        problems = (problem for problem in self._problems if not isinstance(problem, Unstated))
        return all(problem.items and isinstance(problem.items[0], Key) for problem in problems)

    def in_words(self, error: StuckError) -> str:
        return real_name(f"{self.baseline.core.keys[error.task]} {error.reason}")

    def _last_resort(self, why: str) -> Proposal:
        if self.study.obstacles:
            return Proposal(refusal=" ".join(problem.text for problem in self.study.obstacles[:3]))
        objective = Objective(({"changes": 1}, *self.plan.objective.terms))
        summary = f"No quick repair was found, as {why}. So the nearest schedule is searched for."
        return replace(
            self.solve_with(objective=objective, baseline=self.stands()), summary=summary
        )


def _as_shown(change: Change, repaired: Repaired) -> Change:
    remark = ", and changes its place in the queue" if change.item in repaired.reordered else ""
    return change._replace(text=real_name(change.text) + remark)


def _unasked(repaired: Repaired) -> str:
    """A sentence on the work that does more than slide, if any does."""

    def some(keys: Collection[Key], one: str, many: str) -> list[str]:
        words = f"{min(keys)} {one}" if len(keys) == 1 else f"{len(keys)} others {many}"
        return [words] if keys else []

    parts = some(repaired.reassigned, "takes another machine", "take another machine")
    parts += some(repaired.reordered, "changes its place in a queue", "change places in a queue")
    return f" {', and '.join(parts)}." if parts else ""
