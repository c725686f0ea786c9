import os
import signal
import sys
import threading
from unittest.mock import Mock

import pytest
from PySide6.QtCore import QTimer
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QApplication, QFileDialog, QWidget

from ganttry.desktop.plan.backups import autosave_folder
from ganttry.desktop.system.log import log_file
from ganttry.desktop.window.shutdown import log_out
from ganttry.engine import load, read, save
from ganttry.engine._scenarios import switched
from ganttry.resources import EXAMPLES
from support import plugins
from support.doomed import application, kill, until

posix = pytest.mark.skipif(os.name != "posix", reason="it needs signals")
NEWER = '{"format": "ganttry", "version": 99}'
EDIT = """
import os
from ganttry.engine.tables import Table

def edit(window):
    jobs = Table.of("Jobs", ("job", "route", "due"), [(job, "Shaft", "7") for job in "ABC"])
    window.plan.edit("Edit", window.plan.document.with_tables(jobs))
"""
JUST_EDIT = f"{EDIT}\ndef act(window): edit(window); print(flush=True)"


@pytest.fixture
def path(planner, tables, tmp_path):
    save(load(planner.write(tables)), tmp_path / "week.ganttry")
    return tmp_path / "week.ganttry"


@pytest.fixture
def edited(planner, path):
    """The saved plan, with a change that is not."""
    planner.window.files.open(path)
    planner.table("Jobs")
    planner.type(0, "due", "7")
    return planner


def autosaves():
    return list(autosave_folder().glob("*/plan.ganttry"))


def due(path):
    return read(path).get("Jobs").rows[0][2]


def change_keeping_size_and_time(path):
    before = path.stat()
    path.write_bytes(path.read_bytes().replace(b'"Shaft", "100"', b'"Shaft", "999"'))
    os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))


def start(planner, path, *answers):
    with planner.answering(*answers) as texts:
        planner.window.recovery.begin(path)
    return texts


# Crashes


def test_a_kill_in_the_middle_of_a_save_loses_nothing(planner, path):
    script = f"""{EDIT}

def act(window):
    edit(window)
    window.autosave.write_now()
    os.fsync = lambda _: (print(flush=True), sys.stdin.read())
    window.files.save()
"""
    with application(script, path) as process:
        start(planner, None)  # a living window's work is not offered
        assert not planner.window.has_plan
        kill(process)
    assert due(path) == "100"
    (text,) = start(planner, path, "Recover")
    assert "Recover the changes to week?" in text
    assert (planner.column("Jobs", "due")[0], planner.plan.path) == ("7", path)
    assert planner.window.isWindowModified()
    assert planner.window.files.save()
    assert (due(path), list(autosave_folder().iterdir())) == ("7", [])
    assert not list(path.parent.glob(".ganttry*"))


def test_scenarios_survive_a_kill_through_the_autosave(planner, path):
    script = f"""{EDIT}

def act(window):
    window.workspace.what_if.add("Rush")
    edit(window)
    window.autosave.write_now()
    print(flush=True)
"""
    with application(script, path) as process:
        kill(process)
    start(planner, path, "Recover")
    what_if = planner.window.workspace.what_if
    assert (what_if.names, what_if.current) == (["Base", "Rush"], "Rush")
    assert planner.window.files.save()
    assert due(path) == "7"
    assert switched(read(path), "Base").get("Jobs").rows[0][2] == "100"


def test_a_kill_in_the_middle_of_a_solve_keeps_its_best_and_leaves_no_process(
    planner, outside, tables, tmp_path
):
    stuck = f"hold_the_interpreter({str(tmp_path)!r} + '/%s')"
    top = "from support.doomed import hold_the_interpreter"
    warm_up = f"def warm_up(self): {stuck % 'warming'}"
    outside.drop("stuck", plugins.solver("stuck", top=top, solve=stuck % "solving", member=warm_up))
    script = """
        import os
        os.environ["PYTHONPATH"] = os.pathsep.join(sys.path)
        def act(window): window.run.start("stuck", 500); print(flush=True)
    """
    with application(script, planner.write(tables | {"schedule": None})) as process:
        until(lambda: autosaves() and (tmp_path / "solving").exists())
        family = kill(process)
    assert len(family) >= 3, "the solver, what it has started, and the warm-up"
    start(planner, None, "Recover")
    assert (planner.plan.name, planner.plan.path, planner.plan.study.valid) == ("shop", None, True)


@posix
def test_work_left_by_a_termination_waits_until_it_is_discarded(planner, path):
    with application(JUST_EDIT, path) as process:
        kill(process, signal.SIGTERM)
    assert process.returncode == 128 + signal.SIGTERM
    start(planner, path, "Later")
    assert (planner.column("Jobs", "due")[0], due(*autosaves())) == ("100", "7")
    start(planner, None, "Discard")
    assert list(autosave_folder().iterdir()) == []


@posix
def test_ctrl_c_asks_and_a_second_one_leaves_the_work_to_recover(path):
    script = f"""{EDIT}
from PySide6.QtWidgets import QDialog

def act(window):
    QDialog.showEvent = lambda dialog, _: print(dialog.windowTitle(), flush=True)
    edit(window)
    print(flush=True)
"""
    with application(script, path) as process:
        process.send_signal(signal.SIGINT)
        assert process.stdout.readline() == b"Save the changes to week?\n"
        kill(process, signal.SIGINT)
    assert due(*autosaves()) == "7"


def test_a_recovered_plan_knows_that_its_file_has_changed_since(edited, path):
    edited.window.autosave.close(keep=True)
    edited.plan.undo()
    change_keeping_size_and_time(path)
    start(edited, None, "Recover")
    with edited.answering("Cancel") as texts:
        assert not edited.window.files.save()
    assert "has changed on disk" in texts[0]


def test_an_autosave_that_cannot_be_read_is_kept(planner):
    (folder := autosave_folder() / "0123").mkdir(parents=True)
    (folder / "plan.ganttry").write_text(NEWER)
    assert "newer Ganttry" in start(planner, None, "Recover", "Close")[1]
    assert (folder / "plan.ganttry").read_text() == NEWER


# Autosave, and the ways out


def test_a_change_is_autosaved_until_it_is_undone(edited, path):
    edited.until(autosaves)
    assert (due(*autosaves()), due(path)) == ("7", "100")
    edited.plan.undo()
    assert not autosaves()


def test_an_autosave_that_fails_says_so_once(edited):
    edited.plan.undo()
    autosave_folder().parent.mkdir(exist_ok=True)
    if autosave_folder().exists():
        autosave_folder().rmdir()
    autosave_folder().touch()
    edited.plan.redo()
    edited.settle()
    edited.until(lambda: "Autosave is not working" in edited.notice)
    edited.type(0, "due", "8")
    edited.window.autosave.write_now()
    assert "Autosave" not in edited.notice


@pytest.mark.parametrize("way", ["quit", "close", "new", "example"])
def test_every_way_out_asks_and_discarding_removes_the_autosave(edited, way):
    window = edited.window
    leave, first = {
        "quit": (window.close, []),
        "close": (window.close_plan, []),
        "new": (window.files.new, [edited.plan.study.kind.title]),
        "example": (lambda: window.files.open(EXAMPLES[0].path), []),
    }[way]
    window.autosave.write_now()
    for answer, left in (("Cancel", 1), ("Discard", 0)):
        with edited.answering(*first, answer):
            leave()
        assert len(autosaves()) == left


@pytest.mark.parametrize("answers", [[], ["Cancel"]])
def test_logging_out_autosaves_and_asks_if_it_may(edited, answers):
    session = Mock(allowsInteraction=lambda: bool(answers))
    with edited.answering(*answers):
        log_out(edited.window, session)
    assert (due(*autosaves()), session.cancel.called) == ("7", bool(answers))


# The file on disk


def test_a_change_on_disk_is_noticed_and_can_be_reloaded(edited, path):
    change_keeping_size_and_time(path)
    edited.window.files.watch.poll()
    edited.until(lambda: "has changed on disk" in edited.notice)
    with edited.answering("Reload"):
        edited.push(edited.window.notice, "Reload")
    assert (edited.column("Jobs", "due")[0], edited.plan.modified) == ("999", False)


@pytest.mark.parametrize(
    ("answer", "kept"), [("Cancel", "999"), ("Save as…", "999"), ("Overwrite", "7")]
)
def test_save_asks_before_it_overwrites_a_change(edited, path, monkeypatch, answer, kept):
    other = path.with_name("mine.ganttry")
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(other), ""))
    change_keeping_size_and_time(path)
    with edited.answering(answer):
        assert edited.window.files.save() == (answer != "Cancel")
    assert (due(path), other.exists()) == (kept, answer == "Save as…")


def test_neither_a_new_time_nor_an_own_save_is_a_change(edited, path):
    os.utime(path, (0, 0))
    with edited.answering():
        assert edited.window.files.save()
        assert edited.window.files.save()


def test_a_plan_whose_file_is_deleted_counts_as_unsaved(planner, path):
    planner.window.files.open(path)
    path.unlink()
    planner.window.files.watch.poll()
    planner.until(lambda: "moved or deleted" in planner.notice)
    with planner.answering("Save", "Save it there again"):
        planner.window.close_plan()
    assert due(path) == "100"


def test_a_newer_document_is_not_opened_or_saved_over(edited, path, monkeypatch):
    other = path.with_name("other.ganttry")
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(other), ""))
    for each in (path, other):
        each.write_text(NEWER)
    with edited.answering("Save as…", "Close", "Discard", "Close") as texts:
        assert not edited.window.files.save()
        edited.window.files.open(other)
    assert all("newer Ganttry" in texts[at] for at in (0, 1, 3))
    assert (path.read_text(), other.read_text(), edited.plan.modified) == (NEWER, NEWER, True)


# Unexpected errors


@pytest.fixture
def guarded(edited, monkeypatch):
    """With the application's hooks in place of pytest's."""
    for module in (sys, threading):
        monkeypatch.setattr(module, "excepthook", module.excepthook)
    edited.window.errors.catch_all()
    return edited


@pytest.mark.qt_no_exception_capture
@pytest.mark.parametrize("place", ["timer", "thread", "background"])
def test_an_unexpected_error_is_shown_and_the_work_is_kept(guarded, place):
    def fail():
        return 1 / 0

    with guarded.answering("Copy the details", "Continue") as texts:
        if place == "timer":
            QTimer.singleShot(0, fail)
        elif place == "thread":
            threading.Thread(target=fail).start()
        else:
            guarded.plan.background.submit("test", fail, print)
    assert str(log_file()) in texts[0]
    assert "return 1 / 0" in QApplication.clipboard().text()
    assert guarded.column("Jobs", "due")[0] == due(*autosaves()) == "7"


@pytest.mark.qt_no_exception_capture
def test_an_error_in_every_paint_gives_one_dialog_and_one_entry(guarded, caplog):
    paints = []

    class Faulty(QWidget):
        def paintEvent(self, _event):
            paints.append(self.update())
            raise RuntimeError("no paint")

    faulty = Faulty(guarded.window)
    with guarded.answering("Continue"):
        faulty.show()
    enough = len(paints) + 5
    guarded.until(lambda: len(paints) > enough)
    faulty.hide()
    assert QApplication.activeModalWidget() is None
    assert caplog.text.count("Unexpected error") == 1


def test_an_edit_that_breaks_the_reader_can_be_saved_and_undone(edited, path, monkeypatch):
    monkeypatch.setattr(type(edited.plan.study.kind), "read_plan", lambda *_: 1 / 0)
    with edited.answering("Continue"):
        edited.type(0, "due", "8")
    assert due(*autosaves()) == "8"
    assert edited.window.files.save()
    edited.plan.undo()
    assert (due(path), edited.plan.study.valid) == ("8", True)


def test_the_help_menu_shows_the_log(planner, monkeypatch):
    log_file().parent.mkdir(parents=True)
    log_file().touch()
    monkeypatch.setattr(QDesktopServices, "openUrl", opener := Mock(return_value=True))
    entries = planner.window.menus.children()
    next(e for e in entries if e.property("text") == "Show the &log").trigger()
    assert log_file().samefile(opener.call_args[0][0].toLocalFile())
