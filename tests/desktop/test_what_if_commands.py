"""Scenarios, overruns and re-importing on the command line."""

import json
import shutil
from pathlib import Path

import pytest
from typer.testing import CliRunner

from ganttry.desktop.cli import app
from ganttry.engine import load

SAMPLE = Path(__file__).parents[1] / "engine" / "samples" / "scenarios-1.ganttry"


@pytest.fixture
def ganttry(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copy(SAMPLE, "plan.ganttry")
    return lambda *arguments: CliRunner().invoke(app, arguments, catch_exceptions=False)


def test_compare_marks_differences_and_lists_what_moves(ganttry):
    answer = json.loads(ganttry("compare", "plan.ganttry", "--json").stdout)
    base, saw, _ = answer["scenarios"]
    assert (answer["baseline"], base["moves"]) == ("Base", [])
    assert {"label": "Makespan", "value": "6", "difference": "−3", "trend": "better"} in saw[
        "figures"
    ]
    assert saw["moves"] == [
        {"name": "B", "later": -3, "change": "3 earlier", "remark": "now on time"}
    ]
    assert "9 (+3 worse)" in ganttry("compare", "plan.ganttry", "--baseline", "second saw").stdout


def test_solving_one_scenario_keeps_the_others_and_notes_its_solver(ganttry):
    arguments = "plan.ganttry", "--scenario", "Base", "--out", "plan.ganttry"
    assert ganttry("solve", *arguments, "--solver", "shortest").exit_code == 0
    assert json.loads(ganttry("solve", *arguments, "--json").stdout)["solver"] == "shortest"
    each = json.loads(ganttry("compare", "plan.ganttry", "--json").stdout)["scenarios"]
    found = [(s["solver"], s["objective"]["makespan"]) for s in each]
    assert found == [("shortest", 9), (None, 6), ("cp-sat", 6)]


def test_an_unknown_scenario_is_refused(ganttry):
    done = ganttry("check", "plan.ganttry", "--scenario", "Bsae")
    assert done.exit_code == 2
    assert 'no scenario "Bsae"' in done.stderr


def test_a_format_that_holds_one_scenario_says_so(ganttry):
    assert "also keeps Base, Second saw" in ganttry("convert", "plan.ganttry", "--out", "a").stdout
    assert "only" not in ganttry("convert", "plan.ganttry", "--out", "a.ganttry").stdout
    assert Path("a.ganttry").read_text() == SAMPLE.read_text().replace(
        '"version": 1', '"version": 2'
    )


def test_robustness_lists_the_worst_first(ganttry):
    arguments = "robustness", "plan.ganttry", "--scenario", "Base"
    orders = json.loads(ganttry(*arguments, "--overrun", "0", "--json").stdout)["orders"]
    assert [(o["job"], o["chance"], o["p90"]) for o in orders] == [("B", 0, 9), ("A", 1, 5)]
    assert "of 2 orders to be late" in ganttry(*arguments).stdout
    assert ganttry(*arguments, "--overrun", "nan").exit_code == 2


def test_reimport_previews_and_then_fits_and_saves(ganttry):
    Path("today.csv").write_text("job,route,due\nA,A,5\nC,B,20\n")
    assert "1 new, 1 changed, 1 gone" in ganttry("reimport", "plan.ganttry", "today.csv").stdout
    assert Path("plan.ganttry").read_text() == SAMPLE.read_text()
    done = ganttry("reimport", "plan.ganttry", "today.csv", "--fit", "--out", "plan.ganttry")
    study = load("plan.ganttry")
    assert (done.exit_code, study.valid, list(study.plan.jobs)) == (0, True, ["A", "C"])
    assert len(study.document._scenarios.each) == 3
