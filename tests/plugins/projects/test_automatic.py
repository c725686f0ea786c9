from threading import Event

import pytest

from ganttry.engine import Run, Status, load, solve, solvers
from ganttry.plugins.projects.best import Best
from ganttry.plugins.projects.listing import Lister
from ganttry.plugins.projects.reading import project_of
from ganttry.plugins.projects.sketching import can_sketch, sketch
from ganttry.plugins.projects.solvers import Automatic, Breeding
from ganttry.resources import FOLDER
from support import study
from support.hearing import hear
from support.projects import random_project, shortest_makespan

SORTS = {
    "pools": {"waits": True},
    "crews": {"crews": True, "pools": False},
    "crews and pools": {"crews": True},
    "profiles": {"profiles": True},
    "budgets": {"ways": 2, "steps": 4},
}


@pytest.mark.parametrize("sort", SORTS)
def test_the_search_reaches_what_brute_force_finds(sort):
    for seed in range(6):
        plan = random_project(seed, **SORTS[sort]).plan
        shortest = (shortest_makespan(plan),)
        outcome = hear(Breeding(), plan, enough=shortest, time_limit=120)
        assert outcome.score == shortest
        assert max(outcome.bounds) <= shortest[0]


@pytest.mark.parametrize("seed", range(4))
def test_large_projects_with_every_rule_get_valid_schedules(seed):
    made = random_project(seed, steps=40, crews=True, profiles=seed % 2, ways=2, waits=True)
    Breeding().warm_up()
    assert hear(Automatic(), made.plan, time_limit=0.4, threads=2).schedule  # hear checks them all


def test_the_thesis_example_takes_eleven():
    result = solve(load(FOLDER / "examples" / "montoya-example"), time_limit=120)
    assert (result.status, result.study.score) == (Status.OPTIMAL, (11,))


def test_jobs_follow_jobs_and_share_machines_in_the_plans_own_units():
    made = study(
        Routes="""
            route, step, machine, duration, uses
            A, 1, M, 30, P: 1
            B, 1, M, 60,
            C, 1, , 30, P: 1
        """,
        Jobs="job, release, after, lag\nA, 30, ,\nB, , ,\nC, , A, 60",
        Pools="pool, size\nP, 1",
    )
    assert project_of(made.plan).unit == 30
    outcome = hear(Automatic(), made.plan)
    assert (outcome.score, outcome.optimal, max(outcome.bounds)) == ((150,), True, 150)


def test_the_only_welder_is_not_wasted_on_work_that_another_can_do():
    made = study(
        Routes="route, step, duration, skills, after\nJ, 1, 4, Painting, -\nJ, 2, 4, Welding, -",
        Workers="worker, skills\nW1, Painting; Welding\nW2, Painting",
        Settings="setting, value\nstaffing, dedicated",
    )
    placement = Lister(project_of(made.plan)).place([0, 1])
    assert list(placement.starts) == [0, 0]


def test_a_project_gets_the_project_search_until_it_has_a_rule_beyond_it():
    tables = {"Routes": "route, step, duration, uses\nJ, 1, 2, P: 1", "Pools": "pool, size\nP, 1"}
    assert isinstance(solvers(study(**tables))[0].solver, Automatic)
    pinned = study(**tables, Pins="job, step, start\nJ, 1, 3")
    assert not isinstance(solvers(pinned)[0].solver, Automatic)


@pytest.mark.parametrize(
    ("file", "optimum"),
    [("rcpsp/j30/j3013_1.sm", 58), ("lcsp/instances/Ins_4o_21j_A.dzn", 82)],
)
def test_published_optima_are_reached(data_folder, file, optimum):
    plan = load(data_folder / file).plan
    assert hear(Breeding(), plan, enough=(optimum,), time_limit=120).score == (optimum,)


def test_a_sketch_minds_the_machines_but_not_the_operators():
    made = study(
        Routes="""
            route, step, machine, duration, skills
            A, 1, M, 3, Operating
            A, 2, N, 2, Operating
            B, 1, N, 3, Operating
            B, 2, M, 2, Operating
        """,
        Workers="worker, skills\nW, Operating",
    )
    how = {"time_limit": 600, "threads": 1, "seed": 1, "send": lambda *_: None, "stop": Event()}
    best = Best(Run(made.plan, start=None, options={}, **how))
    assert can_sketch(made.plan)
    assert best.project.makespan(sketch(best, 0.01, lambda _: None, lambda: True)) == 5
    assert hear(Automatic(), made.plan, enough=(10,)).score == (10,)
