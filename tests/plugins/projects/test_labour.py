import random
from functools import cache
from itertools import product
from threading import Event

import pytest

from ganttry.engine import load
from ganttry.engine.shop import check
from ganttry.plugins.projects.indexed import formulate
from ganttry.plugins.projects.labour import SOLVERS, Blocks, RelaxAndFix, fixing
from ganttry.plugins.projects.labour.blocks import formulate_blocks
from ganttry.plugins.projects.labour.chains import chains, paths
from ganttry.plugins.projects.labour.covers import Covers
from ganttry.plugins.projects.labour.weak import formulate_weak
from ganttry.plugins.projects.project import Placement
from ganttry.plugins.projects.reading import project_of
from support import study
from support.hearing import hear
from support.projects import random_project, shortest_makespan

every_solver = pytest.mark.parametrize("solver", SOLVERS, ids=lambda solver: solver.name)
FORMULATIONS = {
    "weak": formulate_weak,
    "strong": formulate,
    "blocks": formulate_blocks,
}


def plan_of(*rows, size=6):
    routes = "\n".join(("route, step, duration, after, uses", *rows))
    return study(Routes=routes, Pools=f"pool, size\nP, {size}").plan


def chained_plan(seed):
    """Two chains of identical steps, now and then tied to each other at any step."""
    dice, rows = random.Random(seed), []
    for chain, count in (("A", dice.randint(3, 4)), ("B", dice.randint(2, 3))):
        profile = [f"{dice.randint(1, 5)} for 1" for _ in range(dice.randint(1, 3))]
        for rank in range(count):
            after = [f"{chain}{rank - 1}"] * (rank > 0)
            after += [f"A{dice.randrange(3)}"] * (chain == "B" and dice.random() < 0.25)
            uses = "P: " + ", ".join(profile)
            rows.append(f'J, {chain}{rank}, {len(profile)}, {"; ".join(after) or "-"}, "{uses}"')
    return plan_of(*rows)


@cache
def small_cases():
    plans = [chained_plan(seed) for seed in range(12)]
    plans += [random_project(seed, profiles=seed % 2, waits=True).plan for seed in range(12)]
    return [(plan, shortest_makespan(plan)) for plan in plans]


def always():
    return True


def cut_fully(model):
    while Covers(model).cut_off(model.program.relax().values, always):
        pass


@every_solver
def test_small_projects_are_proven_as_by_brute_force(solver):
    for plan, shortest in small_cases():
        outcome = hear(solver, plan)
        assert (outcome.score, outcome.optimal) == ((shortest,), True)
        assert max(outcome.bounds) == shortest


@pytest.mark.parametrize("name", FORMULATIONS)
def test_a_model_with_all_its_cuts_has_the_optimum_of_brute_force(name):
    for plan, shortest in small_cases():
        project = project_of(plan)
        model = FORMULATIONS[name](project, shortest // project.unit + 2, least=0, seed=0)
        cut_fully(model)
        starts = model.starts(model.program.minimise(lambda values: None, always).values)
        schedule = project.schedule(Placement(starts, [0] * len(starts), [()] * len(starts)))
        verdict = check(plan, schedule)
        assert verdict.valid
        assert verdict.measures["makespan"] == shortest


@pytest.mark.parametrize("name", FORMULATIONS)
def test_a_model_with_its_cuts_admits_exactly_the_valid_schedules(name):
    profile = '2, {}, "P: 4 for 1, 2 for 1"'
    chain = [f"J, A{n}, {profile.format(f'A{n - 1}' if n else '-')}" for n in range(3)]
    plan = plan_of(*chain, "J, B, 1, A1, P: 3")
    project = project_of(plan)
    model = FORMULATIONS[name](project, 7, least=0, seed=0)
    cut_fully(model)
    verdicts = set()
    for starts in product((0, 1), (2, 3), (4, 5), (4, 5, 6)):
        values = model.values(starts)
        model.program.limit_columns(range(len(values)), least=values, most=values)
        valid = check(plan, project.schedule(Placement(starts, [0] * 4, [()] * 4))).valid
        assert (model.program.relax().values is not None) == valid
        verdicts.add(valid)
    assert verdicts == {True, False}


def test_relax_and_fix_claims_nothing_from_a_stretch_that_it_fixed_badly(monkeypatch):
    monkeypatch.setattr(fixing, "_FIRST_SIZE", 3)
    for plan, shortest in small_cases()[::2]:
        outcome = hear(RelaxAndFix(), plan)
        assert outcome.score == (shortest,) == (max(outcome.bounds),)


@every_solver
@pytest.mark.parametrize(
    ("file", "optimum"), [("lcsp/instances/Ins_3o_7j_A.dzn", 10), ("rcpsp/j30/j301_1.sm", 43)]
)
def test_published_optima_are_proven(solver, data_folder, file, optimum):
    outcome = hear(solver, load(data_folder / file).plan)
    assert (outcome.score, outcome.optimal) == ((optimum,), True)


@pytest.mark.parametrize(("name", "optimum"), [("Ins_4o_21j_A", 82), ("Ins_4o_23j_A", 58)])
def test_blocks_prove_published_labour_optima(data_folder, name, optimum):
    outcome = hear(Blocks(), load(data_folder / "lcsp" / "instances" / f"{name}.dzn").plan)
    assert (outcome.score, outcome.optimal) == ((optimum,), True)


def test_cover_cuts_see_that_no_two_large_steps_run_together():
    project = project_of(plan_of(*(f"J, S{n}, 1, -, P: 4" for n in range(3)), size=7))
    model = formulate(project, 3)
    assert model.program.relax().bound <= 2.5
    cut_fully(model)
    assert model.program.relax().bound == pytest.approx(3)


def test_chains_are_found_from_durations_uses_and_order():
    rows = ["J, A, 2, -, P: 1", "J, B, 2, A, P: 1", "J, C, 2, B, P: 2", "J, D, 2, -, P: 1"]
    project = project_of(plan_of(*rows))
    assert chains(project) == [[0, 1], [2], [3]]
    assert paths(project) == [[0, 1, 2], [3]]


@every_solver
def test_a_run_stopped_at_once_has_a_schedule_and_claims_no_proof(solver):
    stop = Event()
    stop.set()
    outcome = hear(solver, random_project(1, steps=30).plan, stop=stop)
    assert outcome.schedule is not None
    assert not outcome.optimal


@every_solver
def test_a_plan_with_too_many_possible_starts_is_declined(solver):
    plan = plan_of(*(f"J, S{n}, {1000 + n}, -, P: 4" for n in range(20)))
    assert "possible starts" in solver.objection(plan)
    assert solver.objection(chained_plan(0)) is None
