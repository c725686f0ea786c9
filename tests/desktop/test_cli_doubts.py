import json

import pytest
from typer.testing import CliRunner

from ganttry.desktop.cli import app

TWICE = "job,step,machine,duration\nA,Grind,G,15\nA,Harden,F,30\nA,Grind,G,15\n"


@pytest.mark.parametrize(
    ("flags", "status", "settings", "makespan"),
    [
        ([], 0, ["repeated step"], 45),
        (["--strict"], 2, ["repeated step"], None),
        (["--strict", "--set", "repeated step=again"], 0, [], 60),
    ],
)
def test_doubts_are_listed_and_strict_refuses_them(tmp_path, flags, status, settings, makespan):
    (path := tmp_path / "flat.csv").write_text(TWICE)
    done = CliRunner().invoke(app, ["solve", str(path), "--solver", "first-in", "--json", *flags])
    answer = json.loads(done.stdout)
    assert (done.exit_code, [doubt["setting"] for doubt in answer["doubts"]]) == (status, settings)
    assert answer["objective"].get("makespan") == makespan


def test_json_says_where_the_copy_of_a_replaced_plan_is(tmp_path):
    (path := tmp_path / "flat.csv").write_text(TWICE)
    flags = ["--solver", "first-in", "--json", "--out", str(path)]
    done = CliRunner().invoke(app, ["solve", str(path), *flags])
    (copy,) = tmp_path.glob("*/flat-*.csv")
    assert copy.read_text() == TWICE
    assert json.loads(done.stdout)["warnings"][-1].endswith(copy.name)
