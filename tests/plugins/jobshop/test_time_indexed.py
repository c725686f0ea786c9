from threading import Event

import pytest

from ganttry.engine import load, solvers
from ganttry.engine.shop import build, check
from ganttry.plugins.jobshop.timeindexed.banks import Banks
from ganttry.plugins.jobshop.timeindexed.solver import TimeIndexed
from ganttry.resources import FOLDER
from support import MONDAY, clock_times, study
from support.hearing import hear

CELL = FOLDER / "examples" / "multitask-cell"


def test_it_beats_the_due_date_rule_on_the_cell_and_then_stops_when_told():
    plan = load(CELL).plan
    (by_rule,) = plan.objective.score(check(plan, build(plan)).measures)
    outcome = hear(TimeIndexed(), plan, enough=(0.9 * by_rule,), time_limit=600)
    assert outcome.score[0] <= 0.9 * by_rule
    assert not outcome.optimal


def test_stopped_before_it_starts_it_still_has_a_schedule():
    stop = Event()
    stop.set()
    assert hear(TimeIndexed(), load(CELL).plan, stop=stop).schedule


def test_the_job_with_the_unmanned_end_goes_last_and_runs_into_the_night():
    made = study(
        Settings=MONDAY + "    objective, makespan",
        Shifts="shift, days, from, to\nDay, Mon-Fri, 06:00, 14:00",
        Workers="worker, skills, shifts\nAnn, Milling, Day",
        Routes="""
            route, step, machine, duration, skills, interrupt, unmanned end
            Casing, 1, Mill, 600, Milling, no, 480
            Ring, 1, Mill, 350, Milling, no,
        """,
    )
    solved = made.with_schedule(hear(TimeIndexed(), made.plan).schedule)
    assert clock_times(solved, "Casing")[0][0] == "Mon 11:50"
    assert clock_times(solved, "Casing")[-1][1] == "Mon 21:50"


def test_only_machines_with_the_same_work_are_pooled():
    members = Banks(load(CELL).plan).members
    assert members["Set-up 1"] == ["Set-up 1", "Set-up 2"]
    assert members["Multitask 2"] == ["Multitask 2"]


def test_it_says_what_it_lacks():
    misfits = {s.name: why for s, why in solvers(load(FOLDER / "examples" / "machine-shop"))}
    assert misfits["time-indexed"] == "It cannot handle work that pauses over breaks, changeovers."


@pytest.mark.parametrize(
    ("now", "release", "weight", "objection"),
    [
        (0, 10**10, 1, "steps of time"),
        (10**10, 0, 1, "once they are weighted"),
        (0, 0, 10**12, "once they are weighted"),
    ],
)
def test_it_objects_to_numbers_that_highs_cannot_take(now, release, weight, objection):
    made = study(
        Settings=f"setting, value\nnow, {now}",
        Routes="route, step, machine, duration\nA, 1, Mill, 5",
        Jobs=f"job, route, release, due, weight\nA, A, {release}, 1, {weight}",
    )
    assert objection in TimeIndexed().objection(made.plan)
