"""Past the paper: solvers and the checker against simulation and brute force."""

from fractions import Fraction
from itertools import combinations_with_replacement
from random import Random

import numpy as np
import pytest
from pytest import approx

from ganttry.plugins.airline.check import Standing
from ganttry.plugins.airline.market import Market
from ganttry.plugins.airline.plan import Departure
from ganttry.plugins.airline.solvers import Automatic, BackwardInduction, BestResponses
from support.airlines import IDEAL, leaving, offers, route, simulated

PEAKS = "0,1,1; 0.1,0.3,2; 0.7,0.8,3"
PEAK_WEIGHTS = 1 + 10 * (abs(IDEAL - 0.2) < 0.1) + 30 * (abs(IDEAL - 0.75) < 0.05)


@pytest.mark.parametrize("solver", [Automatic(), BestResponses(), BackwardInduction()])
def test_every_solver_finds_the_papers_equilibrium(solver):
    (*_, study), (bound,) = offers(solver, route())
    assert sorted(time for _, time in study.schedule) == [Fraction(1, 4), Fraction(3, 4)]
    measures = study.verdict.measures
    assert measures["profit A"] == measures["profit B"] == Fraction(1, 8)
    assert measures["passenger loss"] == measures["social optimum loss"] == Fraction(1, 48)
    assert measures["gain from moving"] == 0
    assert 1 / 48 - 1e-6 < bound < 1 / 48


@pytest.mark.parametrize("solver", [Automatic(), BestResponses()])
@pytest.mark.parametrize("n", [3, 4, 7])
def test_single_flights_spread_evenly(solver, n):
    (*_, study), (bound,) = offers(solver, route(";".join(f"A{i},1" for i in range(n))))
    evenly = [(2 * i - 1) / (2 * n) for i in range(1, n + 1)]
    assert sorted(float(time) for _, time in study.schedule) == approx(evenly, abs=1e-6)
    assert not study.problems
    assert bound <= 1 / (12 * n * n)


@pytest.mark.parametrize("seed", range(8))
def test_profits_and_loss_agree_with_simulation(seed):
    random = Random(seed)
    departures = leaving(*((airline, random.randrange(21) / 20) for airline in "AABBBC"))
    market = Market(route("A,2; B,3; C,1", demand=PEAKS).plan, departures)
    profits, loss = simulated(departures, PEAK_WEIGHTS)
    assert market.profits == approx(profits, abs=1e-8)
    assert market.loss == approx(loss, abs=1e-8)
    assert sum(sale.share for sale in market.sales) == 1


def short_day(random):
    """Ten minutes with random demand, so that every schedule can be tried."""
    shares = [random.choice([0, 0, 1, 5, 20]) + (m == 3) for m in range(10)]
    return route(
        "A,2; B,2",
        settings="opens,06:00; closes,06:10",
        demand=";".join(f"06:{m:02},06:{m + 1:02},{share}" for m, share in enumerate(shares)),
        pins=f"B,06:{random.randrange(11):02}",
    )


MINUTES = [6 + Fraction(m, 60) for m in range(11)]


@pytest.mark.parametrize("seed", range(8))
def test_the_gain_from_moving_is_the_best_of_all_moves(seed):
    random = Random(seed)
    plan = short_day(random).plan
    rivals = (*plan.pins, Departure("B", random.choice(MINUTES)))

    def with_a(times):
        return (*rivals, *(Departure("A", time) for time in times))

    standing = Standing(plan, with_a(random.choices(MINUTES, k=2)))
    pairs = combinations_with_replacement(MINUTES, 2)
    best = max(Market(plan, with_a(times)).profits["A"] for times in pairs)
    gain = standing.deviations["A"].gain if "A" in standing.deviations else 0
    assert gain == best - standing.market.profits["A"]


@pytest.mark.parametrize("seed", range(4))
def test_the_social_optimum_is_the_best_of_all_schedules_and_an_equilibrium(seed):
    study = short_day(Random(seed))
    least = min(
        Market(study.plan, (*study.plan.pins, *map(Departure, "AAB", times))).loss
        for times in combinations_with_replacement(MINUTES, 3)
    )
    (found,), (bound,) = offers(Automatic(), study)
    assert found.score == (least,)
    assert least - 1e-12 < bound <= least
    assert not found.problems


def test_a_schedule_that_is_stable_only_against_small_moves_is_no_equilibrium():
    """Each flight is in the middle of its passengers, but C would do better at the other peak."""
    study = route("A,1; B,1; C,1", demand="0,0.2,1; 0.8,1,9", departures="A,0.9; B,0.05; C,0.15")
    profit = simulated(study.schedule, weights := (IDEAL < 0.2) + 9 * (IDEAL > 0.8))[0]["C"]
    moves = {
        time: simulated((*study.schedule[:2], ("C", time)), weights)[0]["C"] - profit
        for time in np.arange(1, 200) / 200
    }
    assert max(gain for time, gain in moves.items() if abs(time - 0.15) < 0.1) < 1e-9
    assert Standing(study.plan, study.schedule).deviations["C"].gain == approx(
        max(moves.values()), abs=1e-5
    )
    assert study.valid
    assert any("Not an equilibrium: C would gain" in problem.text for problem in study.problems)


def test_all_that_best_responses_offer_are_equilibria_ever_better_for_passengers():
    study = route("A,2; B,2; C,1; D,1", demand=PEAKS, pins="A,0.5")
    found, _ = offers(BestResponses(), study)
    assert all(each.valid and not each.problems for each in found)
    assert [each.score for each in found] == sorted((each.score for each in found), reverse=True)


def test_an_equilibrium_short_of_the_social_optimum_gets_no_bound(monkeypatch):
    """Three flights belong at the busy peak, but no airline gains by being the one to go there."""
    monkeypatch.setattr("ganttry.plugins.airline.responses.random_starts", lambda *_: ())
    study = route(
        "A,1; B,1; C,1; D,1",
        demand="0,0.1,1; 0.9,1,8",
        departures="A,0.025; B,0.075; C,0.925; D,0.975",
    )
    (found,), bounds = offers(BestResponses(), study)
    measures = found.verdict.measures
    assert measures["gain from moving"] == 0
    assert measures["passenger loss"] > measures["social optimum loss"]
    assert not bounds


def test_amounts_are_in_the_units_of_the_day():
    study = route(settings="opens,06:00; closes,22:00; delay cost,3")
    (found,), _ = offers(BackwardInduction(), study)
    assert sorted(row[1] for row in found.document.get("Departures").rows) == ["10:00", "18:00"]
    measures = found.verdict.measures
    assert (measures["profit A"], measures["early fare A"]) == approx((3 * 16**2 / 8,) * 2)
