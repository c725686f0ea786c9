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
            "it needs 2 people for Cut and Weld, and too few have those skills.",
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
