from dataclasses import replace
from fractions import Fraction
from pathlib import Path
from threading import Event

import pytest

from ganttry.engine import Run, Status, load, solve, solvers
from ganttry.plugins.timetabling.patterns import Automatic, CutGeneration
from ganttry.resources import FOLDER
from support import MONDAY, clock_times, spans, study
from support.hearing import hear

EXAMPLE = FOLDER / "examples" / "guyon-example"
CASES = Path(__file__).parent / "cases"


def two_shifts(**tables):
    """Ann can weld and paint, Bob can only paint, and each works either early or late."""
    usual = {
        "Settings": "setting, value\nobjective, labour cost\noptions, one",
        "Shifts": "shift, from, to\nEarly, 0, 8\nLate, 8, 16",
        "Workers": "worker, skills\nAnn, Welding; Painting\nBob, Painting",
        "Options": "worker, shift, cost\nAnn, Early, 1\nAnn, Late, 2\nBob, Early, 4\nBob, Late, 8",
        "Routes": routes(Frame="6, Welding", Door="6, Painting"),
        "Jobs": "job, release, deadline\nFrame, 0, 16\nDoor, 0, 16",
    }
    return study(**usual | tables)


def routes(**jobs):
    rows = (f"{name}, 1, {work}, any" for name, work in jobs.items())
    return "\n".join(["route, step, duration, skills, interrupt", *rows])


def test_the_papers_example_costs_26(solver):
    result = solve(load(EXAMPLE), solver.name, time_limit=60)
    assert (result.status, result.study.score, result.bound) == (Status.OPTIMAL, (26,), 26)
    assert len(result.study.schedule.roster) == 3


def test_a_week_for_fifteen_workers_is_proven(solver):
    outcome = hear(solver, load(CASES / "patterns-15").plan)
    assert (outcome.score, outcome.optimal, max(outcome.bounds)) == ((1767,), True, 1767)


@pytest.mark.parametrize("method", [Automatic, CutGeneration])
@pytest.mark.parametrize(("case", "cost"), [("patterns-25a", 2951), ("patterns-25b", 2936)])
def test_a_week_for_twenty_five_workers_is_proven(method, case, cost):
    outcome = hear(method(), load(CASES / case).plan)
    assert (outcome.score, outcome.optimal, max(outcome.bounds)) == ((cost,), True, cost)


def test_automatic_means_this_method_for_such_plans():
    assert isinstance(solvers(load(EXAMPLE))[0].solver, Automatic)


def test_jobs_are_not_split_without_need(solver):
    assert len(hear(solver, two_shifts().plan).schedule.pieces) == 2


def test_a_job_gives_way_to_one_that_nobody_else_can_do(solver):
    made = two_shifts(
        Workers="worker, skills\nAnn, Welding; Painting\nBob, Painting; Gluing; Sanding",
        Routes=routes(Frame="8, Welding", Door="7, Painting"),
        Jobs="job, release, deadline\nDoor, 0, 7\nFrame, 0, 8",
    )
    schedule = hear(solver, made.plan).schedule
    assert spans(made.with_schedule(schedule), "Door") == [(0, 7)]
    assert schedule.work["Door", "1"][0].crew == (("Bob", "Painting"),)


def test_two_people_cannot_speed_up_one_job(solver):
    made = two_shifts(Routes=routes(Frame="1, Welding", Door="12, Painting"))
    assert hear(solver, made.plan).score == (6,)


def test_too_few_people_are_named_by_skill_and_period(solver):
    made = two_shifts(
        Routes=routes(Frame="6, Welding", Hinge="2, Welding"),
        Jobs="job, release, deadline\nFrame, 0, 8\nHinge, 10, 14",
    )
    assert hear(solver, made.plan).reason.endswith(
        "too few people have Welding from 10 to 14: the work on Hinge needs 2 there, and can get 0."
    )


def test_pins_that_clash_are_named(solver):
    made = two_shifts(Options="worker, shift, pinned\nAnn, Early, yes\nAnn, Late, yes")
    assert "Ann is pinned to Early and Late" in hear(solver, made.plan).reason


def test_a_window_shorter_than_its_job_is_named(solver):
    made = two_shifts(Jobs="job, release, deadline\nFrame, 3, 8\nDoor, 0, 16")
    assert hear(solver, made.plan).reason.startswith("Frame takes 6")


def test_weights_and_decimal_costs_are_exact(solver):
    made = two_shifts(
        Settings="setting, value\nobjective, 3 labour cost",
        Options="worker, shift, cost\nAnn, Early, 0.1\nAnn, Late, 0.25\nBob, Early, 0.26",
    )
    outcome = hear(solver, made.plan)
    assert (outcome.score, outcome.optimal) == ((Fraction("1.05"),), True)


def test_a_dated_plan_buys_saturday_only_for_what_the_week_cannot_hold(solver):
    made = study(
        Settings=MONDAY + "objective, labour cost",
        Shifts="shift, days, from, to\nDay, Mon-Fri, 06:00, 14:00\nExtra, Sat, 06:00, 12:00",
        Workers="worker, skills, shifts\nAnn, Welding, Day\nBob, Welding, Day",
        Options="worker, shift, cost\nAnn, Extra, 200\nBob, Extra, 300",
        Absences="resource, from, to\nAnn, 2027-03-20 08:00, 2027-03-21 00:00",
        Routes=routes(Frame="44 h, Welding"),
        Jobs="job, deadline\nFrame, 2027-03-21 00:00",
    )
    outcome = hear(solver, made.plan)
    assert (outcome.score, outcome.optimal) == ((300,), True)
    assert clock_times(made.with_schedule(outcome.schedule), "Frame")[-1][1] == "Sat 10:00"


def test_a_start_that_cannot_be_beaten_is_kept_and_proven(solver):
    plan, said = two_shifts().plan, []
    found = hear(solver, plan).schedule
    start = replace(found, pieces=found.pieces[::-1])
    how = {"time_limit": 60, "threads": 1, "seed": 0, "stop": Event()}
    solver.solve(Run(plan, start=start, send=lambda *message: said.append(message), **how))
    assert [value for topic, value in said if topic == "schedule"] == [start]
    assert ("optimal", None) in said


def test_a_stopped_run_claims_nothing(solver):
    stop = Event()
    stop.set()
    outcome = hear(solver, load(EXAMPLE).plan, stop=stop)
    assert (outcome.optimal, outcome.reason) == (False, None)


@pytest.mark.parametrize(
    ("tables", "words"),
    [
        ({"Jobs": "job, deadline\nFrame, 16\nDoor,"}, "Door has none"),
        ({"Routes": routes(Frame="6, Welding", Door="2, Painting x2")}, "exactly one person"),
        ({"Routes": routes(Frame="6, Welding", Door="2, Painting")[:-3] + "no"}, '"any"'),
    ],
)
def test_other_plans_are_refused_with_the_reason(tables, words):
    assert words in Automatic().objection(two_shifts(**tables).plan)
