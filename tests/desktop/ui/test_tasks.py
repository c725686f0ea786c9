"""Slow work: off the window's thread, with progress and Cancel, and never ahead of a drag."""

import time
from threading import Event, current_thread, main_thread

import pytest
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication

from ganttry.desktop.widgets.progress import ProgressDialog
from ganttry.engine import Command, Proposal, report_progress
from ganttry.engine._plugins.registry import installed
from ganttry.engine.shop._desk import ShopDesk


def endless(*_):
    while True:
        report_progress(0.25, "Reading stop 7")
        time.sleep(0.005)


@pytest.fixture
def cancelled():
    """Presses Cancel in the progress dialog, and lists what that showed."""
    shown, timer = [], QTimer(interval=10)

    def press():
        dialog = QApplication.activeModalWidget()
        if isinstance(dialog, ProgressDialog) and dialog.progress.words.text() == "Reading stop 7":
            shown.append(dialog.progress.bar.value() / dialog.progress.bar.maximum())
            dialog.progress.button.click()

    timer.timeout.connect(press)
    timer.start()
    yield shown
    timer.stop()


@pytest.fixture
def held():
    """Work that waits for this goes on when the test ends."""
    yield (event := Event())
    event.set()


def own_format():
    return type(next(each for each in installed().formats if ".ganttry" in each.suffixes))


def test_a_cancelled_opening_leaves_the_open_plan(shop, tmp_path, monkeypatch, cancelled):
    shop.plan.export(tmp_path / "other.ganttry")
    before = shop.plan.study
    monkeypatch.setattr(own_format(), "read", endless)
    shop.window.files.open(tmp_path / "other.ganttry")
    assert cancelled == [0.25]
    assert (shop.plan.name, shop.plan.study) == ("shop", before)


def test_a_cancelled_save_leaves_the_old_file(shop, tmp_path, monkeypatch, cancelled):
    shop.plan.save(path := tmp_path / "week.ganttry")
    shop.window.files.open(path)
    old = path.read_bytes()
    shop.drag("C / Cut", "Saw", 40)
    shop.window.autosave.close(keep=False)
    monkeypatch.setattr(own_format(), "write", endless)
    assert not shop.window.files.save()
    assert shop.notice == "Cancelled. week.ganttry was not saved."
    assert path.read_bytes() == old
    assert shop.plan.modified


def test_a_cancelled_change_of_view_keeps_the_view(shop, monkeypatch, cancelled):
    monkeypatch.setattr(ShopDesk, "chart", endless)
    shop.view("Jobs")
    assert cancelled
    assert shop.space.schedule.chart.view == "Machines"
    assert shop.space.schedule.above.tabs.currentIndex() == 0


def test_a_command_shows_its_progress_and_can_be_cancelled(shop):
    progress = shop.window.notice.progress
    shop.space.commands.run(Command("Think", endless))
    shop.until(lambda: progress.isVisible() and progress.words.text() == "Reading stop 7")
    shop.push(progress, "Cancel")
    shop.settle()
    assert not progress.isVisible()
    assert not shop.plan.modified


def test_a_drag_waits_for_no_other_work(shop, monkeypatch, held):
    monkeypatch.setattr(ShopDesk, "explain", lambda *_: held.wait() and ())
    shop.click("C / Cut")
    shop.space.commands.run(Command("Think", lambda _: held.wait() and Proposal()))
    shop.plan.background.submit("robustness", held.wait, bool)
    shop.sweep(shop.middle("C / Cut"), shop.point("Saw", 45))
    shop.until(lambda: shop.canvas.proposal)
    assert shop.canvas.proposal.ghosts


def test_nothing_that_grows_with_the_plan_runs_on_the_windows_thread(
    planner, tables, tmp_path, monkeypatch
):
    kind, offenders, seen = type(installed().kinds[0]), set(), set()

    def watch(owner, name):
        real = getattr(owner, name)

        def watched(*arguments):
            (offenders if current_thread() is main_thread() else seen).add(name)
            return real(*arguments)

        monkeypatch.setattr(owner, name, watched)

    slow = {
        kind: ("read_plan", "read_schedule", "check", "features", "write_schedule"),
        ShopDesk: ("chart", "figures", "finishes", "critical", "drag", "explain"),
    }
    for owner, names in slow.items():
        for name in names:
            watch(owner, name)
    planner.open(tables)
    planner.drag("C / Cut", "Saw", 40)
    for keys in ("F7", "F8", "F6", "Ctrl+Z", "Ctrl+Shift+Z", "Ctrl+R", "Ctrl+4"):
        planner.keys(keys)
        planner.settle()
    planner.space.what_if.add("Other")
    planner.solve()
    planner.space.what_if.switch("Base")
    planner.table("Jobs")
    planner.type(0, "due", "90")
    planner.plan.save(tmp_path / "a.ganttry")
    assert not offenders
    assert seen == {name for names in slow.values() for name in names}
