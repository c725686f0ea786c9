import pytest

from ganttry.engine import load, solvers
from ganttry.plugins.jobshop.solvers import CpSat
from ganttry.resources import FOLDER
from support import MONDAY, clock_times, study
from support.hearing import hear

DAY_SHIFT = """
    shift, days, from, to
    Day, Mon-Fri, 06:00, 10:00
    Day, Mon-Fri, 10:30, 14:00
"""
LATHE = """
    machine, shifts
    Lathe, Day
"""


def crew_trap(staffing):
    """Every instant can be staffed, but nobody is free for the whole of the middle job."""
    return study(
        Settings=f"setting, value\nstaffing, {staffing}",
        Workers="worker, skills\nAnn, Welding; Painting\nBo, Welding; Rigging",
        Routes="""
            route, step, duration, skills
            Lift, 1, 2, Rigging
            Seam, 1, 3, Welding
            Coat, 1, 2, Painting
            Sweep, 1, 1, Rigging
        """,
        Pins="job, step, start\nLift, 1, 0\nSeam, 1, 1\nCoat, 1, 3\nSweep, 1, 9",
    )


def test_it_names_only_the_pins_that_collide_and_what_would_help():
    reason = hear(CpSat(), crew_trap("dedicated").plan).reason
    assert reason.startswith(
        "These cannot all hold: Lift / 1 is pinned to start at 0; "
        "Seam / 1 is pinned to start at 1; Coat / 1 is pinned to start at 3. "
        "There would be room if crews could hand over"
    )


def test_a_crew_hands_over_only_as_often_as_it_must():
    outcome = hear(CpSat(), crew_trap("handover").plan)
    assert outcome.optimal
    assert [dict(piece.crew) for piece in outcome.schedule.work["Seam", "1"]] == [
        {"Ann": "Welding"},
        {"Bo": "Welding"},
    ]


def test_deadlines_that_collide_over_a_fixture_name_it():
    made = study(
        Pools="pool, size\nJig, 1",
        Routes="route, step, machine, duration\nA, 1, M1, 4\nB, 1, M2, 4\nC, 1, M3, 4",
        Jobs="job, deadline, holds\nA, 6, Jig\nB, 7, Jig\nC, 40, Jig",
    )
    assert hear(CpSat(), made.plan).reason == (
        "These cannot all hold: A has the deadline 6; B has the deadline 7. "
        "There would be room if the pool Jig were larger."
    )


def test_the_multi_skill_example_of_montoya_is_proven_at_11():
    made = study(
        Settings="setting, value\nstaffing, dedicated",
        Workers="""
            worker, skills
            W0, Database; Web
            W1, Programming; Web
            W2, Programming
            W3, Programming; Web
        """,
        Routes="""
            route, step, duration, skills, after
            Site, A1, 2, Database; Web, -
            Site, A2, 5, Programming; Web, -
            Site, A3, 3, Programming x2; Database, A1
            Site, A4, 3, Database, A2
        """,
    )
    outcome = hear(CpSat(), made.plan)
    assert (outcome.score, outcome.optimal) == ((11,), True)


def test_a_changeover_takes_machine_time_on_both_sides_of_a_break():
    made = study(
        Settings=MONDAY + "    objective, completion",
        Shifts=DAY_SHIFT,
        Machines=LATHE,
        Changeovers="machine, from, to, time\nLathe, , , 60",
        Routes="""
            route, step, machine, duration, family
            Long, 1, Lathe, 300, Steel
            Short, 1, Lathe, 200, Brass
        """,
    )
    outcome = hear(CpSat(), made.plan)
    assert outcome.optimal
    assert clock_times(made.with_schedule(outcome.schedule), "Long") == [
        ("Mon 10:50", "Mon 14:00"),
        ("Tue 06:00", "Tue 07:50"),
    ]


@pytest.mark.parametrize(("deadline", "fits"), [("08:30", True), ("08:29", False)])
def test_it_tells_to_the_minute_whether_deadlines_hold_over_a_night(deadline, fits):
    """Ten hours for one turner, who has seven and a half on Monday."""
    made = study(
        Settings=MONDAY,
        Shifts=DAY_SHIFT,
        Workers="worker, skills, shifts\nAnn, Turning, Day",
        Routes="""
            route, step, machine, duration, skills
            A, 1, M1, 300, Turning
            B, 1, M2, 300, Turning
        """,
        Jobs=f"job, deadline\nA, 2027-03-16 {deadline}\nB, 2027-03-16 {deadline}",
    )
    outcome = hear(CpSat(), made.plan)
    assert (outcome.optimal, outcome.reason is None) == (fits, fits)


def test_it_objects_to_a_plan_whose_model_would_be_too_large():
    misfits = {s.name: why for s, why in solvers(load(FOLDER / "examples" / "machine-shop"))}
    assert misfits["cp-sat"].startswith("The plan is too large")
