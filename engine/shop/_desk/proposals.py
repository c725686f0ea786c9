"""Drags and repairs of one study, as proposals that say what they would change."""

from collections.abc import Callable
from dataclasses import replace
from functools import cached_property

from ..._desk import Change, Drag, Proposal
from ..._objective import Number, Objective
from ..._study import Study
from .._core.records import NONE
from .._obstacles.steps import modes_allowed, size_fault
from .._placing.placing import is_fixed, ready_time
from .._plan import Key, Mode, Pin, ShopPlan
from .._repair.baseline import Baseline
from .._repair.draft import StuckError
from .._repair.dragging import Drop, drop, drop_without_repair
from .._repair.mending import Mending
from .._repair.methods import Method, Repaired, compress, repair
from .._roster import Rostered, real_name
from .._schedule import Schedule
from .gantt import MACHINES, NO_MACHINE, WORKERS, Painter
from .summaries import summary_of


class Proposals:
    def __init__(self, study: Study) -> None:
        self.study = study
        self.plan: ShopPlan = study.plan
        self.schedule: Schedule = study.schedule or Schedule(())

    @cached_property
    def baseline(self) -> Baseline:
        plan, schedule = self._rostered.plan, self._rostered.inward(self.schedule)
        verdict = self.study.verdict if plan is self.plan else None
        return Baseline(plan, schedule, verdict or self.study.kind.check(plan, schedule))

    @cached_property
    def _rostered(self) -> Rostered:
        """A repair keeps the roster as it is."""
        return Rostered(self.plan, self.schedule.roster)

    def drag(self, drag: Drag) -> Proposal:
        asked = self._drop(drag)
        if isinstance(asked, str):
            return Proposal(refusal=asked)
        repaired, refusal = (drop if drag.repair else drop_without_repair)(self.baseline, asked)
        if repaired is None:
            return Proposal(refusal=real_name(refusal))
        proposal = self.of(repaired)
        shown = [drag.item, *(c.item for c in repaired.changes if c.moved or drag.view == WORKERS)]
        keys = [key for key in dict.fromkeys(shown) if isinstance(key, Key)]
        ghosts = list(Painter(self.plan, proposal.schedule).bars(drag.view, keys))
        return replace(proposal, ghosts=ghosts, refusal=real_name(refusal))

    def switch(self, key: Key, mode: Mode) -> Proposal:
        """Do an operation in another mode, from the same start or else from the nearest."""
        if fault := size_fault(self.plan, mode):
            return Proposal(refusal=f"{key} cannot be done that way: {fault}.")
        task = self.baseline.core.tasks[key]
        index = self.baseline.shop.tasks[task].first_mode + modes_allowed(self.plan, key).index(
            mode
        )
        repaired, refusal = drop(self.baseline, Drop(task, index, self.schedule.work[key][0].start))
        return self.of(repaired) if repaired else Proposal(refusal=real_name(refusal))

    def repair(
        self, method: Method = Method.LEAST_HARM, begin: Callable[[Mending], None] = lambda _: None
    ) -> Proposal:
        """Where no quick repair is found, a solver is to look for the nearest valid schedule."""
        if self.study.valid:
            return Proposal(summary="The schedule is valid, and nothing moves.")
        if self.study.schedule is None:
            return Proposal(to_solve=self.study, summary="There was no schedule, so one is made.")
        if not self._has_sound_roster():
            return self._last_resort("the roster breaks a rule")
        if not self.baseline.is_within_budgets:
            return self._last_resort("a budget is overspent")
        try:
            repaired = repair(self.baseline, method, begin)
        except StuckError as error:
            return self._last_resort(self._in_words(error))
        if repaired.stuck:
            fallback = self._last_resort(self._in_words(repaired.stuck[0]))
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

    def of(self, repaired: Repaired) -> Proposal:
        schedule = self._rostered.outward(repaired.schedule)
        changes = [change._replace(text=real_name(change.text)) for change in repaired.changes]
        gone = (key for key in self.schedule.work if key not in self.plan.operations)
        dropped = [Change(key, f"{key}: left out, as it is not in the plan", False) for key in gone]
        return Proposal(
            schedule, changes=changes + dropped, summary=summary_of(self.study, schedule, changes)
        )

    def earlier_start(self, key: Key) -> int | None:
        """An earlier start that the operation could have without anything giving way."""
        task = self.baseline.core.tasks.get(key) if self.study.valid else None
        if task is None or is_fixed(self.baseline.shop, task):
            return None
        placer, start = self.baseline.placer.copy(), self.schedule.work[key][0].start
        placer.unbook(task)
        trial = placer.best_trial(
            task, ready_time(self.baseline.shop, placer.board, task), start - 1
        )
        if trial is None or trial.end >= self.schedule.work[key][-1].end:
            return None
        return (
            None
            if self.baseline.board.holds[self.baseline.shop.tasks[task].job].tied
            else trial.start
        )

    def _has_sound_roster(self) -> bool:
        problems = self.study.verdict.problems if self.study.verdict else ()
        return all(problem.items and isinstance(problem.items[0], Key) for problem in problems)

    def _in_words(self, error: StuckError) -> str:
        return real_name(f"{self.baseline.core.keys[error.task]} {error.reason}")

    def _last_resort(self, why: str) -> Proposal:
        if self.study.obstacles:
            return Proposal(refusal=" ".join(problem.text for problem in self.study.obstacles[:3]))
        objective = Objective(({"changes": 1}, *self.plan.objective.terms))
        summary = f"No quick repair was found, as {why}. So the nearest schedule is searched for."
        return replace(
            self.solve_with(objective=objective, baseline=self.stands()), summary=summary
        )

    def _stand_ins(self, key: Key, drag: Drag) -> tuple[str, str]:
        """Who joins the crew and who leaves it, by their names in the rostered plan."""
        pieces = self.schedule.work[key]
        held = next((piece for piece in pieces if drag.from_row in dict(piece.crew)), pieces[0])
        skill, shift = dict(held.crew).get(drag.from_row, ""), drag.start - pieces[0].start
        wanted = held._replace(start=held.start + shift, crew=((drag.row, skill),))
        both = Schedule((wanted, held._replace(crew=((drag.from_row, skill),))))
        joins, leaves = (piece.crew[0][0] for piece in self._rostered.inward(both).pieces)
        return joins, joins if drag.row == drag.from_row else leaves

    def _drop(self, drag: Drag) -> Drop | str:
        """The drag in the baseline's terms, or why it makes no sense."""
        baseline, key = self.baseline, drag.item
        tasks, workers = baseline.core.tasks, baseline.core.workers
        if not isinstance(key, Key) or key not in self.schedule.work or key not in tasks:
            return f"{key} is {'finished' if key in self.plan.progress else 'not in the plan'}."
        task = tasks[key]
        along = [tasks[k] for k in drag.along if isinstance(k, Key) and k in tasks and k != key]
        along = [
            other for other in along if baseline.old[other] and not baseline.shop.tasks[other].begun
        ]
        mode, joins, leaves = baseline.old_mode(task), NONE, NONE
        if drag.view == MACHINES:
            machine = None if drag.row == NO_MACHINE else drag.row
            if all(mode.machine != machine for mode in self.plan.operations[key].modes):
                return f"{key} cannot run on {drag.row}."
            mode = baseline.mode_on(task, machine)
        elif drag.view == WORKERS:
            if drag.row not in able_workers(self.plan, self.schedule, key, drag.from_row):
                return f"{drag.row} lacks the skill for {key}."
            joins, leaves = (workers.get(name, NONE) for name in self._stand_ins(key, drag))
        return Drop(task, mode, drag.start, tuple(along), joins, leaves)


def able_workers(plan: ShopPlan, schedule: Schedule, key: Key, worker: str) -> list[str]:
    """Those who could take over what this worker does on the operation."""
    served = {skill for piece in schedule.work[key] for name, skill in piece.crew if name == worker}
    return [name for name, other in plan.workers.items() if not served.isdisjoint(other.skills)]
