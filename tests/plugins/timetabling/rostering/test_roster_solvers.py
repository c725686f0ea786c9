from dataclasses import replace
from itertools import product
from math import inf

import numba
import numpy as np
import pytest

from ganttry.engine import Status, load, solve
from ganttry.plugins.timetabling.rostering.check import broken_rules, check, own_penalty
from ganttry.plugins.timetabling.rostering.lines.contract import decoded, encoded, unfairness
from ganttry.plugins.timetabling.rostering.lines.finder import Finder
from ganttry.plugins.timetabling.rostering.lines.ward import Ward, cost_of, stretch
from ganttry.plugins.timetabling.rostering.negotiation import Negotiation
from ganttry.plugins.timetabling.rostering.negotiation.lanes import keep_lower
from ganttry.plugins.timetabling.rostering.plan import Roster
from ganttry.plugins.timetabling.rostering.search.first import first_lines
from ganttry.plugins.timetabling.rostering.solvers import (
    Automatic,
    BranchAndPrice,
    NeighbourhoodSearch,
)
from ganttry.resources import FOLDER
from support.rosters import heard, least_penalty, random_ward, real_ward, valid_lines, week

WARDS = (random_ward, real_ward)


def feasible(make, seed, **size):
    for later in range(seed, 5000, 100):
        plan = make(later, **size).plan
        ward = Ward.of(plan)
        finder = Finder(ward.contracts)
        if all(len(finder.find(w, costs, width=200).lines) for w, costs in enumerate(ward.costs)):
            return plan
    raise AssertionError("no ward of this size has a roster")


@pytest.mark.parametrize(("make", "seed"), [*product(WARDS, range(12))])
def test_a_wide_search_finds_the_cheapest_line_and_a_narrow_one_bounds_it(make, seed):
    plan = make(seed, days=7, workers=2).plan
    ward, random = Ward.of(plan), np.random.default_rng(seed)
    lines = [encoded(plan, line) for line in valid_lines(plan, plan.workers["W1"])]

    def total(line, costs):
        return cost_of(line, costs) + own_penalty(plan, unwishing, decoded(plan, line))

    unwishing = replace(plan.workers["W1"], requests=())
    for interpreted in (False, True):
        finder = Finder(ward.contracts, interpreted=interpreted)
        costs = ward.costs[1] + random.uniform(-20, 20, ward.costs[1].shape)
        cheapest = min((total(line, costs) for line in lines), default=inf)
        assert finder.find(1, costs, width=1).floor <= cheapest + 1e-9
        found = finder.find(1, costs, width=1000)
        assert found.floor == pytest.approx(cheapest)
        assert [total(line, costs) for line in found.lines] == [cheapest] * bool(lines)


@pytest.mark.parametrize(("make", "seed"), [*product(WARDS, range(8))])
def test_the_lines_of_a_part_fit_into_the_whole(make, seed):
    plan = feasible(make, seed, days=21)
    ward, random, worker = Ward.of(plan), np.random.default_rng(seed), np.array([1])
    lines = np.zeros((3, 21), np.int64)
    (lines[1],) = Finder(ward.contracts).find(1, ward.costs[1], width=1000).lines
    for first in range(-3, 20):
        days = stretch(plan.period, first, first + 6)
        part = ward.part(lines, worker, days)
        costs = part.costs[0] + random.uniform(-20, 20, part.costs[0].shape)
        old = lines[1, days]
        found = Finder(part.contracts).find(0, costs, width=1000)
        assert found.floor <= cost_of(old, costs) + unfairness(part.contracts[0], old) + 1e-9
        lines[1, days] = found.lines[0]
        assert not broken_rules(plan, plan.workers["W1"], decoded(plan, lines[1]))


@pytest.mark.parametrize(("make", "seed"), [*product(WARDS, range(10))])
def test_every_roster_in_a_negotiation_is_valid_and_costs_what_the_checker_says(make, seed):
    plan = feasible(make, seed, days=24, workers=4)
    ward = Ward.of(plan)
    first = first_lines(ward, np.random.default_rng(seed), lambda: True, interpreted=False)
    negotiation, lines = Negotiation(ward, seed), first
    for _ in range(10):
        *_, lines = negotiation.rosters(lines, 3, inf)
        named = dict(zip(plan.workers, (decoded(plan, line) for line in lines), strict=True))
        verdict = check(plan, Roster(()).with_lines(named))
        assert (verdict.valid, verdict.measures["penalty"]) == (True, ward.penalty(lines))
    *_, lines = negotiation.rosters(lines, 200, inf)
    assert ward.penalty(lines) <= ward.penalty(first)


def test_the_vector_step_is_the_plain_one():
    def step(table):
        keep_lower(table, 3, 40, 75, 110, 0.25)

    plain = np.random.default_rng(0).choice([inf, 0, 1, 2], 150).astype(np.float32)
    fast = plain.copy()
    step(plain)
    numba.njit(step)(fast)
    assert fast.tolist() == plain.tolist()


def test_negotiation_comes_close_to_a_published_optimum(data_folder):
    ward = Ward.of(load(data_folder / "roster" / "instances" / "Instance16.txt").plan)
    lines = first_lines(ward, np.random.default_rng(0), lambda: True, interpreted=False)
    *_, lines = Negotiation(ward, 0).rosters(lines, 1000, inf)
    assert 3225 <= ward.penalty(lines) <= 1.1 * 3225


@pytest.mark.parametrize(("make", "seed"), [*product(WARDS, range(16))])
def test_the_solvers_agree_with_brute_force(make, seed):
    plan = make(seed, days=5 if make is random_ward else 4).plan
    least = least_penalty(plan)
    for solver in (Automatic(), BranchAndPrice()):
        said = heard(solver, plan, threads=1 + seed % 2)
        if least is None:
            assert "schedule" not in said
            assert said["infeasible"][0].startswith("No line of shifts keeps all the rules of W")
        else:
            assert (said["schedule"][-1], said["bound"][-1]) == (least, least)
            assert "optimal" in said
    if least is not None:
        assert heard(NeighbourhoodSearch(), plan, enough=least)["schedule"][-1] == least


def test_a_solve_starts_from_the_present_roster():
    made = week({"Ann": "EEEEE.."})
    penalties = heard(Automatic(), made.plan, start=made.schedule)["schedule"]
    assert (penalties[0], penalties[-1]) == (200, 0)


def test_a_year_with_tight_contracts_gets_a_valid_roster():
    made = week(
        Settings="setting, value\ndays, 364",
        Shifts="shift, length, not followed by\nE, 8,\nL, 12, E",
        Workers="worker, max shifts, min work, max work, min days on, max days on, min days off, "
        "max weekends\nAnn, L: 20, 2040, 2044, 2, 5, 2, 20\nBob, L: 9, 800, 800, 3, 4, 3, 2",
        Pins="worker, day, shift\nBob, 362, L",
    )
    assert heard(Automatic(), made.plan, enough=inf)["schedule"]


def test_the_example_is_solved_in_a_process_of_its_own():
    result = solve(load(FOLDER / "examples" / "ward"), time_limit=60, threads=1)
    assert (result.status, result.problems) == (Status.OPTIMAL, ())


@pytest.mark.parametrize(("name", "optimum"), [("Instance1", 607), ("Instance2", 828)])
def test_published_optima_are_proven(data_folder, name, optimum):
    said = heard(BranchAndPrice(), load(data_folder / "roster" / "instances" / f"{name}.txt").plan)
    assert (said["schedule"][-1], said["bound"][-1]) == (optimum, optimum)
