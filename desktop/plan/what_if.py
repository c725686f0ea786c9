"""The scenarios of the open plan: a study of each, the baseline, and the steps that change them."""

from dataclasses import replace

from PySide6.QtCore import QObject, Signal

from ganttry.engine import Study, _scenarios
from ganttry.engine.charts import Gantt, Grid
from ganttry.engine.tables import Document

from ..wording.comparison import Studies
from .open_plan import OpenPlan


class WhatIf(QObject):
    """Only while it is `active` are the other scenarios read. Each change is one step to undo."""

    viewed = Signal()
    """The same plan is to be compared in another way. `changed` follows."""
    changed = Signal()

    def __init__(self, plan: OpenPlan, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.plan, self.active, self.shows_ghosts = plan, False, True
        self._reader, self._chosen = Studies(), ""
        self._studies: tuple[Study, dict[str, Study]] | None = None
        self._ghosts: dict[tuple[Study, str], Gantt | Grid | None] = {}
        plan.opened.connect(self._rewind)
        plan.changed.connect(self.changed)
        self.viewed.connect(self.changed)

    @property
    def names(self) -> list[str]:
        return _scenarios.scenarios_of(self.plan.last_read._tables).names

    @property
    def current(self) -> str:
        return _scenarios.scenarios_of(self.plan.last_read._tables).current

    @property
    def baseline(self) -> str:
        return self._chosen if self._chosen in self.names else self.names[0]

    @property
    def studies(self) -> dict[str, Study]:
        study = self.plan.last_read
        if self._studies is None or self._studies[0] is not study:
            self._studies = study, self._reader.of(study)
        return self._studies[1]

    def solver(self, name: str) -> str:
        return _scenarios.named(self.plan.last_read._tables, name).solver

    def ghosts(self, view: str) -> Gantt | Grid | None:
        """The baseline's chart, while another scenario is being compared with it."""
        if not (self.active and self.shows_ghosts) or self.baseline == self.current:
            return None
        key = (study := self.studies[self.baseline], view)
        if key not in self._ghosts:
            has_view = study.schedule is not None and view in study.desk.views()
            chart = study.desk.chart(view) if has_view else None
            self._ghosts = {k: kept for k, kept in self._ghosts.items() if k[0] is study}
            self._ghosts[key] = chart if isinstance(chart, Gantt | Grid) else None
        return self._ghosts[key]

    def activate(self, active: bool) -> None:
        self.active = active
        self.viewed.emit()

    def show_ghosts(self, shown: bool) -> None:
        self.shows_ghosts = shown
        self.viewed.emit()

    def choose_baseline(self, name: str) -> None:
        self._chosen = name
        self.viewed.emit()

    def add(self, name: str, *, afresh: bool = False, solved_by: str = "") -> None:
        """`afresh` leaves the schedule behind. Raises InputError, as `rename` and `remove` do."""
        study = self.plan.study
        document = replace(study.document, _scenarios=_scenarios.scenarios_of(study.document))
        solver = _scenarios.current(document).solver or solved_by
        document = _scenarios.added(_scenarios.with_solver(document, solver), name)
        copy = study._among(document._scenarios)
        if afresh:
            results = (spec.name for spec in study.kind.tables if spec.result)
            copy = copy.with_document(document.without(*results))
        advice = "Change its tables or its solver, and solve it."
        name = _scenarios.current(document).name
        self.plan.commit("New scenario", copy, f"{name} is a copy of {self.current}. {advice}")

    def switch(self, name: str) -> None:
        if name != self.current:
            self._go(f"Switch to {name}", _scenarios.switched(self.plan.study.document, name))

    def rename(self, name: str) -> None:
        study = self.plan.study
        document = _scenarios.renamed(study.document, name)
        if self._chosen == self.current:
            self._chosen = _scenarios.current(document).name
        self.plan.commit("Rename scenario", study._among(document._scenarios))

    def remove(self) -> None:
        document = _scenarios.removed(self.plan.study.document)
        self._go("Delete scenario", document, f"{self.current} is deleted. Undo brings it back.")

    def _go(self, title: str, document: Document, summary: str = "") -> None:
        study = self.studies[_scenarios.current(document).name]
        self.plan.commit(title, study._among(document._scenarios), summary)

    def _rewind(self) -> None:
        self._reader, self._chosen, self._studies, self._ghosts = Studies(), "", None, {}
