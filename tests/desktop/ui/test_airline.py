"""The airlines' day, worked with the mouse and the keyboard."""

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QImage
from PySide6.QtTest import QTest

from ganttry.desktop.widgets import theme
from support.paper import save_picture

DUOPOLY = {
    "airlines": "airline,flights\nA,1\nB,1",
    "departures": "airline,departure\nA,0.25\nB,0.75",
}


@pytest.fixture
def day(planner):
    planner.open(DUOPOLY).canvas.setFocus()
    return planner


def grip(planner, name, which=0):
    found = [placed for placed in planner.canvas.placed if str(placed.marker.item) == name]
    return found[which].grip.center().toPoint()


def click(planner, name):
    QTest.mouseClick(planner.canvas.viewport(), Qt.MouseButton.LeftButton, pos=grip(planner, name))


def carry(planner, name, position, which=0):
    begin = grip(planner, name, which)
    planner.sweep(begin, QPoint(round(planner.canvas.x_of(position)), begin.y()))
    planner.settle()


def press(planner, *keys):
    for each in keys:
        planner.keys(each)
        planner.settle()


def times(planner):
    return planner.column("Departures", "departure")


@pytest.mark.parametrize("which", [0, 1], ids=["flag", "dot"])
def test_profits_follow_a_drag_and_one_undo_takes_it_back(day, which):
    before = day.plan.study
    carry(day, "A 1", 450, which)
    assert day.canvas.plot.legend[0] == ("A", "profit 0.108, could gain 0.017")
    assert "early fares: A 0.108, B 0.048" in day.canvas.plot.panels[1].note
    assert day.plan.study is before
    day.release()
    assert times(day) == ["0.45", "0.75"]
    assert day.plan.study.desk.figures()[0].value == "Not an equilibrium"
    press(day, "Ctrl+Z")
    assert day.plan.study is before
    assert day.canvas.plot.legend[0] == ("A", "profit 0.125")


def test_escape_ends_a_drag(day):
    carry(day, "A 1", 450)
    press(day, "Esc")
    day.release()
    assert not day.plan.modified
    assert day.canvas.plot.legend[0] == ("A", "profit 0.125")


def test_the_keyboard_selects_and_moves_a_flight(day):
    press(day, "Right", "Right", "Ctrl+Left", "Left", "Shift+Left")
    assert "could gain" in day.canvas.plot.legend[1][1]
    press(day, "Return")
    assert times(day) == ["0.25", "0.739"]


def test_rivals_respond_to_the_flight_just_dragged(day):
    carry(day, "A 1", 100)
    day.release()
    day.command(grip(day, "A 1"), "Let rivals respond")
    assert times(day) == ["0.1", "0.7"]
    press(day, "E")
    assert times(day) == ["0.25", "0.75"]
    assert "This is an equilibrium." in day.notice
    press(day, "Ctrl+Z")
    assert times(day) == ["0.1", "0.7"]


def test_a_pinned_flight_is_held_until_it_is_unpinned(day):
    carry(day, "A 1", 100)
    day.release()
    press(day, "P", "E")
    assert day.column("Pins", "departure") == ["0.1"]
    carry(day, "A 1", 400)
    day.release()
    assert times(day) == ["0.1", "0.7"]
    press(day, "U", "E")
    assert times(day) == ["0.25", "0.75"]


def test_passengers_have_the_colour_of_the_airline_that_wins_them(day):
    def colour(position):
        return day.colour(QPoint(round(day.canvas.x_of(position)), round(day.canvas.y_of(0, 33))))

    assert colour(130) == colour(470) != colour(530) == colour(870) != theme.LIGHT.base
    carry(day, "A 1", 450)
    assert colour(130) == colour(530)


def test_a_flight_has_a_tooltip_and_is_found_when_zoomed_in(day):
    assert "50.0%, from 0.5 to 1" in day.tooltip(day.canvas.viewport(), grip(day, "B 1"))
    click(day, "A 1")
    day.space.schedule.chart.zoom(8)
    assert not day.canvas.is_on_show(day.canvas.x_of(750))
    press(day, "Right")
    assert day.canvas.is_on_show(day.canvas.x_of(750))


def test_the_picture_has_the_flights_in_it(day, tmp_path):
    save_picture(day.plan.study, tmp_path / "day.png")
    image = QImage(str(tmp_path / "day.png"))
    right = {image.pixelColor(image.width() * 3 // 4, y).name() for y in range(image.height())}
    assert theme.GROUP_COLOURS[1] in right


def test_a_move_that_costs_profit_is_amber_and_says_so(day):
    carry(day, "A 1", 450)
    assert day.canvas.proposal.harms[-1] == "It is no longer an equilibrium."
    assert "B earns 0.077 less. A earns 0.017 less." in day.notice
