import pytest

from ganttry.engine import load, solve
from ganttry.engine.shop import Search
from ganttry.plugins.timetabling.shifts import ShiftSearch
from ganttry.resources import FOLDER
from support import MONDAY, perform, study
from support.hearing import hear


@pytest.fixture(autouse=True)
def compiled():
    Search.warm_up()


def weekend(cost, pinned=""):
    """Friday's order lacks two hours. Without the Saturday, it is 50 h later than with it."""
    return study(
        Settings=f"{MONDAY}    objective, tardiness + labour cost",
        Shifts="""
            shift, days, from, to
            Day, Mon-Fri, 08:00, 16:00
            Saturday, , 2027-03-20 06:00, 2027-03-20 12:00
        """,
        Workers="worker, skills, shifts\nAnn, Weld, Day\nBo, Weld, Day",
        Options=f"worker,shift,cost,pinned\nAnn, Saturday, {cost}, {pinned}\nBo, Saturday, 9000,",
        Routes="route, step, machine, duration, skills\nA, 1, M, 10 h, Weld",
        Jobs="job, release, due\nA, 2027-03-19 08:00, 2027-03-20 08:00",
    )


@pytest.mark.parametrize(
    ("cost", "pinned", "workers", "score"),
    [(2999, "", ["Ann"], 2999), (3001, "", [], 3000), (3001, "yes", ["Ann"], 3001)],
)
def test_a_shift_is_taken_only_if_it_is_worth_its_cost_or_pinned(cost, pinned, workers, score):
    outcome = hear(ShiftSearch(), weekend(cost, pinned).plan, enough=(score,), threads=2)
    assert ([duty.worker for duty in outcome.schedule.roster], outcome.score) == (workers, (score,))


def test_each_extra_shift_is_told_with_the_lateness_that_it_saves():
    made = weekend(100)
    solved = made.with_schedule(hear(ShiftSearch(), made.plan, enough=(100,)).schedule)
    assert [change.text for change in perform(solved, "What are the extra").changes] == [
        "Saturday (Ann) costs 100, and saves 50 h of tardiness"
    ]


@pytest.mark.parametrize("name", ["guyon-example", "artigues-ejs1", "overtime"])
def test_it_finds_a_valid_schedule_for_every_sort_of_staffing(name):
    plan = load(FOLDER / "examples" / name).plan
    assert hear(ShiftSearch(), plan, enough=(float("inf"),), threads=2).schedule.roster


def test_automatic_takes_a_dated_plan_with_options():
    assert any(solve(weekend(100), time_limit=seconds).solved for seconds in (2, 30))


def test_a_posted_setter_is_rostered_for_a_setup_and_a_changeover():
    made = study(
        Settings="setting, value\nstaffing, posted\nobjective, labour cost",
        Shifts="shift, from, to\nEarly, 0, 10",
        Machines="machine, set up for\nM, Red",
        Workers="worker, skills\nAnn, Set\nBo, Clean",
        Options="worker, shift, cost\nAnn, Early, 3\nBo, Early, 4",
        Changeovers="from, to, time, skills\nRed, Blue, 2, Clean",
        Routes="route,step,machine,duration,family,setup,setup skills\nA,1,M,5,Blue,2,Set",
    )
    assert hear(ShiftSearch(), made.plan, enough=(7,)).score == (7,)
