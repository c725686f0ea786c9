import pytest

from ganttry.engine import load
from ganttry.engine.shop import check
from ganttry.plugins.projects.base import ProjectSolver
from ganttry.plugins.projects.best import Best
from ganttry.plugins.projects.project import Placement
from ganttry.plugins.projects.proving import periods, prove, prover
from ganttry.plugins.projects.proving.crews import staffed
from ganttry.plugins.projects.proving.energy import Energy
from ganttry.plugins.projects.proving.limits import Limits
from ganttry.plugins.projects.proving.prices import priced_limit
from ganttry.plugins.projects.proving.sweep import Sweep, suits_sweep
from ganttry.plugins.projects.reading import project_of
from support import study
from support.hearing import hear
from support.projects import random_project, shortest_makespan

DEDICATED = "setting, value\nstaffing, dedicated"


class Alone(ProjectSolver):
    """With no first schedule to lean on."""

    name = title = summary = "prover"

    def solve(self, run):
        self.work(Best(run))

    def work(self, best):
        prove(best, best.run.threads, lambda: True)


def proven(plan, **options):
    outcome = hear(Alone(), plan, **options)
    assert outcome.optimal
    assert max(outcome.bounds) == outcome.score[0]
    return max(piece.end for piece in outcome.schedule.pieces)


@pytest.fixture(params=["periods", "intervals"])
def either_model(request, monkeypatch):
    if request.param == "intervals":
        monkeypatch.setattr(periods, "_MOST_PERIODS", -1)


@pytest.mark.usefixtures("either_model")
@pytest.mark.parametrize(
    "sort",
    [
        {"waits": True},
        {"profiles": True},
        {"crews": True, "pools": False},
        {"ways": 2, "waits": True},
        {"ways": 2, "crews": True, "profiles": True, "steps": 3},
    ],
    ids="-".join,
)
def test_it_agrees_with_brute_force(sort):
    for seed in range(8):
        plan = random_project(seed, **{"steps": 4} | sort).plan
        assert proven(plan) == shortest_makespan(plan)


def swept(project):
    limits, found = Limits(project), []
    sweep = Sweep(limits, priced_limit(limits, lambda: True), project.tails)
    return sweep.bound(lambda: project.horizon + 1, found.append, lambda: True), found[-1]


@pytest.mark.parametrize("seed", range(15))
def test_the_sweep_agrees_with_cp_sat(seed, monkeypatch):
    monkeypatch.setattr(prover, "suits_sweep", lambda _: False)
    plan = random_project(seed, steps=10).plan
    project = project_of(plan)
    assert suits_sweep(project)
    bound, starts = swept(project)
    schedule = project.schedule(Placement(starts, [0] * 10, [()] * 10))
    assert not check(plan, schedule).problems
    assert bound * project.unit == max(piece.end for piece in schedule.pieces) == proven(plan)


def relay():
    """In 3, Long meets First and then Last. Each moment can be staffed, but not by one person."""
    return study(
        Settings=DEDICATED,
        Workers="worker, skills\nAda, X; Z\nBo, X; Y",
        Routes="""
            route, step, duration, after, skills
            J, First, 1, -, Y
            J, Pause, 1, First,
            J, Last, 1, Pause, Z
            J, Long, 3, -, X
        """,
    ).plan


@pytest.mark.usefixtures("either_model")
@pytest.mark.parametrize("threads", [1, 2])
def test_times_that_suit_every_trade_may_have_no_crews(threads):
    plan = relay()
    project = project_of(plan)
    starts = [{"Pause": 1, "Last": 2}.get(a.key.step, 0) for a in project.activities]
    assert staffed(project, starts, [0] * 4, lambda: True) is None
    assert proven(plan, threads=threads) == shortest_makespan(plan) == 4 * project.unit


def test_budgets_that_no_choice_meets_are_proven_so():
    rows = [f"J, S{step}, 1, -, {budget}: 2" for step in range(3) for budget in "MN"]
    plan = study(
        Budgets="budget, size\nM, 3\nN, 3",
        Routes="\n".join(["route, step, duration, after, spends", *rows]),
    ).plan
    outcome = hear(Alone(), plan)
    assert outcome.schedule is None
    assert "budgets" in outcome.reason


def test_prices_see_that_only_two_fit_where_the_pool_suggests_more():
    rows = [f"J, S{step}, {duration}, -, P: 4" for step, duration in enumerate([3, 3, 4, 5, 5])]
    made = study(
        Pools="pool, size\nP, 11", Routes="\n".join(["route, step, duration, after, uses", *rows])
    )
    project = project_of(made.plan)
    limits = Limits(project)

    def bound(limit):
        energy = Energy(project, [limit])
        return energy.bound(energy.windows())

    assert bound(limits.limit(0)) == 8
    assert bound(priced_limit(limits, lambda: True)) == 10


def test_it_claims_nothing_once_it_is_not_wanted():
    class Unwanted(Alone):
        def work(self, best):
            prove(best, 1, lambda: False)

    outcome = hear(Unwanted(), relay())
    assert (outcome.schedule, outcome.optimal, outcome.reason) == (None, False, None)


@pytest.mark.parametrize(
    ("file", "optimum"),
    [
        ("rcpsp/j30/j301_1.sm", 43),
        ("lcsp/instances/Ins_4o_21j_A.dzn", 82),
        ("mspsp/set-2a/inst_set2a_sf0_nc1.8_n49_l8_m10_01.dzn", 76),
    ],
)
def test_it_proves_published_optima(data_folder, file, optimum):
    plan = load(data_folder / file).plan
    assert proven(plan) == optimum * project_of(plan).unit
