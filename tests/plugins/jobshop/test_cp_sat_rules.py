"""CP-SAT under the factory rules: against answers worked out by hand, and against brute force."""

import csv
from fractions import Fraction
from pathlib import Path

import pytest

from ganttry.engine import load
from ganttry.engine.shop import check
from ganttry.engine.shop._obstacles import least_measures, obstacles
from ganttry.plugins.jobshop.solvers import CpSat
from support import clock_times, study
from support.brute_force import TooManyCasesError
from support.hearing import hear
from support.rule_optima import HORIZON, optimum
from support.rule_plans import RULES, rule_plan

SAMPLES = Path(__file__).parents[2] / "engine" / "samples"
ANSWERS = [
    pytest.param(SAMPLES / folder / row["case"], row["right answer"], id=row["case"])
    for folder in ("rules", "floor")
    for row in csv.DictReader((SAMPLES / folder / "answers.csv").read_text().splitlines())
]
MONDAY = "setting, value\nstart, 2027-03-15 00:00\n"


@pytest.mark.parametrize(("folder", "answer"), ANSWERS)
def test_each_sample_gets_its_answer_proven(folder, answer):
    plan = load(folder).plan
    outcome = hear(CpSat(), plan)
    if answer.startswith("infeasible"):
        assert answer.split()[-1] in outcome.reason
        return
    assert outcome.optimal
    measures = check(plan, outcome.schedule).measures
    for name, _, value in (part.rpartition(" ") for part in answer.split("; ")):
        assert measures[name] == Fraction(value) * plan.clock.scale


@pytest.mark.parametrize("rule", RULES)
def test_no_claim_is_false_where_rules_are_mixed(rule):
    others = RULES[RULES.index(rule) + 1 :: 6][:2]
    for seed, rules in enumerate([[rule], [rule, *others]]):
        plan = rule_plan(seed, rules, shape=(2, 1))
        try:
            best = optimum(plan, effort=100_000)
        except TooManyCasesError:
            continue
        outcome = hear(CpSat(), plan)
        assert outcome.optimal or outcome.reason
        if outcome.schedule and outcome.schedule.extent[1] > HORIZON:
            assert best is None or outcome.score <= best.score
        else:
            assert outcome.score == (best and best.score)
        if best:
            assert not obstacles(plan)
            least = plan.objective.score(least_measures(plan))
            assert all(bound <= value for bound, value in zip(least, best.score, strict=True))


def test_it_waits_for_a_weekly_tariff_days_away():
    made = study(
        Settings=MONDAY + "objective, energy cost",
        Pools="pool, size\nPower, 5",
        Tariffs="""
            pool, days, from, to, price
            Power, Mon-Sat, 00:00, 24:00, 3
            Power, Sun, 00:00, 10:00, 2
            Power, Sun, 10:00, 12:00, 1
            Power, Sun, 12:00, 24:00, 2
        """,
        Routes="route, step, machine, duration, uses\nA, 1, Oven, 2 h, Power: 5",
    )
    outcome = hear(CpSat(), made.plan)
    assert (outcome.score, outcome.optimal) == ((10,), True)


def test_a_weekend_in_the_way_of_a_lead_time_decides_the_order():
    """Only the first to be sawn is sent out on Thursday, and is back before the weekend."""
    made = study(
        Settings="setting, value\nstart, 2027-03-18 12:00\nobjective, completion",
        Routes="""
            route, step, machine, duration, lead time
            Bare, 1, Saw, 6 h,
            Plated, 1, Saw, 8 h,
            Plated, 2, Plater, , 1 working day
        """,
    )
    outcome = hear(CpSat(), made.plan)
    assert outcome.optimal
    assert clock_times(made.with_schedule(outcome.schedule), "Plated", "2") == [
        ("Thu 20:00", "Fri 20:00")
    ]


def test_a_batch_has_the_longest_setup_and_the_crews_of_all_its_members():
    made = study(
        Machines="machine, batch size\nOven, 2",
        Workers="worker, skills\nAnn, Load\nBo, Watch",
        Routes="""
            route, step, machine, duration, family, setup, skills
            A, 1, Oven, 30, Steel, 2, Load
            B, 1, Oven, 20, Steel, 5, Watch
        """,
    )
    outcome = hear(CpSat(), made.plan)
    assert (outcome.score, outcome.optimal) == ((35,), True)
    assert outcome.schedule.work["B", "1"][0].crew == (("Ann", "Load"), ("Bo", "Watch"))


def test_work_that_waits_for_each_others_products_names_the_materials():
    made = study(
        Materials="material, stock\nEgg, 0\nHen, 0\nGrain, 9",
        Routes="""
            route, step, duration, consumes, produces
            Hatch, 1, 5, Egg: 1; Grain: 1, Hen: 1
            Lay, 1, 5, Hen: 1, Egg: 1
        """,
    )
    assert hear(CpSat(), made.plan).reason == (
        "No order of the work keeps Egg and Hen within their limits. "
        "There would be room if there were more Egg, or if there were more Hen."
    )
