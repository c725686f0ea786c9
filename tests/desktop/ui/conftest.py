"""A real window, and a planner who works it with the mouse and the keyboard."""

import gc
from contextlib import contextmanager

import pytest
from PySide6.QtCore import QEvent, QPoint, Qt, QTimer
from PySide6.QtGui import QContextMenuEvent, QHelpEvent, QTextDocumentFragment
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLabel, QListWidget, QPushButton, QToolTip

from ganttry.desktop.plan.task import Task
from ganttry.desktop.system.preferences import Preferences
from ganttry.desktop.window.main_window import Window
from ganttry.engine._plugins.registry import installed

LEFT, NO_KEYS = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier
PATIENCE_MS = 30_000

SMALL_SHOP = {
    "machines": "machine,group\nSaw,\nLathe 1,Lathe\nLathe 2,Lathe",
    "routes": "route,step,machine,duration\nShaft,Cut,Saw,10\nShaft,Turn,Lathe,20",
    "jobs": "job,route,due\nA,Shaft,100\nB,Shaft,45\nC,Shaft,200",
    "schedule": """job,step,machine,start,end
A,Cut,Saw,0,10
A,Turn,Lathe 1,10,30
B,Cut,Saw,10,20
B,Turn,Lathe 1,30,50
C,Cut,Saw,60,70
C,Turn,Lathe 1,80,100""",
}
DATED_SHOP = {
    "settings": "setting,value\nstart,2027-03-15 06:00\ntimezone,Europe/Berlin",
    "shifts": "shift,days,from,to\nDay,Mon-Fri,06:00,10:00\nDay,Mon-Fri,10:37,14:00",
    "machines": "machine,shifts\nLathe,Day",
    "workers": "worker,skills,shifts\nAda,Turning,Day\nBo,Turning,Day\nCy,Welding,Day",
    "routes": "route,step,machine,duration,skills\nShaft,Turn,Lathe,60,Turning",
    "jobs": "job,route,due\nA,Shaft,2027-03-15 12:00\nB,Shaft,2027-03-16 12:00",
    "schedule": """job,step,machine,start,end,workers
A,Turn,Lathe,2027-03-15 06:00,2027-03-15 07:00,Ada: Turning
B,Turn,Lathe,2027-03-15 13:00,2027-03-15 14:00,Ada: Turning""",
}


def menu_paths(menu):
    """The entries to click for each command."""
    for entry in menu.actions():
        inner = menu_paths(entry.menu()) if entry.menu() else [[]]
        yield from ([entry, *path] for path in inner)


class Planner:
    def __init__(self, qtbot, window, folder):
        self.window, self.plan, self.space = window, window.plan, window.workspace
        self._qtbot, self._folder = qtbot, folder

    def until(self, condition):
        self._qtbot.waitUntil(lambda: bool(condition()), timeout=PATIENCE_MS)

    def settle(self):
        """Wait until everything asked so far has been answered in the background."""
        for _ in range(3):  # an answer may lead to another question
            QApplication.processEvents()
            self.until(lambda: self.plan.background.is_idle)

    def write(self, tables, name="shop"):
        folder = self._folder / name
        folder.mkdir(exist_ok=True)
        for table, text in tables.items():
            if text is not None:
                (folder / f"{table}.csv").write_text(text + "\n", encoding="utf-8")
        return folder

    def open(self, tables):
        self.window.files.open(self.write(tables))
        self.settle()
        return self

    def new(self):
        with self.choosing_kind(installed().kinds[0]):
            self.keys("Ctrl+N")

    def choosing_kind(self, kind):
        """Answer the question that is asked while there are several kinds of plan."""
        return self.answering(*[kind.title] * (len(installed().kinds) > 1))

    def keys(self, sequence):
        """Type a shortcut at whatever has the focus."""
        self.window.activateWindow()
        self.until(self.window.isActiveWindow)
        QTest.keySequence(QApplication.focusWidget() or self.window, sequence)
        QApplication.processEvents()

    @contextmanager
    def answering(self, *answers):
        """Answer each dialog in turn, by a button's text or a function. Yields their texts."""
        left, texts, faults, timer = list(answers), [], [], QTimer(interval=10)

        def answer():
            dialog = QApplication.activeModalWidget()
            if not dialog or Task.awaited:
                return
            lists = dialog.findChildren(QListWidget)
            lines = [label.text() for label in dialog.findChildren(QLabel)]
            texts.append("\n".join([*lines, *(t for each in lists for t in self.listed(each))]))
            try:
                step = left.pop(0)
                step(dialog) if callable(step) else self.push(dialog, step)
            except Exception as fault:
                faults.append(fault)
                dialog.reject()

        timer.timeout.connect(answer)
        timer.start()
        try:
            yield texts
            self.until(lambda: not left)
        finally:
            timer.stop()
        assert not faults, texts

    def push(self, parent, text):
        (button,) = (b for b in parent.findChildren(QPushButton) if b.text() == text)
        QTest.mouseClick(button, LEFT)

    def listed(self, entries):
        return [entries.item(at).text() for at in range(entries.count())]

    def choose(self, entries, at):
        entries.parentWidget().parentWidget().setCurrentWidget(entries)
        where = entries.visualItemRect(entries.item(at)).center()
        QTest.mouseClick(entries.viewport(), LEFT, pos=where)

    @property
    def notice(self):
        return self.window.notice.words.text()

    def solve(self, solver="earliest-due"):
        self.window.controls.choose(solver)
        self.keys("F5")
        self.until(lambda: not self.window.run.running)

    # The chart

    @property
    def canvas(self):
        return self.space.schedule.chart.canvas

    def view(self, name):
        tabs = self.space.schedule.above.tabs
        at = [tabs.tabText(at) for at in range(tabs.count())].index(name)
        QTest.mouseClick(tabs, LEFT, pos=tabs.tabRect(at).center())

    def bar(self, name):
        return next(bar for bar in self.canvas.placed.bars if str(bar.item) == name)

    def place(self, name):
        return self.bar(name).row, self.bar(name).start

    def point(self, row, time):
        layout = self.canvas.placed
        return self.canvas.point(time, layout.tops[layout.row_index[row]] + 0.5)

    def middle(self, name):
        bar = self.bar(name)
        return self.point(bar.row, (bar.start + bar.end) / 2)

    def colour(self, point):
        return self.canvas.grab().toImage().pixelColor(point).name()

    def tooltip(self, widget, point):
        QApplication.sendEvent(widget, QHelpEvent(QEvent.Type.ToolTip, point, point))
        words = QTextDocumentFragment.fromHtml(QToolTip.text()).toPlainText()
        QToolTip.hideText()
        return words

    def click(self, name, keys=NO_KEYS):
        QTest.mouseClick(self.canvas.viewport(), LEFT, keys, self.middle(name))

    def sweep(self, begin, end, keys=NO_KEYS):
        QTest.mousePress(self.canvas.viewport(), LEFT, keys, begin)
        for point in ((begin + end) / 2, end):
            QTest.mouseMove(self.canvas.viewport(), point)
        self._pointer = end

    def carry(self, name, row, start, keys=NO_KEYS):
        """Take a bar to a place, and hold it there."""
        bar = self.bar(name)
        self.sweep(self.middle(name), self.point(row, start + (bar.end - bar.start) / 2), keys)
        self.settle()

    def release(self):
        QTest.mouseRelease(self.canvas.viewport(), LEFT, pos=self._pointer)
        self.settle()

    def drag(self, name, row, start, keys=NO_KEYS):
        self.carry(name, row, start, keys)
        self.release()

    def command(self, point, title):
        """Pick the entry of the context menu that begins with the title."""
        event = QContextMenuEvent(QContextMenuEvent.Reason.Mouse, point, QPoint(50, 50))
        QApplication.sendEvent(self.canvas.viewport(), event)
        menu = QApplication.activePopupWidget()
        paths = [p for p in menu_paths(menu) if p[-1].text().startswith(title)]
        assert paths, [path[-1].text() for path in menu_paths(menu)]
        for entry in paths[0]:
            opened = entry.menu()
            QTest.mouseClick(menu, LEFT, pos=menu.actionGeometry(entry).center())
            if menu := opened:
                self.until(menu.isVisible)
        self.settle()

    # The tables

    @property
    def grid(self):
        return self.space.tables.grid

    def table(self, name):
        self.keys("Ctrl+2")
        names = self.space.tables.names
        (item,) = names.findItems(name, Qt.MatchFlag.MatchExactly)
        QTest.mouseClick(names.viewport(), LEFT, pos=names.visualItemRect(item).center())
        QApplication.processEvents()

    def index(self, row, column):
        return self.grid.cells.index(row, self.grid.cells.sheet.headers.index(column))

    def cell(self, row, column, keys=NO_KEYS):
        self.grid.scrollTo(self.index(row, column))
        where = self.grid.visualRect(self.index(row, column)).center()
        QTest.mouseClick(self.grid.viewport(), LEFT, keys, where)

    def editor(self, row, column):
        self.cell(row, column)
        QTest.keyClick(self.grid, Qt.Key.Key_F2)
        return self.grid.indexWidget(self.index(row, column))

    def type(self, row, column, text):
        editor = self.editor(row, column)
        QTest.keyClicks(editor, text)
        if popup := QApplication.activePopupWidget():
            popup.hide()
        QTest.keyClick(editor, Qt.Key.Key_Return)
        self.settle()

    def column(self, table, column):
        found = self.plan.document.get(table)
        return [row[found.columns.index(column)] for row in found.rows]


@pytest.fixture
def planner(qtbot, tmp_path):
    gc.disable()  # as in the application, where only the window's thread collects garbage
    window = Window(Preferences(tmp_path / "window.ini"))
    window.resize(1366, 730)
    with qtbot.waitActive(window):
        window.show()
    yield Planner(qtbot, window, tmp_path)
    window.run.abandon()
    window.workspace.tables.finish_typing()
    window.plan.history.setClean()
    window.close()
    window.deleteLater()
    QApplication.clipboard().clear()
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    gc.collect(1)
    gc.enable()


@pytest.fixture
def tables():
    return dict(SMALL_SHOP)


@pytest.fixture
def shop(planner):
    """Three shafts, sawn and then turned on the first of two lathes. B is 5 late."""
    return planner.open(SMALL_SHOP)


@pytest.fixture
def dated(planner):
    """Two shafts on one lathe, with a break from 10:00 to 10:37. Ada turns both."""
    return planner.open(DATED_SHOP)
