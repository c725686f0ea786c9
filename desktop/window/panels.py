"""The panel beside the chart: why things are where they are, what changed, what is wrong."""

from collections.abc import Hashable, Sequence

from PySide6.QtCore import Signal
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QTabWidget, QWidget

from ganttry.engine import Change, Problem, Reason
from ganttry.engine._plugins.registry import installed
from ganttry.engine.shop._kind import ShopKind

from ..plan.open_plan import OpenPlan
from ..plan.solve_run import SolveRun
from ..plan.what_if import WhatIf
from ..widgets import theme
from ..widgets.entries import Entry, EntryList, problem_entries
from .scenarios.moves import MovesPanel
from .scenarios.risk import RiskPanel
from .why import WhyPanel

_LEAST_WIDTH, _WIDTH_TO_COMPARE = 250, 430


class Panels(QTabWidget):
    place_chosen = Signal(object)
    """A `Place` in the tables to jump to."""
    items_chosen = Signal(object)
    """Items to scroll the chart to."""

    def __init__(self, plan: OpenPlan, run: SolveRun, what_if: WhatIf) -> None:
        super().__init__()
        self._plan, self._run, self._what_if = plan, run, what_if
        self._errors = 0
        self._listed_changes: Sequence[Change] | None = None
        self.why, self.changes, self.problems = WhyPanel(plan), EntryList(), EntryList()
        self.addTab(self.why, "Why")
        self.addTab(self.changes, "Changes")
        self.addTab(self.problems, "Problems")
        self.moves, self.risk = MovesPanel(what_if), RiskPanel(plan)
        for panel, title in ((self.moves, "Moves"), (self.risk, "On time?")):
            self.addTab(panel, title)
            panel.ranking.chosen.connect(self._select)
        self._offer_what_if()
        what_if.changed.connect(self._offer_what_if)
        self.why.reason_chosen.connect(self._show_reason)
        self.why.reason_opened.connect(self._follow_reason)
        self.changes.chosen.connect(self._show_change)
        self.problems.chosen.connect(self._show_problem)
        plan.opened.connect(self._rewind)
        plan.changed.connect(self._refresh)
        plan.status_changed.connect(self._refresh_changes)
        run.finished.connect(self._refresh)

    def show_why(self) -> None:
        """After a click on the chart, unless a list is being worked through."""
        if not (self._errors and self.currentWidget() is self.problems) and not self._is_comparing:
            self.setCurrentWidget(self.why)

    @property
    def _is_comparing(self) -> bool:
        return self.currentWidget() in (self.moves, self.risk)

    def _offer_what_if(self) -> None:
        active, is_shop = self._what_if.active, isinstance(self._plan.last_read.kind, ShopKind)
        self.setMinimumWidth(_WIDTH_TO_COMPARE if active else _LEAST_WIDTH)
        for panel, offered in ((self.moves, active), (self.risk, active and is_shop)):
            if not offered and self.currentWidget() is panel:
                self.setCurrentWidget(self.why)
            if self.isTabVisible(self.indexOf(panel)) != offered:
                self.setTabVisible(self.indexOf(panel), offered)

    def _rewind(self) -> None:
        self._errors = 0
        self.setCurrentWidget(self.why)

    def _refresh(self) -> None:
        result = self._run.result if self._run.current else None
        from_solver = result.problems if result else ()
        found = (*from_solver, *self._plan.last_read.problems, *installed().problems)
        problems = dict.fromkeys(found)  # a solve repeats the obstacles that the study lists
        self.problems.show_entries(problem_entries(problems), "Nothing is wrong.")
        self._count(self.problems, "Problems", len(problems))
        errors = sum(not problem.warning for problem in problems)
        self.tabBar().setTabIcon(
            2, theme.icon("error", theme.current().danger) if errors else QIcon()
        )
        if errors > self._errors:
            self.setCurrentWidget(self.problems)
        elif self._plan.changes[1:] and not errors and not self._is_comparing:
            self.setCurrentWidget(self.changes)
        elif self._is_spent(problems_left=bool(problems)):
            self.setCurrentWidget(self.why)
        self._errors = errors

    def _is_spent(self, *, problems_left: bool) -> bool:
        """Whether the list in front has nothing more to tell."""
        if self.currentWidget() is self.problems:
            return bool(self._errors) and not problems_left
        return self.currentWidget() is self.changes and not self._plan.changes

    def _refresh_changes(self) -> None:
        if (changes := self._plan.changes) is self._listed_changes:
            return
        self._listed_changes = changes
        entries = (Entry(change.text, change) for change in changes)
        self.changes.show_entries(entries, "What a drag or a repair moves is listed here.")
        self._count(self.changes, "Changes", len(changes))

    def _count(self, tab: QWidget, title: str, count: int) -> None:
        self.setTabText(self.indexOf(tab), f"{title} {count:,}" if count else title)

    def _show_reason(self, reason: Reason) -> None:
        if self._plan.selection:
            self.why.explained.emit([reason])
            self.items_chosen.emit([reason.item, *reason.causes])
        elif reason.item is not None:
            self._select(self._plan.last_read.desk.related(reason.item))
        else:
            self._follow_reason(reason)

    def _follow_reason(self, reason: Reason) -> None:
        self._select(reason.causes[:1] or [reason.item])

    def _show_change(self, change: Change) -> None:
        self._select([change.item])

    def _show_problem(self, problem: Problem) -> None:
        if problem.items and self._plan.last_read.schedule is not None:
            self._select(problem.items)
        elif problem.place:
            self.place_chosen.emit(problem.place)

    def _select(self, items: Sequence[Hashable]) -> None:
        self._plan.select(items)
        self.items_chosen.emit(items)
