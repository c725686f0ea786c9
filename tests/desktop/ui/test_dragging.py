from threading import Event

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

CTRL, SHIFT = Qt.KeyboardModifier.ControlModifier, Qt.KeyboardModifier.ShiftModifier


def test_a_drop_pushes_what_is_in_the_way_and_one_undo_takes_it_all_back(shop):
    before = shop.plan.study
    shop.drag("A / Cut", "Saw", 20)
    assert shop.place("A / Cut") == ("Saw", 20)
    assert shop.bar("A / Turn").start >= 30
    assert shop.plan.study.valid
    assert "A / Turn" in map(str, shop.canvas.emphasis.changed)
    assert any("A / Turn" in line for line in shop.listed(shop.space.panels.changes))
    shop.keys("Ctrl+Z")
    assert shop.plan.study is before
    assert shop.place("A / Turn") == ("Lathe 1", 10)


def test_a_bar_goes_to_another_machine_that_can_take_it(shop):
    shop.carry("B / Turn", "Lathe 2", 20)
    assert set(shop.canvas.held.targets) == {"Lathe 1", "Lathe 2"}
    shop.release()
    assert shop.place("B / Turn") == ("Lathe 2", 20)
    assert shop.plan.study.verdict.measures["tardiness"] == 0


def test_ghosts_show_what_would_move_and_escape_cancels(shop):
    shop.carry("C / Cut", "Saw", 78)
    assert "C / Turn" in {str(ghost.item) for ghost in shop.canvas.proposal.ghosts}
    assert shop.canvas.proposal.summary
    shop.keys("Esc")
    shop.release()
    assert (shop.canvas.held, shop.canvas.proposal) == (None, None)
    assert not shop.plan.modified


def test_a_bar_snaps_to_the_start_of_a_shift(dated):
    dated.drag("A / Turn", "Lathe", 4 * 60 + 39)
    assert dated.place("A / Turn") == ("Lathe", 4 * 60 + 37)


def test_an_impossible_drop_says_why_and_offers_the_nearest_place(dated):
    dated.drag("A / Turn", "Lathe", 4 * 60 + 15)
    refusal = dated.canvas.proposal.refusal
    assert refusal
    assert refusal in dated.notice
    assert not dated.plan.modified
    dated.push(dated.window.notice, "Take the nearest place")
    dated.settle()
    assert dated.bar("A / Turn").start > 0
    assert dated.plan.study.valid


def test_a_drag_in_the_worker_view_changes_the_crew(dated):
    dated.view("Workers")
    dated.drag("A / Turn", "Bo", 0)
    assert dated.column("Schedule", "workers")[0] == "Bo: Turning"


def test_shift_takes_the_whole_job(shop):
    shop.drag("C / Turn", "Lathe 1", 65, SHIFT)
    assert (shop.bar("C / Cut").start, shop.bar("C / Turn").start) == (45, 65)


def test_a_selection_moves_together(shop):
    shop.click("B / Turn")
    shop.click("C / Cut", CTRL)
    shop.drag("C / Cut", "Saw", 65)
    assert (shop.bar("B / Turn").start, shop.bar("C / Cut").start) == (35, 65)


def test_the_keyboard_moves_a_bar(shop):
    shop.click("C / Turn")
    for keys in ("Ctrl+Down", "Left", "Return"):
        shop.keys(keys)
    shop.settle()
    assert shop.bar("C / Turn").row == "Lathe 2"
    assert 70 <= shop.bar("C / Turn").start < 80


def test_without_automatic_repair_conflicts_stay_until_repair_is_pressed(shop):
    shop.space.schedule.auto_repair.trigger()
    shop.drag("C / Turn", "Lathe 1", 35)
    assert shop.place("B / Turn") == ("Lathe 1", 30)
    assert {"B / Turn", "C / Turn"} <= set(map(str, shop.canvas.emphasis.conflicts))
    assert shop.space.panels.currentWidget() is shop.space.panels.problems
    shop.push(shop.window.notice, "Repair")
    shop.settle()
    assert shop.plan.study.valid
    assert not shop.canvas.emphasis.conflicts


def test_a_slow_desk_is_asked_only_about_the_latest_place(shop, monkeypatch):
    desk, asked, go_on = shop.plan.study.desk, [], Event()
    answer = desk.drag
    monkeypatch.setattr(desk, "drag", lambda drag: asked.append(drag.start) or answer(drag))
    shop.plan.background.submit("something slow", go_on.wait, bool, lane=desk)
    shop.sweep(shop.middle("C / Cut"), shop.point("Saw", 45))
    assert shop.canvas.held.start == 40
    go_on.set()
    shop.release()
    assert asked == [40]
    assert shop.place("C / Cut") == ("Saw", 40)


def test_a_click_does_not_cancel_a_drop_that_awaits_its_answer(shop):
    go_on = Event()
    shop.plan.background.submit("something slow", go_on.wait, bool, lane=shop.plan.study.desk)
    shop.sweep(shop.middle("C / Cut"), shop.point("Saw", 45))
    QTest.mouseRelease(shop.canvas.viewport(), Qt.MouseButton.LeftButton)
    shop.click("A / Cut")
    go_on.set()
    shop.settle()
    assert shop.place("C / Cut") == ("Saw", 40)


def test_a_desk_that_fails_costs_only_the_drag(shop, monkeypatch):
    monkeypatch.setattr(shop.plan.study.desk, "drag", lambda drag: 1 / 0)
    shop.drag("C / Cut", "Saw", 40)
    assert "ZeroDivisionError" in shop.notice
    assert not shop.plan.modified
