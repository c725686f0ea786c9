"""The Schedule page: the desk's charts, and the tools to read them with."""

from collections.abc import Hashable, Sequence
from dataclasses import replace
from functools import partial
from importlib import import_module

from PySide6.QtCore import QPoint, Qt, QTimer, Signal
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import (
    QStackedWidget,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from ganttry.engine import Focus, Reason, Study
from ganttry.engine._chart_extras import Facet, extras
from ganttry.engine._desk import view_or_overview, views_and_overviews
from ganttry.engine.charts import Gantt

from ..charts.base import ChartView, Emphasis
from ..charts.gantt.baseline import left_behind
from ..charts.gantt.layout import Layout
from ..charts.gantt.style import Style
from ..charts.laying_out import Chart, LaidOut, import_for_drawing, lay_out
from ..charts.pane import Pane
from ..plan.open_plan import OpenPlan
from ..plan.prepared import Need
from ..plan.what_if import WhatIf
from ..system.preferences import Preferences
from ..widgets.notice import Notice
from ..widgets.parts import action, fill
from ..widgets.splitter import Splitter, remember_switch
from ..widgets.toolbars import Toolbar, spring
from .dragging import Dragging
from .finder import Finder
from .no_chart import NoChart
from .styling import Styling

_Keys = QKeySequence.StandardKey
_MOST_LINKED = 30
"""How many of the selected items, from the last, have their links looked up."""


class SchedulePage(QWidget):
    """The pane `above` shows one view, and the one `below` another if that is asked for."""

    menu_asked = Signal(object, QPoint)
    picked = Signal()

    def __init__(
        self, plan: OpenPlan, notice: Notice, what_if: WhatIf, preferences: Preferences
    ) -> None:
        super().__init__()
        self._plan, self._what_if = plan, what_if
        self._waits: Sequence[Reason] = ()
        self._changes_lit = True
        self._gantts: list[Gantt] = []
        self.dragging = Dragging(plan, notice, self)
        self.above, self.below = Pane(), Pane()
        self._in_use = self.above
        self.search = Finder(plan, notice, self._items, self._facets)
        self.no_chart, self._stack, self._lower_half = NoChart(plan), QStackedWidget(), QWidget()
        self.styling = Styling(plan, preferences, self)
        self._make_actions()
        remember_switch(self.two_views, preferences, "two_views")
        self._panes = Splitter(Qt.Orientation.Vertical, preferences, "views_split")
        self._lay_out()

        for pane in (self.above, self.below):
            pane.switched.connect(partial(self._switch_view, pane))
            pane.created.connect(partial(self._connect_chart, pane))
        self.search.found.connect(self._show_found)
        self.search.left.connect(self._return_to_chart)
        self.styling.changed.connect(self._refresh)
        plan.needs.append(self._need)
        plan.opened.connect(self._rewind)
        plan.changed.connect(self._refresh)
        plan.selected.connect(self._emphasise)
        what_if.viewed.connect(self._emphasise)
        plan.status_changed.connect(self._follow_lock)

    @property
    def chart(self) -> ChartView | None:
        """The chart last worked on, or None while there is no schedule."""
        return self._in_use.chart or self.above.chart

    def warm_up(self) -> None:
        """Build the chart's widget ahead of the first plan."""
        background = self._plan.background
        background.submit("imports", import_for_drawing, lambda _: self.above.prepare())
        for_diagrams = partial(import_module, "networkx")
        background.submit("more imports", for_diagrams, lambda _: None, can_wait=True)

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
        lower_tabs = Toolbar(self.below.chooser)
        lower_tabs.setStyleSheet("QToolBar { padding: 0 6px; } QTabBar::tab { padding: 3px 11px; }")
        fill(QVBoxLayout(self._lower_half), [lower_tabs, self.below])
        self._panes.addWidget(self.above)
        self._panes.addWidget(self._lower_half)
        self._panes.recall([500, 500])
        self._stack.addWidget(self.no_chart)
        self._stack.addWidget(self._panes)
        styles = self.styling.colours.menuAction(), self.styling.filter, self.styling.fold
        self._tools = Toolbar(
            *(
                self.above.chooser,
                self.two_views,
                spring(),
                *styles,
                None,
                self.critical,
                self.auto_repair,
                None,
            ),
            *(self.zoom_in, self.zoom_out, self.fit, self.search),
        )
        zooms = self.zoom_in, self.zoom_out, self.fit
        self._tools.terse = zooms, [self.two_views], [self.critical, self.auto_repair], styles
        if isinstance(button := self._tools.widgetForAction(styles[0]), QToolButton):
            button.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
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
        self.next_view = action(self, "Next view", self.above.next_view, keys="F6")
        self.two_views = action(self, "Two views", self._split, "split", "F8", checked=False)
        self.critical = action(
            self, "Critical path", self._show_critical, "path", "F7", checked=False
        )
        self.auto_repair = action(
            self, "Repair automatically", self._follow_auto_repair, "wand", checked=True
        )
        self.auto_repair.setIconText("Auto-repair")
        self.auto_repair.setToolTip("Auto-repair: other work gives way to a drag")

    def _connect_chart(self, pane: Pane, chart: ChartView) -> None:
        chart.picked.connect(partial(self._pick, pane))
        chart.menu_asked.connect(self.menu_asked)
        chart.row_toggled.connect(self.styling.open_or_close)
        chart.panned.connect(partial(self._share_times, pane))
        self.dragging.watch(chart)

    def _share_times(self, leader: Pane) -> None:
        follower = self.below if leader is self.above else self.above
        if leader.chart and follower.chart:
            follower.chart.keep_time_with(leader.chart)

    def _rewind(self) -> None:
        self.above.rewind()
        self.below.rewind()
        self.styling.rewind()
        self._plan.get_ready()

    def _need(self) -> Need:
        chosen = self.above.view, self.below.view if self.two_views.isChecked() else None
        return partial(self._prepare, *chosen, self.critical.isChecked(), self.styling.style)

    def _prepare(
        self, above: str, below: str | None, critical: bool, style: Style, study: Study
    ) -> None:
        for view in _views_shown(study, above, below):
            layout, ghosts = self._laid_out(study, style, view), self._what_if.ghosts(view, study)
            if isinstance(layout, Layout) and isinstance(ghosts, Gantt):
                left_behind(layout, ghosts)
        if critical and study.schedule is not None:
            self._plan.prepared.of(study, _critical)

    def _laid_out(self, study: Study, style: Style, view: str) -> LaidOut:
        return self._plan.prepared.of(study, self._lay_out_chart, style, view)

    def _lay_out_chart(self, study: Study, style: Style, view: str) -> LaidOut:
        return lay_out(self._plan.prepared.of(study, _chart, view), style)

    def _refresh(self) -> None:
        study = self._plan.last_read
        views, laid_out = _views(study), partial(self._laid_out, study, self.styling.style)
        is_split = self.two_views.isChecked() and len(views) > 1
        self._changes_lit = True
        self._tools.setVisible(bool(views))
        self.two_views.setVisible(len(views) > 1)
        self._stack.setCurrentWidget(self._panes if views else self.no_chart)
        self._lower_half.setVisible(is_split)
        self.above.present(study.desk, views, laid_out)
        if is_split:
            self.below.view = _views_shown(study, self.above.view, self.below.view)[-1]
        self.below.present(study.desk, views if is_split else (), laid_out)
        shown = (laid_out(chart.view) for chart in self._charts)
        self._gantts = [each.chart for each in shown if isinstance(each, Layout)]
        self.styling.offer_for(self._gantts)
        if self.below.chart:
            self.below.chart.stand_under(self.above.chart)
        self._share_times(self.above)
        self.critical.setVisible(any(chart.has_time for chart in self._charts))
        self._emphasise()
        self._follow_lock()

    def _show_critical(self) -> None:
        if not self._plan.get_ready("Following the critical path…"):
            self.critical.setChecked(False)
        self._emphasise()

    def _split(self) -> None:
        self.below.view = ""
        self._switch_view(self.above)
        if self.above.chart and self.below.chart:
            third = self._panes.height() // 3
            upper = max(third, min(self.above.chart.sizeHint().height(), self._panes.height() // 2))
            self._panes.recall([upper, self._panes.height() - upper])

    def _switch_view(self, pane: Pane) -> None:
        self._in_use = pane
        self.dragging.cancel()
        if not self._plan.get_ready():
            pane.view = pane.chart.view if pane.chart else ""
            self.two_views.setChecked(self.below.chart is not None)
        self._refresh()
        self.reveal(self._plan.selection[-1:])

    def _follow_lock(self) -> None:
        for chart in self._charts:
            chart.draggable = not self._plan.locked
        if not self.chart:
            self.no_chart.refresh()
        if not self.chart and self._plan.locked:
            QTimer.singleShot(50, self.above, self.above.prepare)

    def _linked(self, items: Sequence[Hashable]) -> list[Hashable]:
        desk = self._plan.last_read.desk
        return [other for item in items[-_MOST_LINKED:] for other in desk.linked(item)]

    def _emphasise(self) -> None:
        if not self.chart:
            return
        plan, study = self._plan, self._plan.last_read
        shared = Emphasis(
            linked=self._linked(plan.selection),
            critical=plan.prepared.of(study, _critical) if self.critical.isChecked() else (),
            changed={change.item for change in plan.changes if self._changes_lit},
            conflicts={item for p in study.problems if not p.warning for item in p.items},
            waits=self._waits,
            coloured=self.styling.is_coloured,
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

    def _items(self) -> list[Hashable]:
        return list(dict.fromkeys(item for chart in self._charts for item in chart.items()))

    def _facets(self) -> Sequence[Facet]:
        return extras(self._gantts[0]).facets if self._gantts else ()

    def _pane_with(self, items: Sequence[Hashable]) -> Pane | None:
        panes = (pane for pane in (self.above, self.below) if pane.chart)
        return next(
            (p for p in panes if p.chart and any(i in p.chart.items() for i in items)), None
        )

    def _show_found(self, items: Sequence[Hashable]) -> None:
        """An order that is in no view on show is in the first."""
        if not self._pane_with(items):
            self.above.tabs.setCurrentIndex(0)
        pane = self._pane_with(items) or self.above
        self._pick(pane, items)
        if pane.chart:
            pane.chart.show_whole(items)

    def _return_to_chart(self) -> None:
        (self.chart or self).setFocus()


def _views(study: Study) -> Sequence[str]:
    return views_and_overviews(study.desk) if study.schedule is not None else ()


def _views_shown(study: Study, above: str, below: str | None) -> list[str]:
    """Those chosen for the panes or, where the study has no such view, others."""
    if not (views := _views(study)):
        return []
    above = above if above in views else views[0]
    if below is None or len(views) < 2:
        return [above]
    last = (study.desk.views()[1:] or views)[-1]
    return [above, below if below in views else views[0] if above == last else last]


def _chart(study: Study, view: str) -> Chart:
    return view_or_overview(study.desk, view)


def _critical(study: Study) -> Sequence[Hashable]:
    return study.desk.critical()
