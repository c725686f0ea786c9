"""The paper's game, stage by stage, against numerical integration and the paper's values."""

from random import Random

import numpy as np
import pytest
from pytest import approx

from ganttry.plugins.airline.duopoly import BOOKINGS, Subgame, best_response, equilibrium
from support.airlines import IDEAL, leaving, route, simulated

PAIRS = [(0.25, 0.75), (0, 1), (0.9, 0.2), (0.4, 0.4), (0.05, 0.1), (0.62, 0.97)]


@pytest.mark.parametrize("pair", PAIRS)
def test_closed_forms_agree_with_numerical_integration(pair):
    game, departures = Subgame(pair), leaving(*zip("AB", pair, strict=True))
    profits, loss = simulated(departures)
    measures = route().with_schedule(departures).verdict.measures
    assert [game.loss, measures["passenger loss"]] == approx([loss] * 2, abs=1e-8)
    for at, name in enumerate("AB"):
        mean_late_fare = np.mean([game.late_fare(at, ideal) for ideal in IDEAL])
        found = game.profit(at), mean_late_fare, measures[f"profit {name}"]
        assert [*found, measures[f"early fare {name}"]] == approx([profits[name]] * 4, abs=1e-8)


@pytest.mark.parametrize("pair", PAIRS)
def test_the_cost_of_each_booking_is_the_papers_integral(pair):
    one, two = ((IDEAL - departure) ** 2 for departure in pair)
    integrals = np.maximum(one, two), one + 0.03, two + 0.05, np.minimum(one, two) + 0.08
    costs = [Subgame(pair).cost(booking, (0.03, 0.05)) for booking in BOOKINGS]
    assert costs == approx([each.mean() for each in integrals], abs=1e-8)


def test_the_passenger_books_twice_only_if_that_is_cheapest():
    game = Subgame((0.25, 0.75))
    assert game.bookings(game.early_fares) == [(), (0,), (1,)]
    assert game.bookings((0.1, 0.1)) == [(0, 1)]
    assert game.bookings((0.2, 0.1)) == [(1,)]
    assert game.bookings((0.2, 0.2)) == [()]


@pytest.mark.parametrize("pair", PAIRS)
def test_no_other_early_fare_earns_more(pair):
    game = Subgame(pair)
    for fare in np.linspace(0, 0.6, 61):
        fares = fare, game.early_fares[1]
        assert all(game.revenue(0, b, fares) <= game.profit(0) + 1e-9 for b in game.bookings(fares))


def test_a_best_response_beats_every_time_of_the_day():
    for rival in (0, 0.2, 0.5, 0.51, 1):
        best = max(Subgame((time, rival)).profit(0) for time in np.linspace(0, 1, 201))
        assert Subgame((best_response(rival), rival)).profit(0) >= best - 1e-12


def test_play_comes_to_the_quartiles_from_any_start():
    random = Random(1)
    for _ in range(5):
        game = Subgame(equilibrium((random.random(), random.random())))
        assert sorted(game.departures) == approx([1 / 4, 3 / 4], abs=1e-7)
        assert (game.profit(0), game.profit(1), game.loss) == approx((1 / 8, 1 / 8, 1 / 48))
