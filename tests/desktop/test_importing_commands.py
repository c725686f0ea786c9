"""Importing, re-importing and the way back, on the command line."""

import json

import pytest
from typer.testing import CliRunner

from ganttry.desktop.cli import app
from support.exports import SAMPLES, written

MONDAY, START = str(SAMPLES / "monday.xlsx"), "start=2027-01-11 06:00"


@pytest.fixture
def ganttry(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return lambda *arguments: CliRunner().invoke(app, arguments, catch_exceptions=False)


def test_solve_names_the_import_command_which_asks_only_for_the_start(ganttry, tmp_path):
    refused = ganttry("solve", MONDAY)
    assert refused.exit_code == 2
    assert "Open Orders (Jobs), Routings (Routes)" in refused.stderr
    assert "ganttry import" in refused.stderr
    asked = ganttry("import", MONDAY, "--out", "week.ganttry", "--json")
    assert (asked.exit_code, (tmp_path / "week.ganttry").exists()) == (2, False)
    assert 'set "start"' in json.loads(asked.stdout)["problems"][0]
    done = ganttry("import", MONDAY, "--out", "week.ganttry", "--set", START, "--json")
    answer = json.loads(done.stdout)
    counts = [answer[name] for name in ("jobs", "operations", "machines", "doubts", "problems")]
    assert (counts, sum(answer["work"].values())) == ([60, 338, 11, [], []], 67_605)
    update = ganttry("reimport", "week.ganttry", str(SAMPLES / "tuesday.xlsx"))
    assert "3 new, 2 changed, 1 gone" in update.stdout


def test_a_saved_recipe_is_mended_by_hand_and_the_dates_go_back(ganttry, tmp_path):
    written(tmp_path, week="Order,Op,Machine,Foo,Bar | A,10,Saw,30,5 | A,20,Mill,20,7")
    assert ganttry("import", "week.csv", "--save-recipe", "r.toml").exit_code == 2
    recipe = tmp_path / "r.toml"
    recipe.write_text(recipe.read_text().replace('"Foo"', '"Foo", to = "duration"'))
    told = ganttry("import", "week.csv", "--recipe", "r.toml", "--out", "p.ganttry")
    assert "  Foo: duration\n  Bar: not read\n" in told.stdout
    ganttry("reimport", "p.ganttry", "week.csv", "--fit", "--out", "p.ganttry")
    assert ganttry("export", "p.ganttry", "--out", "back.csv").exit_code == 0
    assert (tmp_path / "back.csv").read_text().splitlines()[::2] == [
        "Order,Op,Machine,planned start,planned end",
        "A,20,Mill,30,50",
    ]


def test_reimport_takes_the_answers_to_a_formats_questions(ganttry):
    feed = str(SAMPLES.parents[1] / "samples" / "seeds" / "gtfs")
    assert ganttry("convert", feed, "--out", "p.ganttry").exit_code == 0
    assert "0 new, 0 changed, 0 gone" in ganttry("reimport", "p.ganttry", feed).stdout
    refused = ganttry("reimport", "p.ganttry", feed, "--set", "date=1999-01-01")
    assert (refused.exit_code, "1999" in refused.stderr) == (2, True)
