import pytest

from ganttry.engine import Status, solve
from ganttry.engine.shop._obstacles import least_measures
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


@pytest.mark.parametrize(
    ("tables", "reason"),
    [
        (
            {
                "Materials": "material, stock\nBrass, 4",
                "Receipts": "material, at, quantity\nBrass, 30, 1",
                "Routes": "route, step, duration, consumes\nR, 1, 5, Brass: 3",
                "Jobs": "job, route, release, due\nLater, R, 7, 90\nSooner, R, 0, 50",
            },
            "Brass runs short by 1: the orders need 6, and only 5 can be there. The first to go "
            "without is Later / 1, which could use it from 7 on. "
            "Add a receipt, or give it a lead time.",
        ),
        (
            {
                "Materials": "material, lead time\nBrass, 20",
                "Routes": "route, step, duration, consumes\nA, 1, 5, Brass: 3",
                "Jobs": "job, deadline\nA, 24",
            },
            "Brass runs short by 3 at 19: the orders need 3, and none can be there. The first to "
            "go without is A / 1, which could use it from 0 on. What is bought now comes at 20.",
        ),
        (
            {
                "Materials": "material, stock, max\nSyrup, 8, 10",
                "Routes": "route, step, duration, produces\nA, 1, 5, Syrup: 2.5",
            },
            "Syrup must overflow: in the end it reaches at least 10.5, and its max is 10. "
            "Too little is used up to make room for what A / 1 adds.",
        ),
        (
            {
                "Settings": "setting, value\nnow, 2",
                "Routes": TWO_JOBS,
                "Progress": "job, step, started\nA, 1, 0\nB, 1, 1",
            },
            "M cannot go on with A / 1 and B / 1 at once. "
            'In Progress, fill in "stopped" for what was set aside, or "finished".',
        ),
        (
            {
                "Routes": "route, step, machine, duration, setup\nA, 1, M, 5, 3",
                "Pins": "job, step, start\nA, 1, 2",
            },
            "A / 1 is pinned to 2, but its setup cannot end before 3.",
        ),
        (
            {
                "Workers": "worker, skills\nAnn, Set",
                "Routes": "route, step, machine, duration, setup, setup skills\nA,1,M,5,3,Set x2",
            },
            "A / 1 cannot be scheduled: for its setup, it needs 2 with Set at once, "
            "and the shop has 1.",
        ),
    ],
)
def test_a_factory_rule_that_cannot_hold_says_why(tables, reason):
    assert [problem.text for problem in study(**tables).obstacles] == [reason]


@pytest.mark.parametrize(
    "tables",
    [
        {"Routes": "route, step, machine, duration, overlap\nA, 1, M, 8, 25%\nA, 2, N, 8,"},
        {"Routes": "route, step, machine, duration, after\nA, 1, M, 8,\nA, 2, N, 8, 1 SS+2"},
        {"Routes": "route, step, machine, lead time\nA, 1, Plater, 10\nB, 1, Plater, 10"},
        {
            "Machines": "machine, batch size\nM, 2",
            "Workers": "worker, skills\nAnn, Load",
            "Routes": "route,step,machine,duration,family,skills\nA,1,M,10,F,Load\nB,1,M,9,F,Load",
        },
    ],
    ids=["overlap", "link", "supplier", "batch"],
)
def test_a_rule_that_permits_more_meets_a_deadline_without_an_obstacle(tables):
    jobs = "job, deadline\nA, 10" + "\nB, 10" * ("\nB," in tables["Routes"])
    made = study(**tables, Jobs=jobs)
    assert made.obstacles == ()
    assert least_measures(made.plan)["makespan"] == 10


@pytest.mark.parametrize(
    ("tables", "least"),
    [
        ({"Routes": "route,step,machine,duration\nA,1,M,5\nA,2,N,2\nB,1,M,5\nB,2,O,3"}, 12),
        ({"Routes": "route,step,machine,duration\nA,1,M;N,4\nB,1,M;N,4\nC,1,M;N,4"}, 6),
        (
            {
                "Pools": "pool, size\nPower, 3",
                "Routes": "route, step, duration, uses\nA, 1, 6, Power: 2\nB, 1, 6, Power: 2",
            },
            8,
        ),
        (
            {
                "Workers": "worker, skills\nAnn, Weld; Cut",
                "Absences": "resource, from, to\nAnn, 6, 9",
                "Routes": "route, step, duration, skills\nA, 1, 5, Weld\nB, 1, 5, Cut",
            },
            13,
        ),
    ],
    ids=["machine", "machines", "pool", "hours"],
)
def test_the_load_bounds_the_makespan(tables, least):
    assert least_measures(study(**tables).plan)["makespan"] == least


def test_an_order_of_several_lots_counts_once_in_a_bound():
    made = study(
        Settings="setting, value\nobjective, completion",
        Routes="route, step, machine, per piece\nA, 1, M; N, 10",
        Jobs="job, quantity, lot size\nA, 2, 1",
    )
    assert least_measures(made.plan)["completion"] == 10
