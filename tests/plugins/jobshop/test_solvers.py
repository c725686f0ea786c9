from dataclasses import replace
from types import SimpleNamespace

import pytest

from ganttry.engine import Status, load, solve, solvers
from ganttry.engine.shop import Key, Piece, Schedule
from ganttry.plugins.jobshop import ganttry_solvers
from ganttry.plugins.jobshop.solvers import PLAIN_SHOP, Automatic, CpSat, Tabu

OBJECTIVES = [
    "makespan",
    "tardiness",
    "completion",
    "late jobs",
    "tardiness, makespan",
    "makespan, completion",
    "late jobs, 2.5 tardiness + 0.1 makespan, completion + changeover",
]
SEARCHES = [Tabu(PLAIN_SHOP), CpSat(PLAIN_SHOP), Automatic(PLAIN_SHOP)]


def all_job_ends(plan):
    """The jobs' ends under every order of the operations and every choice of machines."""
    jobs, machines = list(plan.jobs.values()), list(plan.machines)
    states = {(tuple((0, max(job.release, plan.now)) for job in jobs), (0,) * len(machines))}
    for _ in plan.operations:
        states = {after for state in states for after in successors(jobs, machines, *state)}
    return {tuple(end for _, end in progress) for progress, _ in states}


def successors(jobs, machines, progress, free):
    for j, (done, time) in enumerate(progress):
        for operation in jobs[j].operations[done : done + 1]:
            ready = time + sum(link.min_wait for link in operation.after)
            for mode in operation.modes:
                m = machines.index(mode.machine)
                end = max(ready, free[m]) + mode.work if mode.work else ready
                busy = (*free[:m], end, *free[m + 1 :]) if mode.work else free
                yield (*progress[:j], (done + 1, end), *progress[j + 1 :]), busy


def brute_force(plan):
    def score(ends):
        jobs = list(zip(plan.jobs.values(), ends, strict=True))
        delays = [(job, max(0, end - job.due)) for job, end in jobs if job.due is not None]
        return plan.objective.score(
            {
                "makespan": max(ends),
                "completion": sum(job.weight * end for job, end in jobs),
                "tardiness": sum(job.weight * delay for job, delay in delays),
                "late jobs": sum(delay > 0 for _, delay in delays),
                "changeover": 0,
            }
        )

    return min(map(score, all_job_ends(plan)))


@pytest.mark.parametrize("objective", OBJECTIVES)
@pytest.mark.parametrize("seed", range(8))
def test_small_plans_agree_with_brute_force(random_shop, run_solver, objective, seed):
    study = random_shop(seed, objective)
    best = brute_force(study.plan)
    assert run_solver(Tabu(PLAIN_SHOP), study, enough=best).scores[-1] == best
    for solver in (CpSat(PLAIN_SHOP), Automatic(PLAIN_SHOP)):
        outcome = run_solver(solver, study)
        assert (outcome.scores[-1], outcome.optimal) == (best, True)
        assert max(outcome.bounds) <= float(best[0])


@pytest.mark.parametrize("objective", ["makespan", "tardiness, makespan", "completion"])
@pytest.mark.parametrize("seed", range(2))
def test_threads_offer_only_valid_improvements(random_shop, run_solver, objective, seed):
    study = random_shop(seed, objective, jobs=15, steps=10, machines=6)
    scores = run_solver(Tabu(PLAIN_SHOP), study, time_limit=0.4, threads=3).scores
    assert scores == sorted(set(scores), reverse=True)


@pytest.mark.parametrize("solver", ganttry_solvers(), ids=lambda solver: solver.name)
def test_a_plan_without_jobs_is_solved(shop, run_solver, solver):
    plan = replace(shop([("A", 1, "M", 1)]).plan, jobs={})
    study = SimpleNamespace(plan=plan, valid=True, score=(0,))
    study.with_schedule = lambda schedule: study if schedule == Schedule(()) else None
    assert run_solver(solver, study).optimal


@pytest.mark.parametrize("solver", SEARCHES, ids=lambda solver: solver.name)
def test_work_of_no_duration_does_not_wait_for_its_machine(shop, run_solver, solver):
    routes = [("A", 1, "M", 10), ("B", 1, "N", 5), ("B", 2, "M", 0), ("B", 3, "N", 5)]
    assert run_solver(solver, shop(routes)).scores[-1] == (10,)


@pytest.mark.parametrize("solver", SEARCHES, ids=lambda solver: solver.name)
def test_a_start_that_no_rule_finds_is_kept(shop, run_solver, solver):
    routes = [("A", 1, "M", 10), ("B", 1, "M", 1), ("B", 2, "N", 10)]
    study = shop(routes, [("A", 0), ("B", 1)])
    start = Schedule(
        (
            Piece(Key("B", "1"), "M", 1, 2),
            Piece(Key("A", "1"), "M", 2, 12),
            Piece(Key("B", "2"), "N", 2, 12),
        )
    )
    assert run_solver(solver, study, start=start, time_limit=0).scores == [(21,), (12,)]


def test_a_plan_that_is_on_time_is_shortened_only_as_far_as_it_stays_on_time(shop, run_solver):
    # Johnson's order, A B C, would end at 13 and make C late.
    works = {"A": (1, 5), "B": (3, 6), "C": (7, 1)}
    routes = [(job, i, "MN"[i], work) for job in works for i, work in enumerate(works[job])]
    study = shop(routes, [("A", 0, 50), ("B", 0, 50), ("C", 0, 9)])
    assert (
        run_solver(Tabu(PLAIN_SHOP), study, enough=(0, 17)).scores[-1]
        == brute_force(study.plan)
        == (0, 17)
    )


def test_weights_too_fine_for_cp_sat_are_left_to_the_search(shop, run_solver):
    routes = [("A", 1, "M", 5000), ("B", 1, "M", 3000)]
    study = shop(routes, [("A", 0, 0, 1 / 3), ("B", 0, 0, 1 / 7)], objective="tardiness")
    outcome = run_solver(Automatic(PLAIN_SHOP), study, time_limit=0.3)
    assert outcome.scores[-1] == brute_force(study.plan)
    misfits = [why for solver, why in solvers(study) if solver.name == "cp-sat"]
    assert misfits
    assert all("too finely divided" in why for why in misfits)


def test_the_load_on_a_group_of_machines_is_a_bound(shop, run_solver):
    routes = [(job, 1, "M; N", 4) for job in "ABCD"]
    outcome = run_solver(Tabu(PLAIN_SHOP), shop([*routes, ("E", 1, "P", 1)]))
    assert (outcome.bounds, outcome.optimal) == ([8], True)


@pytest.mark.parametrize(
    ("path", "optimum"),
    [
        ("jsp/classic/ft06", 55),
        ("jsp/classic/ft10", 930),
        ("jsp/classic/orb07", 397),
        ("fjsp/brandimarte/mk01.txt", 40),
        ("fjsp/hurink/edata/ft10.txt", 871),
    ],
)
def test_the_tabu_search_finds_published_optima(data_folder, run_solver, path, optimum):
    outcome = run_solver(Tabu(PLAIN_SHOP), load(data_folder / path), enough=(optimum,))
    assert outcome.scores[-1] == (optimum,)


@pytest.mark.parametrize(("name", "optimum"), [("ft06", 55), ("la16", 945)])
def test_automatic_proves_published_optima(data_folder, name, optimum):
    result = solve(load(data_folder / "jsp/classic" / name), time_limit=60, threads=2)
    assert (result.status, result.bound, result.problems) == (Status.OPTIMAL, optimum, ())
