import json
import subprocess
import sys

import pytest

from support.plugins import Outside, kind, solver

FLAT = "job,step,machine,duration\nA,1,M,3\nB,1,M,2\n"


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "work").mkdir()
    (tmp_path / "work" / "flat.csv").write_text(FLAT)
    return tmp_path / "work"


@pytest.fixture
def ganttry(folder):
    def run(*arguments):
        command = [sys.executable, "-m", "ganttry.desktop", *arguments]
        done = subprocess.run(command, cwd=folder, capture_output=True, text=True)
        assert "Traceback" not in done.stderr
        return done

    return run


def test_json_stands_alone_whatever_a_plugin_prints(ganttry, outside):
    chatter = "print('chatter'); os.write(1, b'chatter')"
    top = f"{chatter}\nimport atexit; atexit.register(print, 'goodbye')"
    member = "objection = lambda self, plan: print('hm')\n    options = ((Column('say'), ''),)"
    deed = f"{chatter}; assert run.options['say'] == 'a=b'"
    outside.install("loud", solver("loud", top=top, solve=deed, member=member))
    how = ("--solver", "loud", "--option", "say=a=b", "--time-limit", "60", "--json")
    answer = json.loads(ganttry("solve", "flat.csv", *how).stdout)
    assert (answer["objective"]["makespan"], answer["problems"]) == (5, [])


def test_plugins_are_listed_and_switched(ganttry, outside):
    outside.install("sound", solver("sound", member="features = frozenset({'pins'})"))
    outside.drop("newer", "GANTTRY_API = 99")
    listed = " ".join(ganttry("solvers").stdout.split())
    assert "sound 1.2 (package outside-sound): on" in listed
    assert "sound Sound. For shop plans. Features: pins." in listed
    assert "did not load It needs version 99" in listed
    assert "sound 1.2 off" in " ".join(ganttry("plugins", "--off", "sound").stdout.split())
    assert 'no solver "sound"' in ganttry("solve", "flat.csv", "--solver", "sound").stderr


def test_a_kind_that_fails_is_named(ganttry, outside, folder):
    outside.install("party", kind("party", member="features = lambda self, plan: 1 / 0"))
    (folder / "Guests.csv").write_text("guest,age\nAnn,4\n")
    done = ganttry("solve", "Guests.csv", "--json")
    assert done.returncode == 2
    assert '"party" failed: ZeroDivisionError' in json.loads(done.stdout)["problems"][0]


def test_a_document_without_its_plugin_converts(ganttry, folder):
    tables = [{"name": "Guests", "columns": ["guest"], "rows": [["Ann"]]}]
    content = {"format": "ganttry", "version": 1, "kind": "party", "plugin": "p", "tables": tables}
    (folder / "a.ganttry").write_text(json.dumps(content))
    assert 'needs the plugin "p"' in ganttry("convert", "a.ganttry", "--out", "b.ganttry").stderr
    assert json.loads((folder / "b.ganttry").read_text()) == content


def test_opening_a_plan_runs_no_code_from_its_folder(ganttry, folder, tmp_path):
    """The folder is also the current directory, and the plan names a plugin that is in it."""
    trap = f"open({str(tmp_path / 'ran')!r}, 'w')"
    for name in ("typer", "pluggy", "numpy", "pickle", "json", "platformdirs", "trap"):
        (folder / f"{name}.py").write_text(trap)
    Outside(folder).install("trap", trap)
    how = ("--solver", "first-in", "--time-limit", "60", "--out", "plan.ganttry")
    assert ganttry("solve", "flat.csv", *how).returncode == 0
    plan = folder / "plan.ganttry"
    plan.write_text(plan.read_text().replace('"shop"', '"trap"').replace('"core"', '"trap"'))
    assert '"trap", which is not installed' in ganttry("check", "plan.ganttry").stderr
    assert not (tmp_path / "ran").exists()
