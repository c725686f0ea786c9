import pytest

from ganttry.engine import InputError, Place, adopt, load
from ganttry.resources import EXAMPLES
from support import MONDAY, built, document, errors, study

ONE_STEP = "route, step, machine, duration\nA, 1, M, 5"


@pytest.mark.parametrize(
    ("tables", "message"),
    [
        (
            {"Routes": "route, step, duration, after\nA, 1, 5, 2\nA, 2, 5,"},
            "Routes, row 2, after: the steps of A form a cycle: 1 → 2 → 1.",
        ),
        (
            {"Routes": ONE_STEP, "Jobs": "job, route, after\nX, A, Y\nY, A, X"},
            "Jobs, row 2, after: the jobs form a cycle: X → Y → X.",
        ),
        (
            {"Routes": "route, step, duration\nShaft, 1, 5", "Jobs": "job, route\nX, Shaf"},
            'Jobs, row 2, route: there is no route "Shaf". Did you mean "Shaft"?',
        ),
        (
            {
                "Routes": "route, step, duration, skills\nA, 1, 5, Weldng",
                "Workers": "worker, skills\nW, Welding",
            },
            'Routes, row 2, skills: nobody has "Weldng". Did you mean "Welding"?',
        ),
        (
            {"Routes": "route, step, duration\nA, 1,"},
            "Routes, row 2, duration: the step has no duration. Write 0 if it takes no time.",
        ),
        (
            {"Routes": ONE_STEP, "Settings": "setting, value\nobjective, tardyness"},
            'Settings, row 2, value: "tardyness" is not a measure. Did you mean "tardiness"?',
        ),
        (
            {"Routes": ONE_STEP, "Pins": "job, step, start\nA, 2, 0"},
            'Pins, row 2, step: A has no step "2".',
        ),
        (
            {"Routes": ONE_STEP, "Progress": "job, step, started\nA, 1, 4"},
            'Progress, row 2, started: "4" is after the setting "now", 0.',
        ),
    ],
)
def test_a_fault_is_named_with_its_place(tables, message):
    assert errors(adopt(document(**tables))) == [message]


def test_a_mention_may_differ_in_letter_case():
    made = study(
        Machines="machine, group\nM1, Mill",
        Workers="worker, skills\nAnn, Weld\nBo, WELD",
        Pools="pool, size\nPower, 2",
        Routes="route, step, machine, duration, skills, uses\nA, 1, mill, 5, weld x2, power: 1",
    )
    (mode,) = made.plan.operations["A", "1"].modes
    assert (mode.machine, mode.skills, mode.uses[0].pool) == ("M1", (("Weld", 2),), "Power")
    assert (made.plan.workers["Bo"].skills, made.faults) == (("Weld",), ())


def test_work_is_rounded_up_once_for_the_whole_quantity():
    made = study(
        Routes="route, step, duration, per piece\nA, 1, 10, 2.5",
        Jobs="job, route, quantity\nX, A, 5",
    )
    assert made.plan.operations["X", "1"].modes[0].work == 23


def test_a_flat_table_is_split_into_routes_and_jobs():
    made = study(
        orders="job, step, machine, duration, due\nA, 1, M, 5, 9\nA, 2, N, 5,\nB, 1, M, 2,"
    )
    assert [(job.name, job.due) for job in made.plan.jobs.values()] == [("A", 9), ("B", None)]
    assert str(made.plan.objective) == "tardiness, makespan"


def test_a_flat_table_may_not_give_one_job_two_due_dates():
    with pytest.raises(InputError, match='row 3, due: "8" differs from "9"'):
        adopt(document(orders="job, step, duration, due\nA, 1, 5, 9\nA, 2, 5, 8"))


def test_the_most_specific_changeover_wins():
    made = study(
        Machines="machine, group\nL1, Lathe\nL2, Lathe",
        Routes="route, step, machine, duration, family\nA, 1, Lathe, 1, a\nB, 1, Lathe, 1, b",
        Changeovers="machine, from, to, time\nLathe, , , 30\nLathe, a, b, 60\nL2, , , 10",
    )
    assert made.plan.machines["L1"].changeovers == {("a", "b"): 60, ("b", "a"): 30}
    assert made.plan.machines["L2"].changeovers == {("a", "b"): 60, ("b", "a"): 10}


@pytest.mark.parametrize(("start", "hours"), [("2027-03-27", 7), ("2027-10-30", 9)])
def test_a_night_shift_over_a_clock_change_is_an_hour_off(start, hours):
    made = study(
        Settings=MONDAY.replace("2027-03-15", start),
        Shifts="shift, days, from, to\nNight, Sat, 22:00, 06:00",
        Machines="machine, shifts\nM, Night",
        Routes=ONE_STEP,
    )
    assert made.plan.machines["M"].calendar.windows(0, 3000) == [(16 * 60, (16 + hours) * 60)]


def test_a_holiday_spares_machines_that_have_no_shifts():
    made = study(
        Shifts="shift, from, to\nAll, 0, 20",
        Machines="machine, shifts\nM, All\nFurnace,",
        Workers="worker\nW",
        Absences="resource, from, to\n, 5, 10",
        Routes=ONE_STEP,
    )
    resources = (*made.plan.machines.values(), *made.plan.workers.values())
    assert [r.calendar.gaps(0, 20) for r in resources] == [[(5, 10)], [], [(5, 10)]]


@pytest.mark.parametrize(
    ("table", "row", "column", "text"),
    [
        ("Machines", 0, "machine", "Big saw"),
        ("Workers", 3, "worker", "Kim"),
        ("Jobs", 0, "job", "Order 1"),
        ("Routes", 1, "step", "20 Rough"),
        ("Pools", 0, "pool", "Jig"),
        ("Workers", 13, "skills", "Fitting; Inspection; Upkeep"),
        ("Maintenance", 0, "task", "Overhaul"),
    ],
)
def test_a_rename_carries_through_and_the_schedule_stays_valid(table, row, column, text):
    before = built(load(EXAMPLES[0].path))
    after = before.with_document(before.kind.edit(before.document, Place(table, row, column), text))
    assert after.document != before.document
    assert after.valid
    assert after.verdict.measures == before.verdict.measures
