"""Charts, reports and calendars through `--out`."""

import os
import subprocess
import sys

import pytest
from typer.testing import CliRunner

from ganttry import engine
from ganttry.desktop.cli import app, output
from support.paper import millimetres, texts

SCHEDULE = "job,step,machine,start,end\nA,1,Saw,0,3\nB,1,Saw,3,5\n"


@pytest.fixture(autouse=True)
def shop(tmp_path, monkeypatch):
    (tmp_path / "shop").mkdir()
    (tmp_path / "shop/routes.csv").write_text("job,step,machine,duration\nA,1,Saw,3\nB,1,Saw,2\n")
    (tmp_path / "shop/schedule.csv").write_text(SCHEDULE)
    monkeypatch.chdir(tmp_path)


def in_a_process(*arguments, before="", **variables):
    code = f"import sys; {before}\nfrom ganttry.desktop.cli import main; main()"
    environment = os.environ | {"DISPLAY": "broken", "QT_QPA_PLATFORM": "xcb"} | variables
    command = [sys.executable, "-c", code, *arguments]
    return subprocess.run(command, env=environment, capture_output=True, text=True)


def test_solve_draws_its_chart_although_the_display_is_broken(tmp_path):
    done = in_a_process(
        "solve", "shop", "--solver", "earliest-due", "--out", "a.pdf", "--paper", "a3"
    )
    assert done.returncode == 0, done.stderr
    (page,) = texts(tmp_path / "a.pdf")
    assert "shop · Machines" in page and "Saw" in page
    assert millimetres(tmp_path / "a.pdf") == (420, 297)


def test_a_workbook_needs_no_qt(tmp_path):
    flags = "--out", "lists.xlsx", "--report", "machines"
    done = in_a_process("repair", "shop", *flags, before="sys.modules['PySide6'] = None")
    assert "Saved Dispatch by machine" in done.stdout, done.stderr


@pytest.mark.skipif(sys.platform != "linux", reason="fonts are hidden through fontconfig")
def test_without_any_font_nothing_is_drawn(tmp_path):
    (tmp_path / "fonts.conf").write_text("<fontconfig></fontconfig>")
    done = in_a_process(
        "convert", "shop", "--out", "a.pdf", FONTCONFIG_FILE=str(tmp_path / "fonts.conf")
    )
    assert (done.returncode, "No font is installed" in done.stderr) == (2, True)


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ("--out a.pdf --view nope", "choose from machines, jobs"),
        ("--out a.pdf --report nope", "choose from dispatch-by-machine, late-orders"),
        ("--out a.pdf --paper a5", "choose from a4, a3, letter, tabloid, one-sheet"),
        ("--out a.pdf --view jobs --report late", "not both"),
        ("--out a.xlsx --view jobs", "--view needs --out with a .pdf"),
        ("--report late", "--report needs --out"),
        ("--out a.ics", "Calendars need dates"),
        ("--out a.jpg", "A chart goes into .pdf"),
    ],
)
def test_what_cannot_be_written_is_refused_before_solving(qapp, monkeypatch, flags, words):
    monkeypatch.setattr(engine.Solving, "__init__", None)
    done = CliRunner().invoke(app, ["solve", "shop", *flags.split()])
    assert (done.exit_code, words in done.output) == (2, True), done.output


def test_missing_system_libraries_are_named(monkeypatch):
    monkeypatch.setattr(output, "missing_libraries", lambda **_: "Qt needs libEGL.")
    done = CliRunner().invoke(app, ["convert", "shop", "--out", "a.svg"])
    assert (done.exit_code, "libEGL" in done.output) == (2, True)


def test_a_plan_without_a_schedule_has_no_chart(qapp, tmp_path):
    (tmp_path / "shop/schedule.csv").unlink()
    done = CliRunner().invoke(app, ["convert", "shop", "--out", "a.png"])
    assert "Try: ganttry solve shop --out a.png" in done.output
    assert not (tmp_path / "a.png").exists()


def test_the_advice_to_solve_first_works_as_it_is_given(qapp, tmp_path):
    (tmp_path / "shop/schedule.csv").unlink()
    done = CliRunner().invoke(app, ["convert", "shop", "--out", "my plan.png"])
    quoted = '"my plan.png"' if os.name == "nt" else "'my plan.png'"
    assert f"Try: ganttry solve shop --out {quoted}" in done.output
    done = CliRunner().invoke(app, ["convert", "shop", "--out", "a.ics"])
    assert (done.exit_code, "Calendars need dates" in done.output) == (2, True)


def test_a_workbook_without_a_report_is_the_whole_plan(tmp_path):
    CliRunner().invoke(app, ["convert", "shop", "--out", "a.xlsx"])
    assert engine.load(tmp_path / "a.xlsx").valid


@pytest.mark.parametrize(("out", "words"), [("a.zip", "a rail plan"), ("a.sol", "a course plan")])
def test_a_format_that_cannot_hold_the_plan_is_refused_before_solving(monkeypatch, out, words):
    monkeypatch.delattr(engine, "Solving")
    done = CliRunner().invoke(app, ["solve", "shop", "--out", out])
    assert (done.exit_code, words in done.output) == (2, True)
