import pytest

from ganttry.engine import Status, solve
from support import MONDAY, study

SHIFTS = "shift, days, from, to\nDay, Mon-Fri, 06:00, 14:00\nNight, Mon-Fri, 22:00, 05:00"
DAY_SHOP = {"Settings": MONDAY, "Shifts": SHIFTS, "Machines": "machine, shifts\nM, Day"}
TWO_JOBS = "route, step, machine, duration\nA, 1, M, 5\nB, 1, M, 5"


@pytest.mark.parametrize(
    ("tables", "reason"),
    [
        (
            DAY_SHOP
            | {
                "Workers": "worker, skills, shifts\nAnn, Weld, Night",
                "Routes": "route, step, machine, duration, skills\nA, 1, M, 5, Weld",
            },
            "A / 1 cannot be scheduled: no one with Weld is ever there while M is on.",
        ),
        (
            DAY_SHOP | {"Routes": "route, step, machine, duration, interrupt\nA, 1, M, 9 h, no"},
            "it takes 9 h and may not pause, but no shift lasts longer than 8 h.",
        ),
        (
            {
                "Workers": "worker, skills\nAnn, Cut; Weld",
                "Routes": "route, step, duration, skills\nA, 1, 5, Cut; Weld",
            },
            "it needs 2 people for Cut and Weld, and too few have those skills: only Ann.",
        ),
        (
            {"Pools": "pool, size\nP, 2", "Routes": "route, step, duration, uses\nA, 1, 5, P: 3"},
            "it uses 3 of P, which has only 2.",
        ),
        (
            {"Routes": TWO_JOBS, "Jobs": "job, release, deadline\nA, 2, 6\nB, ,"},
            "its deadline, 6: even with the shop to itself it would not end before 7.",
        ),
        (
            {"Routes": TWO_JOBS, "Jobs": "job, deadline\nA, 8\nB, 9"},
            "The deadlines of A, B collide: from 0 to 9 they need 10 on M, and there is only 9.",
        ),
        (
            {"Routes": TWO_JOBS, "Pins": "job, step, start\nA, 1, 0\nB, 1, 4"},
            "A / 1 and B / 1 are both pinned to M at 4.",
        ),
        (
            DAY_SHOP | {"Routes": TWO_JOBS, "Pins": "job, step, start\nA, 1, 2027-03-15 15:00"},
            "A / 1 is pinned to Mon 15 Mar 15:00, but M is off then.",
        ),
    ],
)
def test_an_impossible_plan_says_why(tables, reason):
    result = solve(study(**tables))
    assert result.status is Status.INFEASIBLE
    assert result.problems[0].text.endswith(reason)


def test_what_could_be_placed_is_shown():
    routes = "route, step, machine, duration, interrupt\nA, 1, M, 9 h, no\nB, 1, M, 1 h, no"
    result = solve(study(**DAY_SHOP, Routes=routes))
    assert list(result.study.schedule.work) == [("B", "1")]


def test_a_night_that_a_clock_change_lengthens_is_no_obstacle():
    made = study(
        Settings=MONDAY,
        Shifts="shift, days, from, to\nNight, Sat, 22:00, 06:00",
        Machines="machine, shifts\nM, Night",
        Routes="route, step, machine, duration, interrupt\nA, 1, M, 9 h, no",
    )
    assert made.obstacles == ()


def crew_trap(staffing):
    return study(
        Settings=f"setting, value\nstaffing, {staffing}",
        Workers="worker, skills\nAnn, Weld; Paint\nBo, Weld; Cut",
        Routes="route, step, duration, skills\nA, 1, 2, Cut\nB, 1, 3, Weld\nC, 1, 2, Paint",
        Pins="job, step, start\nA, 1, 0\nB, 1, 1\nC, 1, 3",
    )


def test_pinned_work_that_nobody_can_stay_on_is_named():
    assert crew_trap("handover").obstacles == ()
    assert [problem.text for problem in crew_trap("dedicated").obstacles] == [
        "B / 1 needs 1 with Weld from 1 to 4, the same people throughout. But Bo is needed for Cut "
        "on A / 1 from 0 to 2, and Ann is needed for Paint on C / 1 from 3 to 5. "
        'Unpin one of these, or set staffing to "handover".'
    ]


def test_a_crew_that_cannot_be_formed_is_narrowed_to_the_skills_that_are_short():
    made = study(
        Workers="worker, skills\nAnn, Cut; Weld\nBo, Cut; Weld\nCy, Paint\nDi, Paint",
        Routes="route, step, duration, skills\nA, 1, 5, Paint; Cut x2; Weld",
    )
    (problem,) = made.obstacles
    assert problem.text.endswith(
        "3 people for Cut and Weld, and too few have those skills: only Ann, Bo."
    )


def test_a_profile_above_its_pool_is_an_obstacle_unless_there_is_an_alternative():
    routes = 'route, step, duration, uses\nA, 1, 3,"Labour: 2 for 2, 19 for 1"'
    pools = "pool, size\nLabour, 18"
    (problem,) = study(Routes=routes, Pools=pools).obstacles
    assert problem.text.endswith("it uses 19 of Labour, which has only 18.")
    assert study(Routes=routes + "\nA, 1, 9, Labour: 3", Pools=pools).obstacles == ()
