"""Building, searching and repairing under the factory rules, judged by the checker."""

import random

import pytest

from ganttry.engine import Drag, Focus
from ganttry.engine.shop import build, check
from ganttry.engine.shop._core import lower
from ganttry.engine.shop._placing.search import PlacingSearch
from support import built, perform, spans, study
from support.rule_plans import RULES, rule_study

ALWAYS_POSSIBLE = [rule for rule in RULES if rule not in ("materials", "frozen", "floor")]


def mixed(seed, rules=RULES):
    dice = random.Random(seed)
    shape = [dice.randint(1, 3) for _ in range(dice.randint(2, 6))]
    return rule_study(seed, dice.sample(rules, dice.randint(1, 9)), shape=shape)


def searched(made, slices=12):
    search, budget = PlacingSearch(lower(made.plan)), iter([1.0] * slices)
    for _ in search.improve(lambda: next(budget, 0.0)):
        pass
    return search


@pytest.mark.parametrize("seed", range(80))
def test_without_hard_limits_the_first_schedule_is_valid(seed):
    plan = mixed(seed, ALWAYS_POSSIBLE).plan
    links = (link for operation in plan.operations.values() for link in operation.after)
    limits = [*(link.max_wait for link in links), *(job.deadline for job in plan.jobs.values())]
    is_free = not plan.pins and all(limit is None for limit in limits)
    for schedule in (build(plan), build(plan, in_series=True)):
        problems = [problem.text for problem in check(plan, schedule).problems]
        assert not problems or not is_free


@pytest.mark.parametrize("seed", range(60))
def test_the_placers_costs_agree_with_the_checker(seed):
    made = mixed(seed)
    search = searched(made)
    best = made.with_schedule(search.best())
    assert best.valid == (search.cost[0] == 0)
    if best.valid:
        assert search.cost[1:] == pytest.approx([float(term) for term in best.score])
        other = PlacingSearch(lower(made.plan))
        other.take_over(best.schedule)
        assert other.cost == pytest.approx(search.cost)


@pytest.mark.parametrize("seed", range(50))
def test_every_drag_and_repair_that_is_proposed_is_valid(seed):
    made, dice = built(mixed(seed)), random.Random(seed)
    for _ in range(3 if made.valid else 0):
        key = dice.choice(sorted(made.schedule.work))
        last = made.schedule.work[key][-1]
        rows = sorted(made.desk.targets("Machines", key, last.machine)) or [last.machine]
        start, alone = last.start + dice.randint(-4, 6), dice.random() < 0.3
        drag = Drag("Machines", key, start, dice.choice(rows), last.machine, alone=alone)
        focus = Focus("Machines", (key,))
        for proposal in (perform(made, "Expedite", focus), made.desk.drag(drag)):
            assert made.accept(proposal).valid
        made = made.accept(proposal)
    assert not made.valid or made.accept(perform(made, "Compress")).valid


def test_an_oven_is_filled_and_runs_for_its_longest_work():
    made = study(
        Machines="machine, batch size\nOven, 2",
        Routes="route, step, machine, duration, family\nA, 1, Oven, 3, x\nB, 1, Oven, 5, x\n"
        "C, 1, Oven, 4, x",
        Jobs="job, due\nA, 1\nB, 2\nC, 3",
    )
    assert [spans(built(made), job) for job in "ABC"] == [[(0, 5)], [(0, 5)], [(5, 9)]]


def test_a_producer_waits_for_room_in_a_tank_of_no_size():
    made = study(
        Materials="material, stock, max\nMix, 0, 0",
        Routes="route, step, machine, duration, produces, consumes\nP, 1, M, 1, Mix: 1,\n"
        "C, 1, N, 3, , Mix: 1",
        Jobs="job, route\n" + "\n".join(f"{route}{n}, {route}" for route in "PC" for n in range(9)),
    )
    assert (built(made).valid, built(made).score) == (True, (1 + 9 * 3,))


def test_jobs_do_not_each_take_what_the_other_needs_to_go_on():
    routes = """
        route, step, machine, duration, consumes, produces
        A, 1, M, 1, Pallet: 1,
        A, 2, N, 1, Clamp: 1, Pallet: 1; Clamp: 1
        B, 1, N, 1, Clamp: 1,
        B, 2, M, 1, Pallet: 1, Pallet: 1; Clamp: 1
    """
    made = built(study(Routes=routes, Materials="material, stock\nPallet, 1\nClamp, 1"))
    assert (made.valid, made.score) == (True, (4,))


def test_jobs_that_block_each_others_machines_swap():
    made = study(
        Settings="setting, value\nnow, 2",
        Routes="route, step, machine, duration, blocks\nA, 1, M, 3, yes\nA, 2, N, 2,\n"
        "B, 1, N, 5, yes\nB, 2, M, 2,",
        Progress="job, step, machine, started\nA, 1, M, 0\nB, 1, N, 0",
    )
    assert [spans(built(made), job, "2") for job in "AB"] == [[(5, 7)], [(5, 7)]]


def test_a_setup_comes_directly_before_work_that_is_pinned():
    made = study(
        Routes="route, step, machine, duration, setup\nA, 1, M, 3, 2",
        Pins="job, step, start\nA, 1, 9",
    )
    assert [(p.start, p.end) for p in built(made).schedule.setups["A", "1"]] == [(7, 9)]


def test_the_search_holds_work_back_where_that_pays():
    made = study(
        Settings="setting, value\nobjective, tardiness + earliness + flow time",
        Routes="route, step, machine, duration\nA, 1, M, 3\nA, 2, N, 2",
        Jobs="job, due\nA, 40",
    )
    assert searched(made, 40).cost == (0, 5)
