"""A dispatching plan, worked with the mouse."""

import pytest

from support.dispatching import CROSSING


@pytest.fixture
def crossing(planner):
    return planner.open(CROSSING)


def test_a_drag_that_makes_trains_late_says_so_and_is_undone(crossing):
    crossing.carry("Up (West)", "West", 50)
    assert "Down is 30 late" in crossing.notice
    crossing.release()
    assert crossing.place("Down (West)") == ("West", 150)
    crossing.keys("Ctrl+Z")
    assert crossing.plan.study.score == (0,)


def test_a_train_is_rerouted_by_a_drag_and_by_the_menu(crossing):
    crossing.drag("Up (Loop 1)", "Loop 2", 100)
    assert crossing.place("Down (Loop 1)") == ("Loop 1", 100)
    crossing.command(crossing.middle("Up (Loop 2)"), "Reroute by Loop 1")
    assert crossing.place("Down (Loop 2)") == ("Loop 2", 100)


def test_a_line_of_the_diagram_is_dragged(crossing):
    crossing.view("Along Down")
    layout = crossing.canvas.placed
    at = layout.work_of("Up")[0]
    lane = (layout.lane[at] + layout.to_lane[at]) / 2
    crossing.sweep(crossing.canvas.point(50, lane), crossing.canvas.point(100, lane))
    crossing.settle()
    crossing.release()
    assert crossing.plan.study.valid
    assert crossing.plan.study.score[0] == pytest.approx(80, abs=4)
