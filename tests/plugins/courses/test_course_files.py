"""The competition's plans and solutions."""

import pytest

from ganttry.engine import InputError, load, save
from support.courses import school

PLAN = """Name: Small
Courses: 2
Rooms: 1
Days: 2
Periods_per_day: 2
Curricula: 1
Constraints: 1

COURSES:
007 t1 2 2 12
law t2 1 1 5

ROOMS:
A\t10

CURRICULA:
q1  2 007 law

UNAVAILABILITY_CONSTRAINTS:
law 1 0

END.
"""
SOLUTION = "007 A 0 0\n007 A 1 1\nlaw A 0 1\n"
PENALTY = 2 * 2 + 2


@pytest.fixture
def write(tmp_path):
    def write(name, text):
        (tmp_path / name).write_text(text)
        return tmp_path / name

    return write


@pytest.mark.parametrize(("number", "penalty"), list(enumerate((5, 36, 66, 37, 305, 40, 14), 1)))
def test_published_solutions_have_their_published_costs(data_folder, number, penalty):
    study = load(data_folder / "ctt" / "solutions" / f"comp{number:02}.ctt.sol")
    assert (study.problems, study.score) == ((), (penalty,))


@pytest.mark.parametrize("name", ["small.sol", "small.ctt.sol"])
def test_a_solution_finds_its_plan_and_is_written_back_the_same(write, tmp_path, name):
    write("small.ctt", PLAN)
    study = load(write(name, SOLUTION))
    assert (study.problems, study.score) == ((), (PENALTY,))
    save(study, tmp_path / "out.sol")
    assert (tmp_path / "out.sol").read_text() == SOLUTION


def test_a_solution_on_its_own_asks_for_its_plan(write):
    write("small.ctt", PLAN)
    solution = write("other.sol", SOLUTION)
    with pytest.raises(InputError, match=r"needs its plan\. Put other\.ctt beside it"):
        load(solution)
    assert load(solution, answers={"plan": "small.ctt"}).score == (PENALTY,)


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("2 2 12", "2 two 12", 'line 10: value 4 is "two"'),
        ("law t2 1 1 5\n", "", "line 2: it announces 2 lines of COURSES, but has 1"),
        ("q1  2", "q1 3", "line 17: there should be 5 values, not 4"),
        ("law 1 0", "law 2 0", 'Unavailability, row 20, day: "2" is not a day'),
        ("Days: 2\n", "", 'the line "Days:" is missing'),
        (PLAN[PLAN.index("CURRICULA") :], "", "CURRICULA is missing"),
    ],
)
def test_a_damaged_plan_is_refused_with_its_line(write, old, new, words):
    with pytest.raises(InputError, match=words):
        load(write("small.ctt", PLAN.replace(old, new)))


def test_a_solution_is_not_written_without_a_timetable(tmp_path):
    with pytest.raises(InputError, match="with a timetable"):
        save(school(Lectures=None), tmp_path / "out.sol")


def test_named_days_survive_a_workbook(tmp_path):
    study = school().with_schedule(school().schedule)
    save(study, tmp_path / "school.xlsx")
    assert sorted(load(tmp_path / "school.xlsx").schedule) == sorted(study.schedule)
