"""The Schedule page: the desk's charts, and the tools to read them with."""

from collections.abc import Hashable, Sequence
from functools import partial

from PySide6.QtCore import QPoint, Qt, QTimer, Signal
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QLineEdit, QPushButton, QStackedWidget, QTabBar, QVBoxLayout, QWidget

from ganttry.engine import Focus, Reason

from ..mapping import errors_in
from ..open_plan import OpenPlan
from .charts.base import ChartView, Emphasis
from .charts.host import ChartHost
from .dragging import Dragging
from .notice import Notice
from .parts import action, fill, label, literal, spring, toolbar

_Keys = QKeySequence.StandardKey


class _Vacancy(QWidget):
    """What stands in for the chart while there is none."""

    def __init__(self) -> None:
        super().__init__()
        self.title, self.advice = label(scale=1.5, bold=True), label(tone="muted")
        self.button = QPushButton()
        self.button.setObjectName("primary")
        column = fill(QVBoxLayout(self), [None, self.title, self.advice, self.button, None], gap=12)
        for widget in (self.title, self.advice, self.button):
            column.setAlignment(widget, Qt.AlignmentFlag.AlignHCenter)

    def say(self, title: str, advice: str, button: str = "") -> None:
        self.title.setText(title)
        self.advice.setText(advice)
        self.button.setText(button)
        self.button.setVisible(bool(button))


class SchedulePage(QWidget):
    """`chart` is the widget on show, or None while there is no schedule."""

    menu_asked = Signal(object, QPoint)
    picked = Signal()
    solve_asked = Signal()
    tables_asked = Signal()

    def __init__(self, plan: OpenPlan, notice: Notice) -> None:
        super().__init__()
        self._plan, self._notice = plan, notice
        self._views: Sequence[str] = ()
        self._view = ""
        self._waits: Sequence[Reason] = ()
        self._changes_lit = True
        self.chart: ChartView | None = None
        self.dragging = Dragging(plan, notice, self)
        self.tabs = QTabBar(drawBase=False, expanding=False, usesScrollButtons=False)
        self.search = QLineEdit(placeholderText="Find", clearButtonEnabled=True)
        self.search.setMaximumWidth(150)
        self.host, self.vacancy, self._stack = ChartHost(), _Vacancy(), QStackedWidget()
        self._make_actions()
        self._stack.addWidget(self.vacancy)
        self._stack.addWidget(self.host)
        zooms = (self.zoom_in, self.zoom_out, self.fit)
        self._tools = toolbar(self.tabs, spring(), self.critical, self.auto_repair, None, *zooms)
        self._tools.addWidget(self.search)
        self._tools.setObjectName("main")
        fill(QVBoxLayout(self), [self._tools, self._stack])

        self.tabs.currentChanged.connect(self._switch_view)
        self.search.returnPressed.connect(self._find_next)
        self.host.created.connect(self._connect_chart)
        self.vacancy.button.clicked.connect(self._fill_vacancy)
        plan.opened.connect(self._rewind)
        plan.changed.connect(self._refresh)
        plan.selected.connect(self._emphasise)
        plan.status_changed.connect(self._follow_lock)

    def focus(self) -> Focus:
        return self.chart.focus() if self.chart else Focus()

    def reveal(self, items: Sequence[Hashable]) -> None:
        if self.chart:
            self.chart.reveal(items)

    def show_waits(self, waits: Sequence[Reason]) -> None:
        if waits or self._waits:
            self._waits = waits
            self._emphasise()

    def _make_actions(self) -> None:
        zoom_in, zoom_out = partial(self._zoom, 1.5), partial(self._zoom, 1 / 1.5)
        self.zoom_in = action(self, "Zoom in", zoom_in, "zoom-in", _Keys.ZoomIn)
        self.zoom_in.setShortcuts([*self.zoom_in.shortcuts(), QKeySequence("Ctrl+=")])
        self.zoom_in.setIconText("In")
        self.zoom_out = action(self, "Zoom out", zoom_out, "zoom-out", _Keys.ZoomOut)
        self.zoom_out.setIconText("Out")
        self.fit = action(self, "Fit", self._fit, "fit", "Ctrl+0")
        self.find_item = action(self, "Find on the chart", self._begin_search, "find", _Keys.Find)
        self.next_view = action(self, "Next view", self._next_view, keys="F6")
        self.critical = action(self, "Critical path", self._emphasise, "path", "F7", checked=False)
        self.by_lateness = action(self, "Colour by lateness", self._emphasise, checked=False)
        self.auto_repair = action(
            self, "Repair automatically", self._follow_auto_repair, "wand", checked=True
        )
        self.auto_repair.setIconText("Auto-repair")
        self.auto_repair.setToolTip("Whether other work gives way to a drag, or conflicts stay")

    def _connect_chart(self, chart: ChartView) -> None:
        chart.picked.connect(self._pick)
        chart.menu_asked.connect(self.menu_asked)
        self.dragging.watch(chart)

    def _rewind(self) -> None:
        self._view = ""
        self.host.rewind()
        self.search.clear()

    def _refresh(self) -> None:
        study = self._plan.last_read
        views = study.desk.views() if study.schedule is not None else ()
        if views and self._view not in views:
            self._view = views[0]
        if tuple(views) != self._views:
            self._list_views(views)
        self._changes_lit = True
        self._tools.setVisible(bool(views))
        self._stack.setCurrentWidget(self.host if views else self.vacancy)
        if views:
            chart = study.desk.chart(self._view)
            self.chart = self.host.view_for(chart)
            self.chart.desk, self.chart.view = study.desk, self._view
            self.chart.present(chart)
            self.tabs.setCurrentIndex(views.index(self._view))
            self._emphasise()
        else:
            self.chart = None
        self._follow_lock()

    def _list_views(self, views: Sequence[str]) -> None:
        self._views = tuple(views)
        self.tabs.blockSignals(True)
        while self.tabs.count():
            self.tabs.removeTab(0)
        for view in views:
            self.tabs.addTab(literal(view))
        self.tabs.blockSignals(False)

    def _switch_view(self, at: int) -> None:
        if self._views[at] != self._view:
            self._view = self._views[at]
            self.dragging.cancel()
            self._refresh()
            self.reveal(self._plan.selection[-1:])

    def _next_view(self) -> None:
        if self._views:
            self.tabs.setCurrentIndex((self.tabs.currentIndex() + 1) % len(self._views))

    def _follow_lock(self) -> None:
        if self.chart:
            self.chart.draggable = not self._plan.locked
        elif self._plan.locked:
            self.vacancy.say("Solving…", "The first schedule appears in a moment.")
            QTimer.singleShot(50, self.host, self.host.prepare)
        elif self._is_faulty:
            advice = "The Problems panel lists what to mend, and leads to each cell."
            self.vacancy.say("The tables have faults", advice, "Show the tables")
        elif errors_in(self._plan.last_read):
            advice = "Mend what the Problems panel lists, or solve the plan anew."
            self.vacancy.say("The schedule no longer matches the tables", advice, "Solve")
        else:
            advice = "Solve finds one in seconds. Then drag its bars as you see fit."
            self.vacancy.say("No schedule yet", advice, "Solve")

    @property
    def _is_faulty(self) -> bool:
        return self._plan.last_read.plan is None

    def _fill_vacancy(self) -> None:
        (self.tables_asked if self._is_faulty else self.solve_asked).emit()

    def _emphasise(self) -> None:
        if not self.chart:
            return
        plan, study = self._plan, self._plan.last_read
        selected = [item for item in plan.selection if item in self.chart.items()]
        lit = plan.changes if self._changes_lit else ()
        self.chart.emphasise(
            Emphasis(
                selected=selected,
                route=study.desk.related(selected[-1]) if selected else (),
                critical=study.desk.critical() if self.critical.isChecked() else (),
                changed={change.item for change in lit},
                conflicts={item for p in study.problems if not p.warning for item in p.items},
                waits=self._waits,
                coloured=not self.by_lateness.isChecked(),
            )
        )

    def _pick(self, items: Sequence[Hashable]) -> None:
        self._changes_lit &= bool(items)
        self._plan.select(items)
        self._emphasise()
        self.picked.emit()

    def _follow_auto_repair(self) -> None:
        self.dragging.repair = self.auto_repair.isChecked()

    def _zoom(self, factor: float) -> None:
        if self.chart:
            self.chart.zoom(factor)

    def _fit(self) -> None:
        if self.chart:
            self.chart.fit()

    def _begin_search(self) -> None:
        self.search.setFocus()
        self.search.selectAll()

    def _find_next(self) -> None:
        words = self.search.text().casefold().split()
        items = self.chart.items() if self.chart and words else ()
        found = [item for item in items if all(word in str(item).casefold() for word in words)]
        if found:
            last = next((found.index(item) for item in self._plan.selection if item in found), -1)
            at = (last + 1) % len(found)
            self._pick([found[at]])
            self.reveal([found[at]])
            self._notice.say(f"{found[at]}: match {at + 1} of {len(found)}. Enter finds the next.")
        elif words:
            self._notice.say(f'Nothing on the chart is called "{self.search.text()}".')
