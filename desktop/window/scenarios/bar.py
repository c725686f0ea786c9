"""What stands in for the strip of figures while scenarios are compared."""

from collections.abc import Callable, Mapping, Sequence

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QFrame, QHBoxLayout, QSizePolicy, QVBoxLayout, QWidget

from ganttry.engine import InputError
from ganttry.engine._scenarios import fresh_name
from ganttry.engine.tables import CellType, Column

from ...dialogs.form import Form
from ...plan.solve_run import SolveRun
from ...plan.what_if import WhatIf
from ...widgets.parts import action, fill, label
from ...widgets.toolbars import Toolbar
from ..solve_bar import SolveStatus
from .board import Board

_KEEP, _AFRESH = "keep it", "start afresh"
_NAME = Column("name", help="Such as: Saturday shift, Third lathe")
_SCHEDULE = Column(
    "schedule",
    CellType.CHOICE,
    "A solver improves on the schedule that is there. To compare solvers, start afresh.",
    choices=(_KEEP, _AFRESH),
)


class ScenarioBar(QWidget):
    leaving = Signal()
    """The scenario is about to change, so anything half typed should be finished."""

    def __init__(self, what_if: WhatIf, run: SolveRun) -> None:
        super().__init__()
        self._what_if, self._run = what_if, run
        self.board = Board(what_if)
        self.new = action(self, "New scenario…", self._add, keys="Ctrl+Shift+N")
        self.rename = action(self, "Rename scenario…", self._rename)
        self.rename.setIconText("Rename")
        self.delete = action(self, "Delete scenario", self._delete, "delete")
        self.delete.setIconText("Delete")
        self.ghosts = action(self, "Baseline as ghosts", self._follow_ghosts, "ghost", checked=True)
        self.ghosts.setIconText("Ghosts")
        self.baseline = QComboBox(sizeAdjustPolicy=QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.baseline.setMaximumWidth(170)
        self._hint = label("Copy the plan, change it, solve it and compare.", tone="muted")
        self._lay_out(SolveStatus(what_if.plan, run))
        self.baseline.textActivated.connect(what_if.choose_baseline)
        self.board.chosen.connect(self._switch)
        self.board.cellDoubleClicked.connect(self.rename.trigger)
        what_if.changed.connect(self._refresh)
        what_if.plan.status_changed.connect(self._enable)
        self._enable()

    def _lay_out(self, status: QWidget) -> None:
        tools = Toolbar(self.new, self.rename, self.delete, None)
        tools.widgetForAction(self.new).setObjectName("primary")
        tools.setStyleSheet("QToolBar { background: transparent; }")
        tools.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self._when_alone = tools.addWidget(self._hint)
        against = label("Baseline ", tone="muted")
        self._when_several = [tools.addWidget(against), tools.addWidget(self.baseline)]
        tools.addAction(self.ghosts)
        tools.terse = [self.delete], [self.ghosts]
        head = QFrame()
        head.setObjectName("strip")
        head.setFixedHeight(round(self.fontMetrics().height() * 3))
        row = fill(QHBoxLayout(head), [tools, status])
        row.setContentsMargins(4, 0, 14, 1)
        row.setStretch(0, 1)
        fill(QVBoxLayout(self), [head, self.board])

    def _refresh(self) -> None:
        what_if = self._what_if
        self._enable()
        if what_if.active:
            self.board.refresh()
            self.baseline.clear()
            self.baseline.addItems(what_if.names)
            self.baseline.setCurrentText(what_if.baseline)
            self._when_alone.setVisible(len(what_if.names) == 1)
            for each in (*self._when_several, self.ghosts):
                each.setVisible(len(what_if.names) > 1)

    def _enable(self) -> None:
        plan = self._what_if.plan
        is_free = bool(plan.name) and not plan.locked
        for each in (self.new, self.rename, self.board):
            each.setEnabled(is_free)
        self.delete.setEnabled(is_free and len(self._what_if.names) > 1)

    def _follow_ghosts(self) -> None:
        self._what_if.show_ghosts(self.ghosts.isChecked())

    def _switch(self, name: str) -> None:
        self.leaving.emit()
        self._what_if.switch(name)

    def _delete(self) -> None:
        self.leaving.emit()
        self._what_if.remove()

    def _add(self) -> None:
        what_if, result = self._what_if, self._run.result
        solver = result.solver if result and result.solved and len(what_if.names) == 1 else ""

        def add(answers: Mapping[str, str]) -> None:
            choice = answers.get(_SCHEDULE.name, "").strip().casefold() or _KEEP
            if choice not in _SCHEDULE.choices:
                raise InputError(f'Schedule: choose "{_KEEP}" or "{_AFRESH}".')
            what_if.add(answers[_NAME.name], afresh=choice == _AFRESH, solved_by=solver)

        fields = [(_NAME, fresh_name(what_if.names))]
        fields += [(_SCHEDULE, _KEEP)] * (what_if.plan.last_read.schedule is not None)
        self._ask(f"New scenario, as a copy of {what_if.current}", fields, add)

    def _rename(self) -> None:
        fields = [(_NAME, self._what_if.current)]
        self._ask("Rename the scenario", fields, lambda given: self._what_if.rename(given["name"]))

    def _ask(
        self,
        title: str,
        fields: Sequence[tuple[Column, str]],
        carry_out: Callable[[Mapping[str, str]], None],
    ) -> None:
        """Until the answers do, or the planner gives up."""
        self.leaving.emit()
        fault = ""
        while True:
            form = Form(self.window(), title, fields, fault)
            form.editors[_NAME.name].selectAll()
            if (answers := form.answers()) is None:
                return
            try:
                carry_out(answers)
                return
            except InputError as error:
                fields, fault = [(column, answers[column.name]) for column, _ in fields], str(error)
