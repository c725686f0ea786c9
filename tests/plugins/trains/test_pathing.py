from dataclasses import replace
from itertools import product

import pytest

from ganttry.plugins.trains.check import check
from ganttry.plugins.trains.features import FEATURES
from ganttry.plugins.trains.pathing import Dispatcher
from ganttry.plugins.trains.plan import Timetable, calls_of
from support import study
from support.rail import random_line


def crossing(tracks):
    made = study(
        Stations=f"station, tracks\nA,\nB, {tracks}\nC,",
        Sections="from, to, run time\nA, B, 10\nB, C, 5",
        Trains="train, from, to\nUp, A, C\nDown, C, A",
    )
    dispatcher = Dispatcher(made.plan)
    dispatcher.add("Up", [0, 10])
    return dispatcher


def test_a_train_waits_in_a_loop():
    assert crossing(tracks=2).earliest("Down") == (0, 10)


def test_without_a_loop_it_waits_at_its_origin():
    assert crossing(tracks=1).earliest("Down") == (15, 20)


def test_a_fixed_departure_is_kept_or_there_is_no_path():
    assert crossing(tracks=2).earliest("Down", fixed={1: 12}) == (0, 12)
    assert crossing(tracks=2).earliest("Down", fixed={1: 9}) is None


def test_a_train_that_is_removed_frees_its_tracks():
    dispatcher = crossing(tracks=1)
    dispatcher.remove("Up")
    assert dispatcher.earliest("Down", not_before={0: 1}) == (1, 6)


@pytest.mark.parametrize("seed", range(15))
def test_no_valid_path_is_earlier_at_any_station(seed):
    features = tuple(feature for feature in FEATURES if feature != "pins")
    plan = random_line(seed, trains=4, stations=3, features=features).plan
    dispatcher = Dispatcher(plan)
    for name, train in plan.trains.items():
        others, path = dispatcher.timetable().calls, dispatcher.earliest(name)
        so_far = replace(plan, trains={key: plan.trains[key] for key in (*others, name)})
        valid = [
            times
            for times in product(*(range(time + 1) for time in path))
            if not check(so_far, Timetable({**others, name: calls_of(train, times)})).problems
        ]
        assert valid == [path]
        dispatcher.add(name, path)
