from dataclasses import replace
from threading import Event

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from ganttry.desktop.charts.verdict import tone_of
from ganttry.desktop.widgets import theme
from ganttry.engine import Command, Drag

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


def answered_with(shop, monkeypatch, **more):
    desk = shop.plan.study.desk
    answer = desk.drag
    monkeypatch.setattr(desk, "drag", lambda drag: replace(answer(drag), **more))


def test_a_drop_on_a_row_that_cannot_take_the_bar_is_refused(shop):
    shop.carry("C / Turn", "Saw", 80)
    assert shop.canvas.held.row == "Saw"
    assert tone_of(shop.canvas.proposal) == "danger"
    shop.release()
    assert shop.notice == "Saw cannot do C / Turn. It runs on Lathe 1 or Lathe 2."
    assert not shop.plan.modified


def test_a_pointer_that_slips_just_off_the_row_keeps_it(shop):
    shop.sweep(shop.middle("C / Cut"), shop.canvas.point(45, 1.2))
    shop.release()
    assert shop.place("C / Cut") == ("Saw", 40)


def test_a_bar_that_cannot_be_dragged_says_why(planner, tables):
    progress = "job,step,machine,started,finished\nA,Cut,Saw,0,10"
    planner.open(tables | {"progress": progress, "settings": "setting,value\nnow,10"})
    planner.drag("A / Cut", "Saw", 40)
    assert planner.notice.startswith("A / Cut is finished, so it cannot be dragged.")
    assert not planner.plan.modified


@pytest.mark.parametrize(("harms", "tone"), [((), "good"), (("B gets late.",), "warning")])
def test_a_drop_is_green_only_if_it_does_no_harm(shop, monkeypatch, harms, tone):
    answered_with(shop, monkeypatch, harms=harms)
    shop.carry("C / Cut", "Saw", 40)
    lane_top = shop.canvas.point(45, 0.15)
    assert shop.colour(lane_top) == getattr(theme.current(), tone)
    assert ("B gets late." in shop.notice) == bool(harms)
    shop.release()
    assert ("B gets late." in shop.notice) == bool(harms)


def turned_earlier(study):
    turn = next(key for key in study.plan.operations if str(key) == "C / Turn")
    return study.desk.drag(Drag("Machines", turn, 55, "Lathe 1", "Lathe 1"))


def test_what_a_drop_offers_is_a_step_of_its_own(shop, monkeypatch):
    offer = Command("Bring the rest along", lambda _: turned_earlier(shop.plan.study))
    answered_with(shop, monkeypatch, offers=(offer,))
    shop.drag("C / Cut", "Saw", 40)
    assert shop.bar("C / Turn").start == 80
    shop.push(shop.window.notice, "Bring the rest along")
    shop.settle()
    assert shop.bar("C / Turn").start == 55
    shop.keys("Ctrl+Z")
    assert (shop.bar("C / Cut").start, shop.bar("C / Turn").start) == (40, 80)


def test_a_better_repair_is_offered_with_its_gain_and_moves_nothing_unasked(shop, monkeypatch):
    def improve(_desk, _drag):
        return replace(turned_earlier(shop.plan.study), summary="It saves 25.")

    monkeypatch.setattr(type(shop.plan.study.desk), "improve", improve)
    shop.drag("C / Cut", "Saw", 40)
    assert "There is a better repair: It saves 25." in shop.notice
    assert shop.bar("C / Turn").start == 80
    shop.push(shop.window.notice, "Take the better repair")
    shop.settle()
    assert shop.bar("C / Turn").start == 55


def test_a_queue_is_reordered_as_a_list(shop):
    def swap_the_first_two(form):
        QTest.keyClick(form.editors["queue"], Qt.Key.Key_Down, CTRL)
        shop.push(form, "OK")

    assert shop.place("A / Cut")[1] < shop.place("B / Cut")[1]
    with shop.answering(swap_the_first_two, lambda confirmation: confirmation.accept()):
        shop.command(shop.middle("A / Cut"), "Reorder the queue of Saw")
    shop.settle()
    assert shop.place("B / Cut")[1] < shop.place("A / Cut")[1]
    assert shop.plan.study.valid
