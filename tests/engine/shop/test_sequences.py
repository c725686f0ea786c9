"""Whatever list the sequence search comes to, the checker must agree with what it says of it."""

from random import Random

import numpy as np
import pytest

from ganttry.engine.shop import check
from ganttry.engine.shop._core import lower
from ganttry.engine.shop._search.hours import Hours
from ganttry.engine.shop._search.sequences.lifting import Lifter
from ganttry.engine.shop._search.sequences.model import Layout, can_sequence
from ganttry.engine.shop._search.sequences.search import prepare
from ganttry.engine.shop._search.sequences.sequencer import Sequencer, choices_for
from support.random_plans import random_study
from support.rule_plans import rule_plan


def schedules_checked(plan, seed):
    """Of those on a hot walk from a random list."""
    core, dice, count = lower(plan), Random(seed), 0
    if not can_sequence(core):
        return 0
    layout = Layout(core, Hours(core))
    sequencer, lifter = Sequencer(layout, seed), Lifter(layout, None)
    for _ in range(10):
        order = np.array(dice.sample(range(len(core.keys)), len(core.keys)))
        modes = [dice.randrange(task.first_mode, task.last_mode) for task in core.shop.tasks]
        if sequencer.load(order, choices_for(modes)):
            prepare(layout, sequencer, sequencer.current())
            break
    else:
        return 0
    for temperature in (0, 50, 5, 1, 0.1):
        sequencer.course["temperature"] = temperature
        sequencer.anneal(1500 if temperature else 1)
        solution = sequencer.best()
        sequencer.forget_best()
        if solution.score[0] < np.inf:
            verdict = check(plan, lifter.schedule(solution))
            assert verdict.valid == (solution.score[0] == 0), (seed, verdict.problems)
            score = [float(value) for value in plan.objective.score(verdict.measures)]
            assert score == pytest.approx(solution.score[1:]), seed
            count += verdict.valid
    return count


@pytest.mark.parametrize("shape", [None, (3, 3, 2, 2, 1, 1)])
def test_under_the_rules_of_a_factory(shape):
    counts = [schedules_checked(rule_plan(seed, shape=shape), seed) for seed in range(120)]
    assert sum(map(bool, counts)) > 50


def test_with_calendars_crews_pools_and_limits():
    counts = [schedules_checked(random_study(seed).plan, seed) for seed in range(120)]
    assert sum(map(bool, counts)) > 50
