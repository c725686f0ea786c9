import json

import pytest
from typer.testing import CliRunner

from ganttry.desktop.cli import app
from support.authors import ganttry, python

FLAT = "job,step,machine,duration\nA,1,Saw,5\nA,2,Drill,1\nB,1,Saw,1\nB,2,Drill,5\n"
LIST_IN_THE_WINDOW = """
from pathlib import Path
from PySide6.QtWidgets import QApplication
from ganttry.desktop.system.preferences import Preferences
from ganttry.desktop.window.main_window import Window

app = QApplication()
window = Window(Preferences(Path("window.ini")))
window.files.open(Path("flat.csv"))
window.controls.choose("lucky-dip-2")
print(window.controls.solver.currentText())
window.close()
"""


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    """Where to run commands, so that they find the new plugin as pip installed it."""
    folder = tmp_path_factory.mktemp("author")
    (folder / "flat.csv").write_text(FLAT)
    assert "pip install" in ganttry("new-plugin", "lucky-dip-2", cwd=folder)
    offline = ("--no-index", "--no-deps", "--no-build-isolation", "--disable-pip-version-check")
    python("-m", "pip", "install", *offline, "--target", "site", "./lucky-dip-2", cwd=folder)
    return {"cwd": folder, "path": folder / "site"}


def test_it_is_listed_on_the_command_line_and_in_the_window(installed):
    assert "lucky-dip-2" in ganttry("solvers", **installed)
    assert "Lucky dip 2" in python("-c", LIST_IN_THE_WINDOW, **installed).splitlines()


@pytest.mark.parametrize(("tries", "makespan"), [(0, 11), (200, 7)])
def test_it_solves_as_its_options_say(installed, tries, makespan):
    options = ("--option", f"tries={tries}", "--option", "shuffle=100", "--time-limit", 60)
    said = ganttry("solve", "flat.csv", "--solver", "lucky-dip-2", *options, "--json", **installed)
    assert json.loads(said)["objective"]["makespan"] == makespan


def test_its_own_tests_pass(installed):
    assert "8 passed" in python("-m", "pytest", "-p", "no:pytest-qt", "lucky-dip-2", **installed)


def test_a_new_rule_passes_its_own_tests(tmp_path):
    ganttry("new-plugin", "paint-shop", "--rule", cwd=tmp_path)
    assert (
        'paint-shop = "ganttry_paint_shop"' in (tmp_path / "paint-shop/pyproject.toml").read_text()
    )
    where = {"cwd": tmp_path, "path": tmp_path / "paint-shop" / "src"}
    assert "5 passed" in python("-m", "pytest", "-p", "no:pytest-qt", "paint-shop", **where)


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("Beam Search", '"beam-search"'),
        ("../up", '"up"'),
        ("2opt", "a letter first"),
        ("x" * 31, "up to 30"),
        ("", "cannot be the name"),
        ("tabu", 'a plugin or a solver "tabu" already'),
        ("trains", 'a plugin or a solver "trains" already'),
        ("taken", '"taken" exists already'),
    ],
)
def test_a_name_that_will_not_do_is_refused_and_nothing_is_written(
    name, words, tmp_path, monkeypatch
):
    (tmp_path / "here" / "taken").mkdir(parents=True)
    monkeypatch.chdir(tmp_path / "here")
    refused = CliRunner().invoke(app, ["new-plugin", name])
    assert refused.exit_code == 2
    assert words in refused.output
    assert [path.name for path in tmp_path.rglob("*")] == ["here", "taken"]
