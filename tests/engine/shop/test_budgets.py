import random
from itertools import product

import pytest

from ganttry.engine import Drag, Focus, Place, adopt, load, save
from ganttry.engine.shop import Key
from ganttry.engine.tables import Table
from ganttry.plugins.jobshop.solvers import CpSat
from ganttry.plugins.jobshop.timeindexed.solver import TimeIndexed
from ganttry.resources import FOLDER
from support import broken_rules, built, document, errors, perform, searched, study
from support.hearing import hear
from support.random_plans import random_study

ROUTES = """
    route, step, duration, spends
    P, Dig, 4, Money: 1
    P, Dig, 3, Money: 5
    P, Pour, 9, Money: 2
    P, Pour, 2, Money: 6
"""
DIG, POUR = Key("P", "Dig"), Key("P", "Pour")


def site(money, **tables):
    return study(Routes=ROUTES, Budgets=f"budget, size\nMoney, {money}", **tables)


def scheduled(*rows):
    return "\n".join(["job, step, start, end", *rows])


def shutdown():
    return built(load(FOLDER / "examples" / "plant-shutdown"))


def spent(made):
    return [int(f.value.split()[0]) for f in made.desk.figures() if f.label.endswith("spent")]


@pytest.mark.parametrize(
    ("cell", "cause"),
    [
        ("Mony: 3", 'Did you mean "Money"?'),
        ("Money", 'needs a budget and an amount, like "Money: 4".'),
        ("Money: lots", '"lots"'),
        ("Money: -2", '"-2"'),
    ],
)
def test_a_bad_spends_cell_is_named(cell, cause):
    routes = f"route, step, duration, spends\nP, 1, 1, {cell}"
    (error,) = errors(adopt(document(Routes=routes, Budgets="budget, size\nMoney, 5")))
    assert cause in error


def test_the_checker_adds_up_what_the_alternatives_spend():
    both_quick = scheduled("P, Dig, 0, 3", "P, Pour, 3, 5")
    assert site(11, Schedule=both_quick).valid
    assert broken_rules(site(10, Schedule=both_quick)) == [
        "The budget Money has 10, but the schedule spends 11."
    ]


def test_a_budget_below_the_cheapest_alternatives_is_an_obstacle():
    assert not site(3).obstacles
    (obstacle,) = site(2).obstacles
    assert (
        "Money has 2, but even the cheapest alternatives that can be done spend 3" in obstacle.text
    )


def test_renaming_a_budget_carries_into_routes():
    made = site(7)
    renamed = adopt(made.kind.edit(made.document, Place("Budgets", 0, "budget"), "Cash"))
    assert renamed.plan.operations[DIG].modes[0].spends == (("Cash", 1),)


def test_a_solver_without_budgets_is_unfit():
    assert "budgets" in site(7).kind.features(site(7).plan).keys() - TimeIndexed.features


def test_the_search_spends_where_it_buys_most():
    assert built(site(7)).valid
    assert searched(site(7), 0.1).verdict.measures["makespan"] == 6


@pytest.mark.parametrize("seed", range(8))
def test_cp_sat_and_the_builder_agree_with_brute_force_on_a_chain(seed):
    dice = random.Random(seed)
    steps = [[[dice.randint(1, 9) for _ in "tab"] for _ in range(3)] for _ in range(5)]
    rows = [f"P, {n}, {t}, A: {a}; B: {b}" for n, step in enumerate(steps) for t, a, b in step]
    made = study(
        Routes="\n".join(["route, step, duration, spends", *rows]),
        Budgets="budget, size\nA, 20\nB, 20",
    )
    totals = (map(sum, zip(*choice, strict=True)) for choice in product(*steps))
    best = min(((t,) for t, a, b in totals if max(a, b) <= 20), default=None)
    outcome = hear(CpSat(), made.plan)
    assert (outcome.score, bool(outcome.reason)) == (best, best is None)
    assert built(made).valid == (best is not None)


def test_finished_work_has_spent_its_part():
    settings = "setting, value\nnow, 3"
    progress = "job, step, started, finished, alternative\nP, Dig, 0, 3, "
    made = site(10, Settings=settings, Progress=progress + "2")
    assert hear(CpSat(), made.plan).score == (12,)
    assert built(made).valid
    vague = made.document.with_tables(*document(Progress=progress))
    assert "differ in what they spend. Say which it was." in errors(adopt(vague))[0]


def test_advancing_the_clock_records_the_alternatives():
    made = shutdown()
    proposal = perform(made, "Advance", Focus(time=22))
    later = adopt(made.document.with_tables(*proposal.tables))
    assert later.plan.now == 22
    assert later.valid
    assert spent(later) == spent(made)


@pytest.mark.parametrize("name", ["plan.xlsx", "plan.ganttry", "folder"])
def test_a_saved_result_reopens_valid(tmp_path, name):
    made = shutdown()
    save(made, tmp_path / name)
    again = load(tmp_path / name)
    assert again.valid
    assert spent(again) == spent(made)


def test_alternatives_that_a_schedule_leaves_open_are_those_that_fit():
    made = study(
        Routes="""
            route, step, duration, uses, spends
            A, 1, 3, Crane: 1,
            A, 1, 3, , Money: 5
            A, 1, 3, , Money: 2
            B, 1, 3, Crane: 1,
        """,
        Pools="pool, size\nCrane, 1",
        Budgets="budget, size\nMoney, 4",
        Schedule=scheduled("A, 1, 0, 3", "B, 1, 1, 4"),
    )
    assert made.valid
    assert made.schedule.work["A", "1"][0].alternative == 3


def test_a_drag_keeps_its_alternative_and_spends_no_more():
    made, dice = shutdown(), random.Random(1)
    for key in dice.sample(list(made.plan.operations), 10):
        first = made.schedule.work[key][0]
        start = first.start + dice.randint(1, 12)
        after = made.with_schedule(made.desk.drag(Drag("Steps", key, start, "", "")).schedule)
        assert after.valid
        assert after.schedule.work[key][0] == first._replace(
            start=start, end=start + first.end - first.start
        )
        assert all(now <= was for now, was in zip(spent(after), spent(made), strict=True))
        made = after


def test_an_alternative_can_be_chosen_while_the_budget_allows():
    slow = "job, step, start, end, alternative\nP, Dig, 0, 4, 1\nP, Pour, 4, 13, 1"
    made = site(7, Schedule=slow)
    proposal = perform(made, "Use alternative 2 (takes 2, Money: 6)", Focus(items=(POUR,)))
    assert [c.text for c in proposal.changes] == [
        "P / Pour: alternative 2 instead of 1, ends 7 earlier"
    ]
    quick = made.with_schedule(proposal.schedule)
    assert quick.valid
    refusal = perform(quick, "Use alternative 2", Focus(items=(DIG,))).refusal
    assert refusal == "P / Dig would spend 5 of Money, but the other work leaves only 1."


def test_repair_after_a_budget_is_cut():
    made = shutdown()
    cut = Table.of("Budgets", ("budget", "size"), [("Money", 110), ("Overtime", 30)])
    made = adopt(made.document.with_tables(cut))
    assert not made.valid
    assert made.with_schedule(made.desk.repair().schedule).valid


@pytest.mark.parametrize("seed", range(12))
def test_budgets_hold_beside_every_other_rule(seed):
    dice, made = random.Random(seed), random_study(seed, hard=False)
    routes, prices = made.document.get("Routes"), {}
    rows = [(*row, dice.randint(0, 9)) for row in routes.rows]
    for route, step, *_, price in rows:
        prices.setdefault((route, step), []).append(price)
    priced = [(*row, f"Money: {price}") for *row, price in rows]
    size = sum(map(min, prices.values())) + 3
    made = adopt(
        made.document.with_tables(
            Table.of("Routes", (*routes.columns, "spends"), priced),
            Table.of("Budgets", ("budget", "size"), [("Money", size)]),
        )
    )
    made = searched(made, 0.03)
    assert made.valid
    for key in made.plan.operations:
        first = made.schedule.work[key][0]
        row = dice.choice(sorted(made.desk.targets("Machines", key, first.machine or "No machine")))
        proposal = made.desk.drag(Drag("Machines", key, first.start + 3, row, row))
        assert proposal.refusal or made.with_schedule(proposal.schedule).valid
