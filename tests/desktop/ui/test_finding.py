"""The Find box."""

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication


def orders(tables):
    """The small shop, with WO-41 after an order whose name begins the same."""
    names = {"\nA,": "\nWO-417,", "\nB,": "\nWO-41,", "\nC,": "\nWO-9,"}
    for old, new in names.items():
        tables = {name: text.replace(old, new) for name, text in tables.items()}
    return tables


def selected(planner):
    return [str(item) for item in planner.plan.selection]


def type_in(planner, text):
    planner.keys("Ctrl+F")
    QTest.keyClicks(QApplication.focusWidget(), text)


def press(planner, key):
    QTest.keyClick(QApplication.activePopupWidget() or planner.space.schedule.search, key)


def test_the_whole_order_comes_before_its_steps_from_any_page(planner, tables):
    planner.open(orders(tables)).keys("Ctrl+2")
    type_in(planner, "417")
    press(planner, Qt.Key.Key_Return)
    assert planner.canvas.isVisible()
    assert selected(planner) == ["WO-417 / Cut", "WO-417 / Turn"]
    press(planner, Qt.Key.Key_Return)
    assert selected(planner) == ["WO-417 / Cut"]


def test_an_exact_name_comes_first_and_all_of_its_order_is_shown(planner, tables):
    planner.open(orders(tables)).space.schedule.chart.show_times(80, 90)
    type_in(planner, "wo-41")
    press(planner, Qt.Key.Key_Return)
    assert planner.notice.startswith("WO-41 ends 50, late.")
    assert planner.canvas.frame.begin <= 10 < 50 <= planner.canvas.frame.end


def test_a_name_is_completed(planner, tables):
    type_in(planner.open(orders(tables)), "9")
    press(planner, Qt.Key.Key_Down)
    press(planner, Qt.Key.Key_Return)
    assert planner.space.schedule.search.text() == "WO-9"
    assert selected(planner) == ["WO-9 / Cut", "WO-9 / Turn"]


def test_an_unknown_name_is_said_to_be_so(shop):
    type_in(shop, "Zed\r")
    assert (selected(shop), shop.notice[-16:]) == ([], 'is called "Zed".')


def test_without_a_schedule_the_rows_of_a_table_are_filtered(planner, tables):
    type_in(planner.open(tables | {"schedule": None}), "B")
    assert planner.space.tables.filter.text() == "B"
    assert planner.grid.isVisible()
