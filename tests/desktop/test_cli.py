import json
import os
import subprocess
import sys

import pytest

from ganttry.engine import load
from ganttry.resources import EXAMPLES

FLAT = "job,step,machine,duration\nA,1,M,3\nA,2,N,2\nB,1,N,2\nB,2,M,1\n"


@pytest.fixture
def ganttry(tmp_path):
    """Runs the command in a folder that has `flat.csv`, with no display."""
    hidden = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    environment = {name: value for name, value in os.environ.items() if name not in hidden}
    (tmp_path / "flat.csv").write_text(FLAT)

    def run(*arguments):
        command = [sys.executable, "-m", "ganttry.desktop", *map(str, arguments)]
        done = subprocess.run(
            command, cwd=tmp_path, env=environment, capture_output=True, text=True
        )
        assert "Traceback" not in done.stderr
        return done

    return run


def test_solve_prints_one_json_object_and_saves_the_plan(ganttry, tmp_path):
    done = ganttry("solve", "flat.csv", "--json", "--out", "solved")
    answer = json.loads(done.stdout)
    assert (done.returncode, answer["status"], answer["bound"]) == (0, "optimal", 5)
    assert (answer["objective"]["makespan"], answer["problems"]) == (5, [])
    assert load(tmp_path / "solved").valid


def test_check_and_repair_after_a_breakdown(ganttry, tmp_path):
    ganttry("solve", "flat.csv", "--out", "plan")
    assert ganttry("check", "plan").returncode == 0
    (tmp_path / "plan" / "absences.csv").write_text("resource,from,to\nN,3,4\n")
    checked = ganttry("check", "plan")
    assert (checked.returncode, checked.stderr) == (1, "A / 2 runs at 3, when N is off.\n")
    answer = json.loads(ganttry("repair", "plan", "--json", "--out", "new.ganttry").stdout)
    assert (answer["status"], answer["moved"], answer["objective"]["makespan"]) == (
        "feasible",
        1,
        6,
    )
    assert ganttry("check", "new.ganttry").returncode == 0


def test_an_impossible_plan_exits_with_1_and_saves_nothing(ganttry, tmp_path):
    (tmp_path / "tight.csv").write_text("job,step,machine,duration,deadline\nA,1,M,3,2\n")
    done = ganttry("solve", "tight.csv", "--json", "--out", "x.xlsx")
    assert (done.returncode, json.loads(done.stdout)["status"]) == (1, "infeasible")
    assert not (tmp_path / "x.xlsx").exists()


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["solve", "missing.csv"], "missing.csv: no such file or directory."),
        (["solve", "flat.csv", "--solver", "magic"], 'There is no solver "magic"'),
        (["solve", "flat.csv", "--out", "plan.doc"], '".doc" files cannot be written'),
        (["check", "flat.csv", "--set", "objective=speed"], '"speed" is not a measure'),
        (["convert", "flat.csv", "--out", "flat.csv/x.xlsx"], "was not saved"),
    ],
)
def test_bad_input_exits_with_2(ganttry, arguments, words):
    done = ganttry(*arguments)
    assert (done.returncode, words in done.stderr) == (2, True), done.stderr


def test_bad_input_is_json_too(ganttry):
    assert json.loads(ganttry("solve", "missing.csv", "--json").stdout)["problems"]


def test_flags_settle_the_start_and_the_order_of_dates(ganttry, tmp_path):
    (tmp_path / "due.csv").write_text("job,step,duration,due\nA,1,1 h,03/04/2027\n")
    start = ("--set", "start=2027-04-02 00:00")
    assert "ambiguous" in ganttry("convert", "due.csv", "--out", "a.xlsx", *start).stderr
    ganttry("convert", "due.csv", "--out", "a.xlsx", *start, "--date-order", "day-first")
    assert load(tmp_path / "a.xlsx").plan.jobs["A"].due == 24 * 60


def test_solvers_says_why_one_does_not_fit(ganttry):
    listed = " ".join(ganttry("solvers", EXAMPLES[0].path).stdout.split())
    assert "tabu Does not fit. It cannot handle shifts and absences" in listed


@pytest.mark.skipif(sys.platform != "linux", reason="other systems always have a display")
def test_without_a_display_the_example_is_solved_and_drawn(ganttry, tmp_path):
    pytest.importorskip("PySide6.QtWidgets", exc_type=ImportError)
    assert "no display" in ganttry("flat.csv").stderr
    assert "Its chart is saved as" in ganttry("example").stdout
    assert (tmp_path / "ganttry-example.png").read_bytes().startswith(b"\x89PNG")


def test_a_displib_problem_is_solved_and_its_solution_checked(ganttry, tmp_path):
    train = [{"min_duration": 5, "successors": [1]}, {"min_duration": 0, "successors": []}]
    cost = {"type": "op_delay", "train": 0, "operation": 1, "threshold": 3, "coeff": 2}
    (tmp_path / "problem.json").write_text(json.dumps({"trains": [train], "objective": [cost]}))
    assert ganttry("solve", "problem.json", "--out", "solution.json").returncode == 0
    done = ganttry("check", "problem.json", "solution.json", "--json")
    assert (done.returncode, json.loads(done.stdout)["objective"]) == (0, {"delay cost": 4})
    assert "takes no solution file" in ganttry("check", "flat.csv", "solution.json").stderr
