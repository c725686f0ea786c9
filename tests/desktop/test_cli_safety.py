import json
import os
import subprocess
import sys

import pytest
from typer.testing import CliRunner

from ganttry.desktop.cli import app
from ganttry.desktop.system.log import log_file

FLAT = "job,step,machine,duration\nA,1,M,3\n"
NEWER = '{"format": "ganttry", "version": 99, "sheets": []}'


def check_with(fault, *flags):
    """Run `ganttry check` with a fault in its code."""
    script = (
        "import logging, os; from ganttry.desktop import cli\n"
        f"cli.flags.load = lambda *_, **__: {fault}\n"
        "cli.main()"
    )
    command = [sys.executable, "-c", script, "check", "plan.csv", *flags]
    return subprocess.run(command, cwd=os.environ["XDG_STATE_HOME"], capture_output=True, text=True)


@pytest.mark.parametrize("command", ["solve", "check", "repair", "convert"])
def test_every_command_leaves_a_newer_document_alone(tmp_path, monkeypatch, command):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "flat.csv").write_text(FLAT)
    (tmp_path / "newer.ganttry").write_text(NEWER)
    uses = [["newer.ganttry", "--out", "other.xlsx"], ["flat.csv", "--out", "newer.ganttry"]]
    for arguments in [["newer.ganttry"]] if command == "check" else uses:
        done = CliRunner().invoke(app, [command, *arguments])
        assert done.exit_code == 2
        assert "newer.ganttry was saved by a newer Ganttry" in done.output
    assert (tmp_path / "newer.ganttry").read_text() == NEWER


def test_an_unexpected_error_is_one_line_and_one_object_and_the_log_has_the_rest():
    done = check_with("1 / 0", "--json")
    (line,) = done.stderr.splitlines()
    assert "ZeroDivisionError" in line
    assert line.endswith(str(log_file()))
    assert (done.returncode, json.loads(done.stdout)["problems"]) == (3, [line])
    assert "Traceback" in log_file().read_text()


def test_a_native_crash_is_in_the_log_even_after_it_has_rotated():
    chatter = "[logging.getLogger('ganttry').info('x' * 600_000) for _ in range(9)]"
    assert check_with(f"({chatter}, os.abort())").returncode
    assert "Fatal Python error" in log_file().read_text()
    assert len(list(log_file().parent.iterdir())) == 4


def test_a_log_that_cannot_be_written_stops_nothing():
    log_file().mkdir(parents=True)
    (line,) = check_with("1 / 0").stderr.splitlines()
    assert "ZeroDivisionError: division by zero. The log cannot be written" in line
