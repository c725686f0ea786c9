"""What a shop's own rules have to say to a drag."""

from dataclasses import replace
from functools import cached_property

from ..._problems import Problem
from .._check import check
from .._check.own_rules import Unstated, asked_of_rules
from .._plan import ShopPlan
from .._repair.baseline import Baseline
from .._repair.dragging import Drop, drop
from .._schedule import Schedule


def newly_broken(plan: ShopPlan, schedule: Schedule, known: tuple[Problem, ...]) -> list[str]:
    """What the rules' own checks find, and did not before. A repair knows nothing of those."""
    old = {problem.text for problem in known if isinstance(problem, Unstated)}
    found = asked_of_rules(plan, schedule)
    return [problem.text for problem in found if not problem.warning and problem.text not in old]


class Blame:
    """Finds the rule behind a refused drop, by trying the drop without any statements."""

    def __init__(self, baseline: Baseline) -> None:
        self._baseline = baseline

    def refusal(self, asked: Drop, refusal: str) -> str:
        ruled, free = self._baseline, self._without_statements
        key = ruled.core.keys[asked.task]

        def task(number: int) -> int:
            return free.core.tasks[ruled.core.keys[number]]

        mode = asked.mode
        if mode >= 0:
            mode += free.shop.tasks[task(asked.task)].first_mode
            mode -= ruled.shop.tasks[asked.task].first_mode
        along, mates = tuple(map(task, asked.along)), tuple(map(task, asked.mates))
        same = replace(asked, task=task(asked.task), mode=mode, along=along, mates=mates)
        repaired, otherwise = drop(free, same)
        if otherwise or repaired is None:
            return otherwise or refusal
        rules = {statement.rule for statement in ruled.plan._own.statements}
        problems = check(ruled.plan, repaired.schedule).problems
        broken = [problem for problem in problems if any(rule in problem.text for rule in rules)]
        nearest = min(broken, key=lambda problem: key not in problem.items, default=None)
        return f"{key} cannot go there. Then {nearest.text}" if nearest else refusal

    @cached_property
    def _without_statements(self) -> Baseline:
        ruled = self._baseline
        plan = replace(ruled.plan, _own=replace(ruled.plan._own, statements=(), rules=()))
        return Baseline(plan, ruled.schedule, check(plan, ruled.schedule))
