"""Single methods of the search, for a fixed number of steps."""

from dataclasses import replace
from random import Random

import numpy as np
import pytest

from ganttry.engine import load
from ganttry.engine.shop import Pin, build, check
from ganttry.engine.shop._core import lower
from ganttry.engine.shop._placing.priorities import by_due_date, preferences_for
from ganttry.engine.shop._placing.search import PlacingSearch
from ganttry.engine.shop._placing.steps import BY_THE_CLOCK
from ganttry.engine.shop._search.best import Best
from ganttry.engine.shop._search.searcher import Searcher
from ganttry.engine.shop._search.tabu.walker import MAKESPAN, Walker
from ganttry.resources import FOLDER
from support import study


def job_shop(seed):
    dice = Random(seed)
    rows = [
        f"J{job}, {step}, M{machine}, {dice.randint(1, 9)}, {dice.choice('AB')}"
        for job in range(5)
        for step, machine in enumerate(dice.sample(range(3), 3), 1)
    ]
    return study(
        Routes="\n".join(["route, step, machine, duration, family", *rows]),
        Changeovers="machine, from, to, time\nM0, A, B, 4\nM0, B, A, 2",
    ).plan


def frozen_until(plan, time):
    firsts = {key: pieces[0] for key, pieces in build(plan).work.items()}
    pins = {k: Pin(start=p.start, machine=p.machine) for k, p in firsts.items() if p.start < time}
    return replace(plan, pins=pins, frozen_until=time)


@pytest.mark.parametrize("seed", range(8))
def test_the_tabu_search_takes_up_where_a_frozen_period_ends(seed):
    plan = frozen_until(job_shop(seed), 8)
    best = Best(plan, None, in_place=False)
    searcher = Searcher(best, 0, Random(seed))
    searcher.build()
    assert searcher.can_list()
    assert best.chains.size == len(plan.operations) - len(plan.pins)
    walker = Walker(best.chains, MAKESPAN, np.random.default_rng(seed))
    *_, makespan = walker.walk(*searcher._best_steps())
    searcher._offer_steps(*walker.best()[1:3])
    verdict = check(plan, best.schedule())
    assert verdict.valid
    assert verdict.measures["makespan"] == makespan


def test_a_pin_among_free_work_is_left_to_the_other_methods():
    plan = job_shop(0)
    key, pieces = max(build(plan).work.items(), key=lambda item: item[1][0].start)
    pinned = replace(plan, pins={key: Pin(start=pieces[0].start, machine=pieces[0].machine)})
    assert Best(pinned, None, in_place=False).chains is None


def test_a_few_hundred_builds_hurry_late_orders_far_ahead_of_the_due_date_rule():
    plan = load(FOLDER / "examples" / "machine-shop").plan
    core = lower(plan)
    search = PlacingSearch(core, seed=1)
    _, by_rule, *_ = search._build(preferences_for(core.shop, by_due_date(core.shop)), BY_THE_CLOCK)
    search._take(BY_THE_CLOCK, 300, 0.1)
    verdict = check(plan, search.best())
    assert verdict.valid
    assert verdict.measures["tardiness"] < by_rule / 10
