"""The code in the manual runs as it is printed."""

import json
import re
import runpy

import pytest
from platformdirs import user_config_path

from ganttry.engine import Drag, Sample, Study, load, save
from support import broken_rules, errors, study
from support.authors import ganttry, python, python_blocks

FLAT = "job,step,machine,duration\nA,1,Saw,5\nA,2,Drill,1\nB,1,Saw,1\nB,2,Drill,5\n"
HARBOUR = {
    "Berths": "berth\nNorth\nSouth",
    "Ships": "ship,arrival,stay\nAda,0,9\nBea,1,2\nCleo,2,4",
    "Moorings": "ship,berth,start\nAda,North,0\nBea,South,1\nCleo,North,9",
}


@pytest.fixture
def tutorial(tmp_path):
    """The folder of the tutorial's files. Each block of code begins with the name of its file."""
    for block in python_blocks("writing-plugins.md"):
        with (tmp_path / re.match(r"# (\w+\.py)\n", block)[1]).open("a", encoding="utf-8") as file:
            file.write(block)
    return tmp_path


@pytest.fixture
def plugged_in(tutorial):
    folder = user_config_path("ganttry", appauthor=False) / "plugins"
    folder.mkdir(parents=True)
    for name in ("shuffle.py", "harbour.py"):
        (tutorial / name).rename(folder / name)


@pytest.fixture
def harbour(tutorial):
    kind = runpy.run_path(tutorial / "harbour.py")["HarbourKind"]()
    return lambda **tables: Study.of(Sample("", HARBOUR | tables).document, kind)


def test_the_script_that_opens_the_reference(tmp_path, monkeypatch, capsys):
    (script,) = python_blocks("api.md")
    monkeypatch.chdir(tmp_path)
    save(study(Routes=FLAT), "orders.xlsx")
    exec(script, {})
    assert len(script.splitlines()) == 5
    assert capsys.readouterr().out.split()[1] == "True"
    assert load("scheduled.xlsx").valid


def test_the_solvers_and_the_rule_of_the_tutorial_pass_its_tests(tutorial):
    assert "19 passed" in python("-m", "pytest", "-p", "no:pytest-qt", cwd=tutorial)


def test_its_solver_works_from_the_plugin_folder(plugged_in, tmp_path):
    (tmp_path / "flat.csv").write_text(FLAT)
    flags = ("--solver", "shuffle", "--option", "tries=500", "--time-limit", 60, "--json")
    answer = json.loads(ganttry("solve", "flat.csv", *flags, cwd=tmp_path))
    assert answer["objective"]["makespan"] == 7


def test_its_kind_is_solved_saved_and_checked_from_the_plugin_folder(plugged_in, tmp_path):
    (tmp_path / "port").mkdir()
    for name in ("Berths", "Ships"):
        (tmp_path / "port" / f"{name}.csv").write_text(HARBOUR[name] + "\n")
    ganttry("solve", "port", "--time-limit", 60, "--out", "port.xlsx", cwd=tmp_path)
    answer = json.loads(ganttry("check", "port.xlsx", "--json", cwd=tmp_path))
    assert answer["objective"] == {"waiting": 1}


def test_its_kind_names_bad_cells_and_broken_rules(harbour):
    (error,) = errors(harbour(Ships="ship,arrival,stay\nAda,soon,9"))
    assert error.startswith("Ships, row 2, arrival:")
    assert broken_rules(harbour(Moorings="ship,berth,start\nAda,North,0\nBea,North,0")) == [
        "Cleo has no berth.",
        "Bea moors before it arrives.",
        "Ada and Bea share North.",
    ]


def test_its_desk_moves_a_ship_to_a_free_berth_and_refuses_a_taken_one(harbour):
    made = harbour()
    moved = made.accept(made.desk.drag(Drag("Berths", "Cleo", 3, "South", "North")))
    assert (made.score, moved.score, moved.valid) == ((7,), (1,), True)
    refused = made.desk.drag(Drag("Berths", "Cleo", 2, "South", "North"))
    assert refused.refusal == "Bea and Cleo share South."
