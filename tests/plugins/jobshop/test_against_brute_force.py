"""Every method on tiny random plans with every feature, against trying all schedules."""

from functools import cache

import pytest

from ganttry.engine.shop import RULES, Search, check
from ganttry.engine.shop._features import features
from ganttry.plugins.jobshop.solvers import CpSat
from ganttry.plugins.jobshop.timeindexed.solver import TimeIndexed
from support.brute_force import HORIZON, TooManyCasesError, best_score
from support.hearing import hear
from support.tiny_plans import as_cell, tiny_plan

SEARCH_SLICES = 40


@cache
def solved_plans(count, cells=False):
    """(seed, plan, best score) for those of the first seeds that brute force gets through."""
    solved = []
    for seed in range(count):
        plan = as_cell(tiny_plan(seed)) if cells else tiny_plan(seed)
        try:
            solved.append((seed, plan, best_score(plan)))
        except TooManyCasesError:
            continue
    assert len(solved) > 0.8 * count
    return solved


def test_the_plans_have_every_feature_and_some_have_no_schedule():
    plans = solved_plans(200)
    assert {name for _, plan, _ in plans for name in features(plan)} >= CpSat().features - {
        *RULES,
        "labour cost",
    }
    assert sum(best is None for _, _, best in plans) >= 20


@pytest.mark.parametrize("threads", [1, 2])
def test_cp_sat_proves_what_brute_force_finds(threads):
    for seed, plan, best in solved_plans(200)[:: 3 * threads - 2]:
        outcome = hear(CpSat(), plan, threads=threads)
        assert outcome.optimal or outcome.reason, seed
        if outcome.schedule and outcome.schedule.extent[1] > HORIZON:
            assert best is None or outcome.score <= best, seed
        else:
            assert outcome.score == best, seed
        assert best is None or max(outcome.bounds) <= best[0], seed


def test_the_search_never_beats_brute_force_and_nearly_always_equals_it():
    feasible = [case for case in solved_plans(200) if case[2] is not None][:80]
    missed = []
    for seed, plan, best in feasible:
        search, goal = Search(plan, seed), (0, *best)
        for _ in zip(range(SEARCH_SLICES), search.improve(lambda: 60.0), strict=False):
            if search.cost <= goal:
                break
        verdict = check(plan, schedule := search.best())
        assert verdict.valid == (search.cost[0] == 0), seed
        score = plan.objective.score(verdict.measures)
        if verdict.valid and schedule.extent[1] <= HORIZON:
            assert score >= best, seed
        if not verdict.valid or score > best:
            missed.append(seed)
    assert len(missed) <= len(feasible) // 10, missed


def test_time_indexed_reaches_the_optimum_on_its_finest_grid():
    for seed, plan, best in solved_plans(80, cells=True):
        assert features(plan).keys() <= TimeIndexed.features
        outcome = hear(TimeIndexed(), plan)
        assert outcome.reason is None
        if outcome.schedule and outcome.schedule.extent[1] > HORIZON:
            assert best is None or outcome.score <= best, seed
        else:
            assert outcome.score == best, seed
