from dataclasses import replace
from pathlib import Path
from time import monotonic

import pytest

from ganttry.engine import Status, load, solve
from ganttry.engine.shop import Pin, Search, build, check, earliest_times
from ganttry.resources import EXAMPLES
from support import MONDAY, built, clock_times, searched, spans, study
from support.own_rules import stated_study
from support.random_plans import random_study

EARLY = "shift, days, from, to\nEarly, Mon-Fri, 06:00, 10:00\nEarly, Mon-Fri, 10:30, 14:00"
TWO_SHIFTS = f"{EARLY}\nLate, Mon-Fri, 14:00, 22:00"


def test_work_pauses_over_the_lunch_break():
    made = study(
        Settings=MONDAY,
        Shifts=EARLY,
        Machines="machine, shifts\nM, Early",
        Routes="route, step, machine, duration\nA, 1, M, 5 h",
    )
    assert clock_times(built(made), "A") == [("Mon 06:00", "Mon 10:00"), ("Mon 10:30", "Mon 11:30")]


def test_work_that_may_not_pause_waits_for_a_stretch_that_is_long_enough():
    made = study(
        Settings=MONDAY,
        Shifts=TWO_SHIFTS,
        Machines="machine, shifts\nM, Early; Late",
        Routes="route, step, machine, duration, interrupt\nA, 1, M, 5 h, no",
    )
    assert clock_times(built(made), "A") == [("Mon 10:30", "Mon 15:30")]


@pytest.mark.parametrize(
    ("staffing", "crews", "end"),
    [("handover", ["Ann", "Ann", "Bo"], "Mon 15:30"), ("dedicated", ["Ann"] * 3, "Tue 07:30")],
)
def test_a_crew_hands_over_at_the_change_of_shift_unless_it_is_dedicated(staffing, crews, end):
    made = built(
        study(
            Settings=f"{MONDAY}    staffing, {staffing}",
            Shifts=TWO_SHIFTS,
            Workers="worker, skills, shifts\nAnn, Weld, Early\nBo, Weld, Late",
            Routes="route, step, machine, duration, skills\nA, 1, M, 9 h, Weld",
        )
    )
    assert [piece.crew[0][0] for piece in made.schedule.work["A", "1"]] == crews
    assert clock_times(made, "A")[-1][1] == end


def test_an_unmanned_end_runs_into_the_night():
    made = study(
        Shifts="shift, from, to\nDay, 0, 8\nDay, 24, 32",
        Workers="worker, skills, shifts\nAnn, Mill, Day",
        Routes="route, step, machine, duration, skills, unmanned end\nA, 1, M, 20, Mill, 12",
    )
    assert spans(built(made), "A") == [(0, 8), (8, 20)]


def test_a_versatile_worker_is_moved_along_to_complete_a_crew():
    made = study(
        Workers="worker, skills\nAnn, Cut; Weld\nBo, Cut; Paint; Glue",
        Routes="route, step, duration, skills\nA, 1, 3, Cut; Weld",
    )
    assert built(made).schedule.pieces[0].crew == (("Ann", "Weld"), ("Bo", "Cut"))


def test_a_max_wait_holds_the_step_before_back():
    made = study(
        Routes="route, step, machine, duration, max wait\nA, 1, Oven, 2,\nA, 2, Press, 1, 1",
        Absences="resource, from, to\nPress, 0, 10",
    )
    assert (spans(built(made), "A", "1"), spans(built(made), "A", "2")) == ([(7, 9)], [(10, 11)])


def test_a_fixture_is_held_between_the_steps():
    made = study(
        Routes="route, step, machine, duration, min wait\nR, 1, M, 2,\nR, 2, N, 2, 5",
        Jobs="job, route, due, holds\nA, R, 1, Jig\nB, R, 2, Jig",
        Pools="pool, size\nJig, 1",
    )
    assert spans(built(made), "B") == [(9, 11)]


def test_usage_profiles_interlock():
    made = study(
        Routes='route, step, duration, uses\nR, 1, 3, "Labour: 12 for 1, 6 for 2"',
        Jobs="job, route, due\nA, R, 1\nB, R, 2",
        Pools="pool, size\nLabour, 18",
    )
    assert spans(built(made), "B") == [(1, 4)]


def test_work_of_very_many_pieces_is_placed():
    made = study(
        Settings=MONDAY,
        Shifts=EARLY,
        Machines="machine, shifts\nM, Early",
        Routes="route, step, machine, duration\nA, 1, M, 1500 h",
    )
    assert len(spans(built(made), "A")) == 400
    assert searched(made, 0.05).valid


def test_the_search_groups_families_to_save_changeovers():
    routes = "\n".join(f"J{n}, 1, M, 5, {'abc'[n % 3]}" for n in range(9))
    made = study(
        Routes=f"route, step, machine, duration, family\n{routes}",
        Changeovers="machine, time\nM, 4",
    )
    assert searched(made, 0.5).score == (9 * 5 + 2 * 4,)


@pytest.mark.parametrize("seed", range(60))
def test_without_hard_limits_every_plan_is_built_validly(seed):
    plan = random_study(seed, hard=False).plan
    least = earliest_times(plan)
    for schedule in (build(plan), build(plan, in_series=True)):
        assert check(plan, schedule).problems == ()
        assert all(pieces[-1].end >= least[key][1] for key, pieces in schedule.work.items())


@pytest.mark.parametrize("seed", range(40))
def test_the_searchs_own_costs_agree_with_the_checker(seed):
    made = random_study(seed)
    search = Search(made.plan, seed)
    budget = iter([1.0] * 60)
    for _ in search.improve(lambda: next(budget, 0.0)):
        pass
    best = made.with_schedule(search.best())
    assert best.valid == (search.cost[0] == 0)
    assert not best.valid or (best.score == search.cost[1:] and not made.obstacles)


def test_a_fully_pinned_shop_is_solved():
    made = built(load(EXAMPLES[0].path))
    pins = {key: Pin(first.start, first.machine) for key, (first, *_) in made.schedule.work.items()}
    result = solve(replace(made, plan=replace(made.plan, pins=pins)), time_limit=2)
    assert result.solved


def test_crews_are_found_for_a_whole_shop_of_pins():
    made = load(Path(__file__).parents[1] / "samples" / "version-1.ganttry")
    pins = {key: Pin(first.start, first.machine) for key, (first, *_) in made.schedule.work.items()}
    plan = replace(made.plan, pins=pins)
    search, ends = Search(plan), monotonic() + 120
    for _ in search.improve(lambda: max(0.0, ends - monotonic()) if search.cost[0] else 0.0):
        pass
    assert check(plan, search.best()).valid


def test_a_plan_with_nothing_in_it_is_solved():
    result = solve(study(Routes="route, step, machine, duration"))
    assert (result.status, result.study.score) == (Status.OPTIMAL, (0,))


def test_the_search_counts_a_start_off_its_pin_as_a_fault():
    plan = stated_study(16, shape=(2, 3, 2, 2, 1, 2), rules=[]).plan
    search = Search(plan, 16)
    for _ in zip(range(60), search.improve(lambda: 1.0), strict=False):
        assert check(plan, search.best()).valid == (search.cost[0] == 0)
