"""Everything that shows an open plan: figures, chart, tables and panels, wired together."""

from collections.abc import Hashable, Sequence

from PySide6.QtCore import Qt
from PySide6.QtGui import QActionGroup, QKeySequence
from PySide6.QtWidgets import QVBoxLayout, QWidget

from ganttry.engine import Place
from ganttry.engine._desk import Remedy
from ganttry.engine.words import counted

from ..charts.trade_off_curve import CurvePanel
from ..editors.page import TablesPage
from ..plan.open_plan import OpenPlan
from ..plan.solve_run import SolveRun
from ..plan.trade_offs import TradeOffs
from ..plan.what_if import WhatIf
from ..system.preferences import Preferences
from ..widgets.notice import Notice
from ..widgets.parts import action, fill
from ..widgets.splitter import Splitter, remember_switch
from .commands import Commands
from .figures import FigureStrip
from .panels import Panels
from .scenarios.bar import ScenarioBar
from .schedule_page import SchedulePage
from .solve_bar import SolveControls, SolveStatus

_SIDE_WIDTH, _LEAST_HEIGHT = 300, 110
_GHOSTS = "Ghosts show where the baseline has things. Click a line under Moves to follow one."
_MEND = "The Problems panel says what keeps this plan from being solved."
_NEXT_STEPS = {
    False: "Solve makes a schedule from the tables, which you can type or paste into.",
    True: "Drag anything on the chart to move it, or right-click it for more. F1 lists the keys.",
}


class Workspace(Splitter):
    def __init__(
        self,
        plan: OpenPlan,
        run: SolveRun,
        controls: SolveControls,
        notice: Notice,
        preferences: Preferences,
    ) -> None:
        super().__init__(Qt.Orientation.Horizontal, preferences, "side_split")
        self._plan, self._notice = plan, notice
        self.what_if = WhatIf(plan, self)
        self.scenarios = ScenarioBar(self.what_if, run)
        self.schedule = SchedulePage(plan, notice, self.what_if, preferences)
        self.tables = TablesPage(plan)
        self.panels = Panels(plan, run, self.what_if)
        self.trade_offs = TradeOffs(plan, run, self)
        self.curve = CurvePanel(self.trade_offs)
        self.status = SolveStatus(plan, run)
        self.commands = Commands(plan, notice, self.schedule)
        self._make_actions()
        remember_switch(self.show_both, preferences, "both_pages")
        remember_switch(self.show_panels, preferences, "side_panel")
        self._pages = Splitter(Qt.Orientation.Vertical, preferences, "pages_split")
        self._pages.addWidget(self.schedule)
        self._pages.addWidget(self.tables)
        main = QWidget()
        self._figures = FigureStrip(plan, self.status)
        fill(QVBoxLayout(main), [self._figures, self.scenarios, self._pages]).setStretch(2, 1)
        self.scenarios.hide()
        self.addWidget(main)
        self._side = QWidget()
        fill(QVBoxLayout(self._side), [self.curve, self.panels]).setStretch(1, 1)
        self.addWidget(self._side)
        for part in (self._side, self.tables):
            part.setMinimumHeight(_LEAST_HEIGHT)
        self.setStretchFactor(0, 1)
        self.recall([1066, _SIDE_WIDTH])
        self._arrange()

        self.schedule.menu_asked.connect(self.commands.pop_up)
        self.schedule.picked.connect(self.panels.show_why)
        self.schedule.no_chart.solve_asked.connect(controls.solve)
        self.schedule.no_chart.tables_asked.connect(self._show_faults)
        self.commands.solve_asked.connect(controls.solve)
        self.panels.why.explained.connect(self.schedule.show_waits)
        self.panels.why.remedy_chosen.connect(self._try_remedy)
        self.schedule.dragging.began.connect(self.panels.why.stop_trying)
        self.panels.items_chosen.connect(self._reveal_items)
        self.panels.place_chosen.connect(self._reveal_place)
        controls.go.triggered.connect(self._reveal_schedule)
        self.scenarios.leaving.connect(self.tables.finish_typing)
        self.scenarios.new.triggered.connect(self.begin_comparing)
        plan.opened.connect(self._choose_first_page)
        plan.opened.connect(self._compare_if_several)
        self.what_if.changed.connect(self._report)

    def _make_actions(self) -> None:
        pages = (
            ("Schedule", "gantt", "Ctrl+1"),
            ("Tables", "table", "Ctrl+2"),
            ("Both", "split", "Ctrl+3"),
        )
        group = QActionGroup(self)
        self.page_actions = [
            group.addAction(action(self, title, self._arrange, icon, keys, checked=at == 0))
            for at, (title, icon, keys) in enumerate(pages)
        ]
        self.show_schedule, self.show_tables, self.show_both = self.page_actions
        self.show_panels = action(self, "Side panel", self._arrange, keys="F9", checked=True)
        self.repair = action(self, "Repair", self.commands.repair, "repair", "Ctrl+R")
        self.clear = action(self, "Clear the schedule", self.commands.clear, "clear")
        self.find_order = action(self, "&Find", self._find, "find", QKeySequence.StandardKey.Find)
        self.compare = action(self, "What if", self._compare, "what-if", "Ctrl+4", checked=False)
        self.compare.setToolTip("Compare scenarios, and see the chances of being on time (Ctrl+4)")
        self.chances = action(self, "Chance of being on time", self._show_chances)

    def _arrange(self) -> None:
        self.tables.is_wanted = not self.show_schedule.isChecked()
        if self.tables.is_wanted and self.tables.isHidden():
            self._plan.get_ready("Writing out the tables…")
        self.schedule.setVisible(not self.show_tables.isChecked())
        self.tables.setVisible(not self.show_schedule.isChecked())
        self._side.setVisible(self.show_panels.isChecked())
        self._pages.recall([self.height(), self.height()])
        front = self.tables.grid if self.show_tables.isChecked() else self.schedule.chart
        (front or self).setFocus()

    def _compare(self) -> None:
        """The scenarios take the place of the figures, and the side panel widens for its lists."""
        active = self.compare.isChecked()
        if active == self.what_if.active:
            return
        self.what_if.activate(active)
        self.compare.setChecked(active := self.what_if.active)
        self._figures.setVisible(not active)
        self.scenarios.setVisible(active)
        if active:
            self.panels.setCurrentWidget(self.panels.moves)
        else:
            self.recall([self.width() - _SIDE_WIDTH, _SIDE_WIDTH])

    def _try_remedy(self, remedy: Remedy) -> None:
        if not (self._plan.locked or self._plan.is_behind):
            self._plan.accept(remedy.scenario, remedy)
            self.begin_comparing()

    def begin_comparing(self) -> None:
        if not self.compare.isChecked():
            self.compare.trigger()

    def _compare_if_several(self) -> None:
        self.compare.setChecked(len(self.what_if.names) > 1)
        self._compare()
        if self.what_if.active:
            self.panels.setCurrentWidget(self.panels.moves)

    def _show_chances(self) -> None:
        self.begin_comparing()
        self._show_panel(self.panels.risk)

    def _show_faults(self) -> None:
        self.show_tables.trigger()
        self._show_panel(self.panels.problems)

    def _show_panel(self, panel: QWidget) -> None:
        self.show_panels.setChecked(True)
        self._side.show()
        self.panels.setCurrentWidget(panel)

    def _choose_first_page(self) -> None:
        study = self._plan.last_read
        filled = (s.table(study.document).rows for s in study.kind.tables if not s.settings)
        is_ready = study.plan is not None and any(filled)
        if not self.show_both.isChecked():
            (self.show_schedule if is_ready else self.show_tables).trigger()

    def _find(self) -> None:
        """On the chart or, while there is none, among the rows of a table."""
        if self.schedule.chart:
            self._reveal_schedule()
            self.schedule.search.begin()
        else:
            self._reveal_tables()
            self.tables.filter.setFocus()

    def _reveal_schedule(self) -> None:
        if self.show_tables.isChecked() and self._plan.last_read.plan is not None:
            self.show_schedule.trigger()

    def _reveal_items(self, items: Sequence[Hashable]) -> None:
        self._reveal_schedule()
        self.schedule.reveal(items)

    def _reveal_tables(self) -> None:
        if self.show_schedule.isChecked():
            self.show_tables.trigger()

    def _reveal_place(self, place: Place) -> None:
        self._reveal_tables()
        self.tables.go_to(place)

    def _report(self) -> None:
        """Say what the last step did, and offer a repair if it left conflicts."""
        if self._plan.locked:
            return
        study, summary = self._plan.last_read, self._plan.summary
        if study.verdict and not study.valid:
            broken = sum(not problem.warning for problem in study.verdict.problems)
            words = f"{summary} The schedule has {counted(broken, 'conflict')}.".strip()
            self._notice.keep(words, "danger", ("Repair", self.repair.trigger))
            return
        self._notice.keep(self._advice() if self._plan.name else "")
        if summary:
            self._notice.say(summary, "good")

    def _advice(self) -> str:
        study, chart = self._plan.last_read, self.schedule.chart
        if study.plan is None:
            return _MEND
        has_ghosts = study.valid and chart and self.what_if.ghosts(chart.view)
        return _GHOSTS if has_ghosts else _NEXT_STEPS[study.valid]
