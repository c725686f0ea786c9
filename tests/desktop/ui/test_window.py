"""The window as a whole: its size, what it remembers, its shortcuts and its help."""

import re
from collections import Counter

from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QMenu

from ganttry.desktop.dialogs.help import HelpDialog
from ganttry.desktop.system.preferences import Preferences
from ganttry.desktop.window.main_window import Window


def repeated(things):
    return [thing for thing, count in Counter(things).items() if count > 1]


def test_the_layout_is_as_it_was_left(shop, tables, tmp_path, qtbot):
    for keys in ("Ctrl+3", "F8"):
        shop.keys(keys)
    handle = shop.space.handle(1)
    QTest.mousePress(handle, Qt.MouseButton.LeftButton, pos=QPoint(0, 50))
    QTest.mouseMove(handle, QPoint(-60, 50))
    QTest.mouseRelease(handle, Qt.MouseButton.LeftButton, pos=QPoint(0, 50))
    QApplication.processEvents()
    width = shop.space.panels.width()
    shop.keys("F9")

    qtbot.addWidget(again := Window(Preferences(tmp_path / "window.ini")))
    again.resize(shop.window.size())
    again.show()
    again.files.open(shop.write(tables))
    space = again.workspace
    assert (space.tables.isVisible(), space.schedule.below.isVisible()) == (True, True)
    assert not space.panels.isVisible()
    space.show_panels.trigger()
    QApplication.processEvents()
    assert space.panels.width() == width > 340


def test_it_opens_at_the_size_at_which_it_was_closed(planner, tmp_path, qtbot):
    planner.window.resize(700, 500)
    planner.window.close()
    qtbot.addWidget(again := Window(Preferences(tmp_path / "window.ini")))
    again.show_up()
    assert again.size().toTuple() == (700, 500)


def test_with_everything_open_it_fits_a_small_screen(dated):
    for keys in ("Ctrl+3", "Ctrl+4", "F8"):
        dated.keys(keys)
    for name in "ABCD":
        dated.space.what_if.add(name)
    QApplication.processEvents()
    least = dated.window.minimumSizeHint()
    assert (least.width() <= 1366, least.height() <= 690) == (True, True)


def test_buttons_give_up_their_text_before_any_is_hidden(dated):
    dated.keys("Ctrl+4")
    tools, window = dated.window.menus.tools, dated.window
    undo = tools.widgetForAction(window.menus.undo)
    window.resize(tools.sizeHint().width() - 20, 700)
    dated.until(lambda: undo.toolButtonStyle() is Qt.ToolButtonStyle.ToolButtonIconOnly)
    dated.until(tools.widgetForAction(window.controls.go).isVisible)
    window.resize(1600, 700)
    dated.until(lambda: undo.toolButtonStyle() is Qt.ToolButtonStyle.ToolButtonTextBesideIcon)


def test_no_shortcut_or_menu_letter_is_used_twice(shop):
    shop.table("Jobs")
    actions = shop.window.findChildren(QAction)
    assert repeated(k.toString() for a in actions for k in set(a.shortcuts())) == []
    for menu in (shop.window.menuBar(), *shop.window.findChildren(QMenu)):
        texts = "".join(each.text() for each in menu.actions())
        assert repeated(re.findall(r"&(\w)", texts.lower())) == []


def test_the_help_lists_every_shortcut(shop):
    shop.table("Jobs")
    keys = [each.shortcut() for each in shop.window.findChildren(QAction) if each.shortcuts()]
    shop.keys("F1")
    page = shop.window.findChild(HelpDialog).tabs.currentWidget().toPlainText()
    names = [key.toString(QKeySequence.SequenceFormat.NativeText) for key in keys]
    assert len(names) > 25
    assert [name for name in names if name.replace("Return", "Enter") not in page] == []


def test_the_edit_menu_has_the_commands_of_the_table_on_show(shop):
    entry = shop.window.menuBar().actions()[1]  # in PySide 6.8, the menu lasts only as long as this
    menu = entry.menu()
    shop.table("Jobs")
    for keys, is_offered in (("Ctrl+2", True), ("Ctrl+1", False)):
        shop.keys(keys)
        menu.aboutToShow.emit()
        assert ("Paste" in [each.text() for each in menu.actions()]) == is_offered


def test_the_icon_comes_in_small_and_large_sizes(planner):
    assert {16, 32, 256} <= {size.width() for size in planner.window.windowIcon().availableSizes()}


def test_a_cleared_schedule_comes_back_by_undo(shop):
    shop.click("A / Cut")
    shop.space.clear.trigger()
    assert (shop.plan.study.schedule, shop.plan.document.get("Schedule")) == (None, None)
    assert shop.space.schedule.no_chart.isVisible()
    shop.keys("Ctrl+Z")
    assert shop.place("B / Turn") == ("Lathe 1", 30)
