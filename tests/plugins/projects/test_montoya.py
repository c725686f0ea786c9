import csv
import random
from functools import cache
from itertools import combinations, product
from math import inf
from threading import Event

import numpy as np
import pytest

from ganttry.engine import Run, load
from ganttry.engine.shop import check
from ganttry.plugins.projects.best import Best
from ganttry.plugins.projects.indexed import windows
from ganttry.plugins.projects.montoya import SOLVERS, beam
from ganttry.plugins.projects.montoya.beam import recover
from ganttry.plugins.projects.montoya.master import Master
from ganttry.plugins.projects.montoya.model import Model
from ganttry.plugins.projects.montoya.overlaps import OverlapCuts, culprits
from ganttry.plugins.projects.montoya.partial import Partial
from ganttry.plugins.projects.montoya.pricing import Pricer
from ganttry.plugins.projects.montoya.slots import Slots
from ganttry.plugins.projects.montoya.staffing import placement, staff
from ganttry.plugins.projects.montoya.windows import Clashes
from ganttry.plugins.projects.teams import crew_for
from support import study
from support.hearing import hear
from support.projects import random_project, shortest_makespan

MIP, CUTS, COLUMNS, TREE, BEAM = SOLVERS
every_solver = pytest.mark.parametrize("solver", SOLVERS, ids=lambda solver: solver.name)
exact_solvers = pytest.mark.parametrize("solver", [MIP, CUTS, TREE], ids=lambda s: s.name)


@pytest.fixture
def unaided(monkeypatch):
    """The methods start from one activity after another, and have no search or stable set."""

    def begin(run):
        best, starts, crews, time = Best(run), {}, {}, 0
        for index, activity in enumerate(best.project.activities):
            starts[index] = time + max((wait for _, wait in activity.after), default=0)
            crews[index] = crew_for(best.project, activity.ways[0].needs)
            time = starts[index] + activity.shortest
        best.offer(placement(starts, crews))
        best.raise_bound(best.project.critical_path)
        return best

    monkeypatch.setattr("ganttry.plugins.projects.listing.begin", begin)
    monkeypatch.setattr(Clashes, "stable_set_bound", lambda *_: 0)
    for solver in SOLVERS:
        monkeypatch.setattr(type(solver), "starts_with_search", False)


def plan_of(steps, workers):
    return study(
        Settings="setting, value\nstaffing, dedicated",
        Routes="\n".join(("route, step, duration, skills, after", *(f"J, {s}" for s in steps))),
        Workers="\n".join(("worker, skills", *(f"W{n}, {s}" for n, s in enumerate(workers)))),
    ).plan


def thesis_example():
    steps = ["1, 2, D; W, -", "2, 5, P; W, -", "3, 3, P x2; D, 1", "4, 3, D, 2"]
    return plan_of(steps, ["D; W", "P; W", "P", "P; W"])


def trap(*more):
    """Whoever does C is needed for A or for B, although every instant could be staffed."""
    return plan_of(["A, 2, Y, -", "B, 2, Z, A", "C, 4, X, -", *more], ["X; Z", "X; Y"])


def trap_like(seed):
    dice = random.Random(seed)
    steps = [f"A, {dice.randint(1, 2)}, Y, -", f"B, {dice.randint(1, 2)}, Z, A"]
    steps += [f"C, {dice.randint(3, 4)}, X, -", f"D, {dice.randint(1, 3)}, {dice.choice('XYZ')}, -"]
    return plan_of([*steps, f"E, {dice.randint(0, 2)}, , C"], ["X; Z", "X; Y"])


def opened(plan, makespan):
    """As if a schedule of that length were known."""
    run = Run(plan, start=None, time_limit=60, threads=1, seed=1, send=lambda *_: 0, stop=Event())
    best = Best(run)
    best.makespan, best.bound = makespan, best.project.critical_path
    return best


@cache
def small_cases():
    plans = [
        random_project(
            seed,
            steps=5 - seed % 2,
            crews=True,
            pools=seed % 2,
            profiles=seed % 4 == 1,
            waits=seed % 3,
        )
        for seed in range(12)
    ]
    plans = [*(made.plan for made in plans), random_project(0).plan, *map(trap_like, range(6))]
    return [(plan, shortest_makespan(plan)) for plan in plans]


@every_solver
def test_the_thesis_example_takes_eleven(solver):
    outcome = hear(solver, thesis_example())
    assert outcome.score == (11,)
    assert outcome.optimal


@exact_solvers
def test_a_crew_must_stay_together(solver, unaided):
    outcome = hear(solver, trap())
    assert outcome.score == (6,)
    assert outcome.optimal


@exact_solvers
def test_exact_methods_prove_what_brute_force_finds(solver, unaided):
    for plan, shortest in small_cases():
        outcome = hear(solver, plan)
        assert outcome.score == (shortest,)
        assert outcome.optimal
        assert max(outcome.bounds) == shortest


def test_the_beam_finds_what_brute_force_finds(unaided):
    for plan, shortest in small_cases():
        outcome = hear(BEAM, plan)
        assert outcome.score == (shortest,)
        assert max(outcome.bounds) <= shortest


def test_a_beam_of_a_given_width_keeps_to_it(unaided, monkeypatch):
    widths, make = set(), beam._Beam
    monkeypatch.setattr(beam, "_Beam", lambda *given: widths.add(given[-1]) or make(*given))
    for plan, shortest in small_cases():
        assert hear(BEAM, plan, options={"width": 1}).score >= (shortest,)
    assert widths == {1}


def test_the_column_bound_beats_the_critical_path_but_never_the_optimum(unaided):
    gains = 0
    for plan, shortest in small_cases():
        outcome = hear(COLUMNS, plan)
        assert max(outcome.bounds) <= shortest <= outcome.score[0]
        gains += max(outcome.bounds) > outcome.bounds[0]
    assert gains > len(small_cases()) / 2


@pytest.mark.parametrize("strong", [False, True])
def test_the_master_never_rules_out_the_optimum(strong):
    for plan, shortest in small_cases():
        best = opened(plan, shortest + 1)
        starts = windows(best.project, shortest)
        assert Master(best, starts, strong=strong).relax(starts).bound <= shortest + 1e-6


def test_the_stable_set_bound_is_eleven_on_the_example_and_never_above_an_optimum():
    def bound(plan, shortest):
        best = opened(plan, shortest + 1)
        return Clashes(best.project).stable_set_bound(windows(best.project, shortest), best)

    assert bound(thesis_example(), 13) == 11
    assert all(bound(plan, shortest) <= shortest for plan, shortest in small_cases())


def test_pricing_finds_the_cheapest_start_and_crew():
    best = opened(thesis_example(), 14)
    project, slots = best.project, Slots(best, windows(best.project, 13), strong=True)
    for seed in range(10):
        prices = np.random.default_rng(seed).random(len(slots.limits))
        quote, wages = Pricer(slots).quote(prices, slots.windows), slots.worker_prices(prices)
        for index, activity in enumerate(project.activities):
            way, window = activity.ways[0], slots.windows[index]
            cheapest = min(
                slots.priced(prices)[slot] + wages[team, start : start + way.duration].sum()
                for start, slot in zip(window, slots.of(index, window), strict=True)
                for team in combinations(range(4), sum(way.needs))
                if crew_for(project, way.needs, team)
            )
            assert quote.offers[index][0].cost == pytest.approx(cheapest)


def test_the_culprits_leave_out_bystanders():
    best = opened(trap("D, 1, X, -"), 9)
    assert culprits(best, {0: 0, 1: 2, 2: 0, 3: 4}) == {0: 0, 1: 2, 2: 0}


@pytest.mark.parametrize(
    ("steps", "unstaffable"),
    [
        (["A, 2, Y, -", "B, 1, Z, A", "C, 3, X, -"], (0, 2, 0)),
        (["A, 1, Y, -", "B, 2, X, -", "C, 2, X, -", "D, 1, Y, -"], (0, 0, 1, 2)),
    ],
    ids=["one anchor", "a chain"],
)
@pytest.mark.parametrize("anchors_hold", [True, False])
def test_a_cut_forbids_its_times_and_none_that_can_be_staffed(
    steps, unstaffable, anchors_hold, monkeypatch
):
    if not anchors_hold:
        monkeypatch.setattr(OverlapCuts, "_can_be_staffed", lambda *_: True)
    best = opened(plan_of(steps, ["X; Z", "X; Y"]), 9)
    allowed = windows(best.project, 4)
    model = Model(best, best.project, allowed)
    OverlapCuts(best, model).forbid(dict(enumerate(unstaffable)))

    def is_cut(starts):
        values = model.values(starts)[: model.end.columns.start]
        model.program.limit_columns(np.arange(len(values)), least=values, most=values)
        return model.program.relax().bound == inf

    assert is_cut(unstaffable)
    for starts in product(*allowed):
        in_order = len(steps) == 4 or starts[0] + 2 <= starts[1]
        if in_order and is_cut(starts):
            assert staff(best, dict(enumerate(starts))) is None


def test_recovery_chooses_crews_afresh_to_start_sooner():
    plan = plan_of(["A, 3, X, -", "B, 2, Y, -"], ["X; Y", "X"])
    best = opened(plan, 6)
    wasteful = Partial(best.project, {0: 0, 1: 3}, {0: ((0, 0),), 1: ((0, 1),)})
    sooner = recover(best, wasteful, 3, 60)
    assert sooner.starts == {0: 0, 1: 0}
    assert not check(plan, best.project.schedule(placement(sooner.starts, sooner.crews))).problems


@every_solver
def test_a_stopped_run_still_has_a_schedule_and_claims_no_proof(solver):
    (stop := Event()).set()
    outcome = hear(solver, trap(), stop=stop)
    assert outcome.schedule
    assert not outcome.optimal


@every_solver
def test_a_stop_on_the_way_leaves_only_true_claims(solver, unaided):
    for plan, shortest in small_cases()[-4:]:
        outcome = hear(solver, plan, enough=(shortest + 2,))
        assert max(outcome.bounds, default=0) <= shortest
        assert not outcome.optimal or outcome.score == (shortest,)


@every_solver
def test_hopeless_sizes_are_refused(solver):
    assert "150 steps" in solver.objection(plan_of([f"{n}, 1, X, -" for n in range(151)], ["X"]))
    long = plan_of(["A, 1, X, -", "B, 400000, X, -"], ["X"] * 3)
    assert "choices" in solver.objection(long)
    assert solver.objection(thesis_example()) is None


@pytest.mark.parametrize(
    ("solver", "name"),
    [
        (CUTS, "inst_set2c_sf0_nc2.1_n20_l12_m6_00"),
        (TREE, "inst_set2c_sf0_nc2.1_n20_l8_m10_00"),
        (BEAM, "inst_set2b_sf0_nc1.5_n30_l12_m15_01"),
    ],
    ids=lambda value: getattr(value, "name", value),
)
def test_a_published_optimum_is_proven(solver, name, data_folder, monkeypatch):
    monkeypatch.setattr(type(solver), "starts_with_search", False)
    with (data_folder / "mspsp/best_known.csv").open() as table:
        (optimum,) = (int(r["upper"]) for r in csv.DictReader(table) if r["instance"] == name)
    (path,) = data_folder.glob(f"mspsp/*/{name}.dzn")
    outcome = hear(solver, load(path).plan)
    assert outcome.score == (optimum,)
    assert outcome.optimal
