"""The solver, against brute force and the checker."""

from random import Random
from threading import Event

import pytest

from ganttry.engine import Run, load
from ganttry.plugins.courses.check import check
from ganttry.plugins.courses.placing import as_much_as_fits
from ganttry.plugins.courses.search import strategy
from ganttry.plugins.courses.search.bound import lower_bound
from ganttry.plugins.courses.search.encoding import rules_of
from ganttry.plugins.courses.search.exact import any_timetable
from ganttry.plugins.courses.search.walker import Walker
from ganttry.plugins.courses.solvers import Automatic
from support.courses import least_penalty, random_school, school


def run_on(plan, heard, threads=1, enough=-1):
    """It keeps the last message of each topic in `heard`, and checks every timetable."""
    stop = Event()

    def send(topic, value):
        heard[topic] = value
        if topic == "schedule" and penalty_of(plan, value) <= enough:
            stop.set()

    return Run(plan, start=None, time_limit=120, threads=threads, seed=1, send=send, stop=stop)


def penalty_of(plan, timetable):
    verdict = check(plan, timetable)
    assert verdict.problems == ()
    return verdict.measures["penalty"]


def cooled(plan, first, steps):
    walker = Walker(plan, rules_of(plan), first, penalty_of(plan, first), Random(1))
    for stage in range(100):
        walker.walk(steps // 100, 3 * 0.966**stage)
        assert walker.record == penalty_of(plan, walker.best())
    return walker.record


@pytest.mark.parametrize("seed", range(30))
def test_proofs_bounds_and_annealing_agree_with_brute_force(seed):
    study, heard = random_school(seed), {}
    least, first = least_penalty(study.plan), any_timetable(run_on(study.plan, heard))
    assert (first is None) == (least is None) == ("infeasible" in heard)
    if least is not None:
        assert not study.obstacles
        assert lower_bound(study.plan) <= least == cooled(study.plan, first, 50_000)


@pytest.mark.parametrize("seed", range(8))
def test_the_annealing_keeps_count_as_the_checker_does(seed):
    plan, heard = random_school(seed, courses=14, days=3, periods=4, rooms=4).plan, {}
    first = strategy._first(run_on(plan, heard))
    if first is None:
        assert "infeasible" in heard
    else:
        assert lower_bound(plan) <= cooled(plan, first, 200_000) <= penalty_of(plan, first)


def test_the_solver_stops_by_itself_at_its_bound():
    plan, heard = school().plan, {}
    run = run_on(plan, heard, threads=2)
    Automatic().solve(run)
    assert penalty_of(plan, heard["schedule"]) == heard["bound"] == 0
    assert run.remaining


def test_the_timetable_improves_while_the_compiler_is_at_work(monkeypatch):
    plan, heard, compiled = (
        random_school(1, courses=14, days=3, periods=4, rooms=4).plan,
        {},
        Event(),
    )
    first = penalty_of(plan, strategy._first(run_on(plan, {})))
    monkeypatch.setattr(strategy, "_compile", compiled.wait)
    Automatic().solve(run_on(plan, heard, enough=first - 1))
    compiled.set()
    assert penalty_of(plan, heard["schedule"]) < first


def test_what_fits_of_an_overfull_plan_is_placed():
    plan = school(Settings="setting,value\ndays,1\nperiods,2", Lectures=None).plan
    placed = as_much_as_fits(plan)
    assert len(placed) >= 2
    assert all("but needs" in problem.text for problem in check(plan, placed).problems)


def test_annealing_reaches_the_optimum_of_comp11(data_folder):
    plan = load(data_folder / "ctt" / "instances" / "comp11.ctt").plan
    assert cooled(plan, strategy._first(run_on(plan, {})), 10_000_000) == 0
