"""The Schedule page: the desk's charts, and the tools to read them with."""

from collections.abc import Hashable, Sequence
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QPoint, Qt, QTimer, Signal
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import (
    QLineEdit,
    QPushButton,
    QSplitter,
    QStackedWidget,
    QVBoxLayout,
    QWidget,
)

from ganttry.engine import Focus, Reason
from ganttry.engine._study import errors_in

from ..open_plan import OpenPlan
from ..what_if import WhatIf
from .charts.base import ChartView, Emphasis
from .charts.pane import Pane
from .dragging import Dragging
from .notice import Notice
from .parts import action, fill, label, spring, toolbar

_Keys = QKeySequence.StandardKey
_MOST_LINKED = 30
"""How many of the selected items, from the last, have their links looked up."""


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
    """The pane `above` shows one view, and the one `below` another if that is asked for."""

    menu_asked = Signal(object, QPoint)
    picked = Signal()
    solve_asked = Signal()
    tables_asked = Signal()

    def __init__(self, plan: OpenPlan, notice: Notice, what_if: WhatIf) -> None:
        super().__init__()
        self._plan, self._notice, self._what_if = plan, notice, what_if
        self._waits: Sequence[Reason] = ()
        self._changes_lit = True
        self.dragging = Dragging(plan, notice, self)
        self.above, self.below = Pane(), Pane()
        self._in_use = self.above
        self.search = QLineEdit(placeholderText="Find", clearButtonEnabled=True)
        self.search.setMaximumWidth(150)
        self.vacancy, self._stack, self._lower_half = _Vacancy(), QStackedWidget(), QWidget()
        self._make_actions()
        self._lay_out()

        for pane in (self.above, self.below):
            pane.switched.connect(partial(self._switch_view, pane))
            pane.created.connect(partial(self._connect_chart, pane))
        self.search.returnPressed.connect(self._find_next)
        self.vacancy.button.clicked.connect(self._fill_vacancy)
        plan.opened.connect(self._rewind)
        plan.changed.connect(self._refresh)
        plan.selected.connect(self._emphasise)
        what_if.viewed.connect(self._emphasise)
        plan.status_changed.connect(self._follow_lock)

    @property
    def chart(self) -> ChartView | None:
        """The chart last worked on, or None while there is no schedule."""
        return self._in_use.chart or self.above.chart

    def focus(self) -> Focus:
        return self.chart.focus() if self.chart else Focus()

    def reveal(self, items: Sequence[Hashable]) -> None:
        for chart in self._charts:
            chart.reveal([*items, *self._linked(items)])

    def show_waits(self, waits: Sequence[Reason]) -> None:
        if waits or self._waits:
            self._waits = waits
            self._emphasise()

    @property
    def _charts(self) -> list[ChartView]:
        return [pane.chart for pane in (self.above, self.below) if pane.chart]

    def _lay_out(self) -> None:
        lower_tabs = toolbar(self.below.chooser)
        fill(QVBoxLayout(self._lower_half), [lower_tabs, self.below])
        self._panes = QSplitter(Qt.Orientation.Vertical, handleWidth=1, childrenCollapsible=False)
        self._panes.addWidget(self.above)
        self._panes.addWidget(self._lower_half)
        self._stack.addWidget(self.vacancy)
        self._stack.addWidget(self._panes)
        self._tools = toolbar(
            *(self.above.chooser, self.two_views, spring(), self.critical, self.auto_repair, None),
            *(self.zoom_in, self.zoom_out, self.fit, self.search),
        )
        for tools in (self._tools, lower_tabs):
            tools.setObjectName("main")
        fill(QVBoxLayout(self), [self._tools, self._stack])

    def _make_actions(self) -> None:
        zoom_in, zoom_out = partial(self._zoom, 1.5), partial(self._zoom, 1 / 1.5)
        self.zoom_in = action(self, "Zoom in", zoom_in, "zoom-in", _Keys.ZoomIn)
        self.zoom_in.setShortcuts([*self.zoom_in.shortcuts(), QKeySequence("Ctrl+=")])
        self.zoom_in.setIconText("In")
        self.zoom_out = action(self, "Zoom out", zoom_out, "zoom-out", _Keys.ZoomOut)
        self.zoom_out.setIconText("Out")
        self.fit = action(self, "Fit", self._fit, "fit", "Ctrl+0")
        self.find_item = action(self, "Find on the chart", self._begin_search, "find", _Keys.Find)
        self.next_view = action(self, "Next view", self.above.next_view, keys="F6")
        self.two_views = action(self, "Two views", self._split, "split", "F8", checked=False)
        self.critical = action(self, "Critical path", self._emphasise, "path", "F7", checked=False)
        self.by_lateness = action(self, "Colour by lateness", self._emphasise, checked=False)
        self.auto_repair = action(
            self, "Repair automatically", self._follow_auto_repair, "wand", checked=True
        )
        self.auto_repair.setIconText("Auto-repair")
        self.auto_repair.setToolTip("Whether other work gives way to a drag, or conflicts stay")

    def _connect_chart(self, pane: Pane, chart: ChartView) -> None:
        chart.picked.connect(partial(self._pick, pane))
        chart.menu_asked.connect(self.menu_asked)
        chart.panned.connect(partial(self._share_times, pane))
        self.dragging.watch(chart)

    def _share_times(self, leader: Pane) -> None:
        follower = self.below if leader is self.above else self.above
        if leader.chart and follower.chart:
            follower.chart.keep_time_with(leader.chart)

    def _rewind(self) -> None:
        self.above.rewind()
        self.below.rewind()
        self.search.clear()

    def _refresh(self) -> None:
        study = self._plan.last_read
        views = study.desk.views() if study.schedule is not None else ()
        is_split = self.two_views.isChecked() and len(views) > 1
        self._changes_lit = True
        self._tools.setVisible(bool(views))
        self.two_views.setVisible(len(views) > 1)
        self._stack.setCurrentWidget(self._panes if views else self.vacancy)
        self._lower_half.setVisible(is_split)
        self.above.present(study.desk, views)
        if is_split and self.below.view not in views:
            self.below.view = views[0] if self.above.view == views[-1] else views[-1]
        self.below.present(study.desk, views if is_split else ())
        self._share_times(self.above)
        self.critical.setVisible(any(chart.has_time for chart in self._charts))
        self._emphasise()
        self._follow_lock()

    def _split(self) -> None:
        self.below.view = ""
        self._switch_view(self.above)
        if self.above.chart and self.below.chart:
            third = self._panes.height() // 3
            upper = max(third, min(self.above.chart.sizeHint().height(), self._panes.height() // 2))
            self._panes.setSizes([upper, self._panes.height() - upper])

    def _switch_view(self, pane: Pane) -> None:
        self._in_use = pane
        self.dragging.cancel()
        self._refresh()
        self.reveal(self._plan.selection[-1:])

    def _follow_lock(self) -> None:
        if self.chart:
            for chart in self._charts:
                chart.draggable = not self._plan.locked
        elif self._plan.locked:
            self.vacancy.say("Solving…", "The first schedule appears in a moment.")
            QTimer.singleShot(50, self.above, self.above.prepare)
        elif self._is_faulty:
            advice = "The Problems panel lists what to mend, and leads to each cell."
            self.vacancy.say("The tables have faults", advice, "Show the tables")
        elif errors_in(self._plan.last_read):
            advice = "Mend what the Problems panel lists, or solve the plan anew."
            self.vacancy.say("The schedule no longer matches the tables", advice, "Solve")
        else:
            advice = "Solve finds one in seconds. Then drag it into shape."
            self.vacancy.say("No schedule yet", advice, "Solve")

    @property
    def _is_faulty(self) -> bool:
        return self._plan.last_read.plan is None

    def _fill_vacancy(self) -> None:
        (self.tables_asked if self._is_faulty else self.solve_asked).emit()

    def _linked(self, items: Sequence[Hashable]) -> list[Hashable]:
        desk = self._plan.last_read.desk
        return [other for item in items[-_MOST_LINKED:] for other in desk.linked(item)]

    def _emphasise(self) -> None:
        if not self.chart:
            return
        plan, study = self._plan, self._plan.last_read
        shared = Emphasis(
            linked=self._linked(plan.selection),
            critical=study.desk.critical() if self.critical.isChecked() else (),
            changed={change.item for change in plan.changes if self._changes_lit},
            conflicts={item for p in study.problems if not p.warning for item in p.items},
            waits=self._waits,
            coloured=not self.by_lateness.isChecked(),
        )
        for chart in self._charts:
            selected = [item for item in plan.selection if item in chart.items()]
            route = study.desk.related(selected[-1]) if selected else ()
            baseline = self._what_if.ghosts(chart.view)
            chart.emphasise(replace(shared, selected=selected, route=route, baseline=baseline))

    def _pick(self, pane: Pane, items: Sequence[Hashable]) -> None:
        self._in_use = pane
        self._changes_lit &= bool(items)
        self._plan.select(items)
        self._emphasise()
        for chart in self._charts:
            if chart is not pane.chart:
                chart.reveal([*items[-1:], *self._linked(items[-1:])])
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
        panes = {
            item: pane
            for pane in (self.above, self.below)
            if pane.chart and words
            for item in pane.chart.items()
        }
        found = [item for item in panes if all(word in str(item).casefold() for word in words)]
        if found:
            last = next((found.index(item) for item in self._plan.selection if item in found), -1)
            at = (last + 1) % len(found)
            self._pick(panes[found[at]], [found[at]])
            self.reveal([found[at]])
            self._notice.say(f"{found[at]}: match {at + 1} of {len(found)}. Enter finds the next.")
        elif words:
            self._notice.say(f'Nothing on the chart is called "{self.search.text()}".')
