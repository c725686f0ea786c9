from datetime import datetime
from zoneinfo import ZoneInfo

import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QFontMetrics, QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from ganttry.desktop.charts.gantt.axes import labels
from ganttry.desktop.charts.gantt.fold import Fold
from ganttry.desktop.charts.gantt.layout import Frame, Layout
from ganttry.desktop.charts.gantt.ticks import ticks, ticks_in
from ganttry.desktop.charts.gantt.view import GanttView
from ganttry.desktop.widgets import theme
from ganttry.engine.charts import Bar, Gantt, Look, Row
from ganttry.engine.tables import Clock

CTRL, SHIFT = Qt.KeyboardModifier.ControlModifier, Qt.KeyboardModifier.ShiftModifier


def names(items):
    return [str(item) for item in items]


def test_a_folded_sunday_does_not_lend_its_name_to_monday():
    clock, day = Clock(datetime(2027, 1, 11)), 1440
    weekends = Fold([((at + 5) * day, (at + 7) * day + 360) for at in (0, 7, 14)])
    labels = [t.label for t in ticks_in(clock, Frame(0, 21 * day, 800, 99, 9, fold=weekends)).minor]
    assert labels[1:6] == ["Mon 11", "Wed 13", "Fri 15", "Mon 18", "Tue 19"]


def test_a_job_has_one_colour_of_its_own(shop):
    aside = QPoint(25, 0)
    a_cut, a_turn, b_cut = (
        shop.colour(shop.middle(name) + aside) for name in ("A / Cut", "A / Turn", "B / Cut")
    )
    assert a_cut == a_turn != b_cut
    assert a_cut in theme.GROUP_COLOURS


def test_a_click_selects_a_bar_and_lights_up_its_route(shop):
    shop.click("B / Turn")
    assert names(shop.canvas.emphasis.route) == ["B / Cut", "B / Turn"]
    assert shop.space.panels.why.title.text() == "B / Turn"
    assert shop.colour(shop.middle("C / Turn") + QPoint(25, 0)) not in theme.GROUP_COLOURS


def test_a_box_selects_the_bars_that_it_touches(shop):
    shop.sweep(shop.point("Saw", 55), shop.point("Lathe 2", 95), SHIFT)
    shop.release()
    assert names(shop.plan.selection) == ["C / Cut", "C / Turn"]


def test_the_arrow_keys_go_from_bar_to_bar(shop):
    shop.click("A / Cut")
    shop.keys("Right")
    shop.keys("Down")
    assert names(shop.plan.selection) == ["A / Turn"]


def test_the_wheel_zooms_about_the_pointer_and_fit_goes_back(shop):
    before, point = shop.canvas.frame, QPointF(shop.point("Saw", 60))
    turn = QPoint(), QPoint(0, 360), Qt.MouseButton.NoButton, CTRL, Qt.ScrollPhase.NoScrollPhase
    QApplication.sendEvent(shop.canvas.viewport(), QWheelEvent(point, point, *turn, False))
    assert shop.canvas.frame.scale > 1.5 * before.scale
    assert shop.point("Saw", 60).x() == pytest.approx(point.x(), abs=2)
    shop.keys("Ctrl+0")
    assert shop.canvas.frame == before


def test_dragging_the_background_pans(shop):
    grip = shop.point("Lathe 2", 60)
    shop.sweep(grip, grip - QPoint(100, 0))
    shop.release()
    assert shop.point("Lathe 2", 60).x() == pytest.approx(grip.x() - 100, abs=1)


def test_the_job_view_has_a_row_for_each_job(shop):
    shop.view("Jobs")
    assert shop.place("B / Turn") == ("B", 30)


def test_the_critical_path_ends_with_the_last_operation(shop):
    shop.keys("F7")
    assert names(shop.canvas.emphasis.critical)[-1] == "C / Turn"


def test_find_steps_through_the_matches(shop):
    shop.keys("Ctrl+F")
    QTest.keyClicks(shop.space.schedule.search, "turn")
    for expected in ("A / Turn", "B / Turn"):
        shop.keys("Return")
        assert names(shop.plan.selection) == [expected]


def test_markup_in_a_name_stays_text_in_the_tooltip(planner, tables):
    planner.open({name: text.replace("Cut", "<b>Cut") for name, text in tables.items()})
    point = planner.middle("A / <b>Cut")
    assert "A / <b>Cut" in planner.tooltip(planner.canvas.viewport(), point)


def test_off_time_is_shaded_in_both_themes(dated):
    for scheme, colours in (("Dark", theme.DARK), ("Light", theme.LIGHT)):
        dated.window.set_theme(scheme)
        QApplication.processEvents()
        assert dated.colour(dated.point("Lathe", 4 * 60 + 20)) == colours.off
        assert dated.colour(dated.point("Lathe", 2 * 60 + 20)) == colours.base


def test_every_look_and_flag_is_drawn_differently(qtbot):
    variants = [{"look": look} for look in Look] + [{"late": True}, {"pinned": True}]
    view = GanttView()
    qtbot.addWidget(view)
    view.resize(400, 200)
    view.show()
    pictures = set()
    for variant in variants:
        view.present(Gantt(Clock(), [Row("M")], [Bar("x", "M", 0, 10, **variant)]))
        picture = view.canvas.grab(view.canvas.rect().adjusted(0, 0, 0, 80 - view.canvas.height()))
        pictures.add(bytes((image := picture.toImage()).constBits()[: image.sizeInBytes()]))
    assert len(pictures) == len(variants)


def test_bars_that_overlap_get_lanes():
    bars = [Bar("a", "M", 0, 5), Bar("b", "M", 3, 8), Bar("c", "M", 5, 9), Bar("d", "N", 6, 7)]
    assert Layout(Gantt(Clock(), [Row("M"), Row("N")], bars)).lane.tolist() == [0, 1, 0, 2]


@pytest.mark.parametrize(
    ("day", "hours"),
    [
        ((3, 28), ["00:00", "01:00", "03:00", "04:00", "05:00"]),
        ((10, 31), ["00:00", "01:00", "02:00", "02:00", "03:00"]),
    ],
)
def test_the_axis_follows_the_clock_change(day, hours):
    clock = Clock(datetime(2027, *day, tzinfo=ZoneInfo("Europe/Berlin")))
    found = [tick for tick in ticks(clock, 0, 240, 240).minor if 0 <= tick.time <= 240]
    assert found == list(zip(range(0, 300, 60), hours, strict=True))


def axis_labels(marks, frame, *, stretches):
    metrics = QFontMetrics(QApplication.font())
    return [words for _, words in labels(marks, frame, metrics, stretches=stretches)]


def test_days_that_are_partly_in_view_are_named(qapp):
    clock, frame = Clock(datetime(2027, 3, 15)), Frame(22 * 60, 50 * 60, 700, 0, 0)
    headings = ticks(clock, frame.begin, frame.end, frame.width).headings
    first, whole, last = axis_labels(headings, frame, stretches=True)
    assert ("15" in first, whole, "17" in last) == (True, "Tue 16 Mar", True)


def test_so_are_days_in_the_lower_tier(qapp):
    clock, frame = Clock(datetime(2027, 3, 15)), Frame(12 * 60, 10.5 * 24 * 60, 900, 0, 0)
    found = ticks(clock, frame.begin, frame.end, frame.width)
    days = axis_labels(found.minor, frame, stretches=found.stretches)
    assert [day[-2:] for day in days] == [str(day) for day in range(15, 26)]


def test_a_label_that_would_be_cut_off_is_left_out(qapp):
    frame = Frame(0, 30.2, 300, 0, 0)
    minor = ticks(Clock(), frame.begin, frame.end, frame.width).minor
    assert axis_labels(minor, frame, stretches=False) == ["0", "10", "20"]
