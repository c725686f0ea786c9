"""The scenarios of the open plan: a study of each, the baseline, and the steps that change them."""

from collections.abc import Callable
from contextlib import suppress

from PySide6.QtCore import QObject, Signal

from ganttry.engine import Study, _scenarios
from ganttry.engine._progress import Cancelled
from ganttry.engine._study import scenarios_in, with_scenarios_of
from ganttry.engine.charts import Gantt, Grid
from ganttry.engine.tables import Document

from ..wording.comparison import Compared, Move, Studies, compared, moves
from .open_plan import OpenPlan


class WhatIf(QObject):
    """Only while it is `active` are the other scenarios read. Each change is one step to undo."""

    viewed = Signal()
    """The same plan is to be compared in another way. `changed` follows."""
    changed = Signal()

    def __init__(self, plan: OpenPlan, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.plan, self.active, self.shows_ghosts = plan, False, True
        self._reader = Studies()
        self._charts: dict[tuple[Study, str], Gantt | Grid | None] = {}
        plan.needs.append(lambda: self._prepare)
        plan.opened.connect(self._rewind)
        plan.changed.connect(self.changed)
        self.viewed.connect(self.changed)

    @property
    def names(self) -> list[str]:
        return scenarios_in(self.plan.last_read).names

    @property
    def current(self) -> str:
        return scenarios_in(self.plan.last_read).current

    @property
    def baseline(self) -> str:
        return self._baseline_of(self.plan.last_read)

    @property
    def studies(self) -> dict[str, Study]:
        return self.plan.prepared.of(self.plan.last_read, self._read)

    @property
    def figures(self) -> dict[str, list[Compared]]:
        """Of each scenario, against the baseline's."""
        return self.plan.prepared.of(self.plan.last_read, self._figures, self.baseline)

    @property
    def moves(self) -> list[Move]:
        return self.plan.prepared.of(self.plan.last_read, self._moves, self.baseline)

    def solver(self, name: str) -> str:
        return next(s.solver for s in scenarios_in(self.plan.last_read).each if s.name == name)

    def ghosts(self, view: str, study: Study | None = None) -> Gantt | Grid | None:
        """The baseline's chart, while another scenario is being compared with it."""
        study = study or self.plan.last_read
        name = self._baseline_of(study)
        if not (self.active and self.shows_ghosts) or name == scenarios_in(study).current:
            return None
        baseline, charts = self.plan.prepared.of(study, self._read)[name], self._charts
        if (baseline, view) not in charts:
            has_view = baseline.schedule is not None and view in baseline.desk.views()
            chart = baseline.desk.chart(view) if has_view else None
            charts = {key: kept for key, kept in charts.items() if key[0] is baseline}
            charts[baseline, view] = chart if isinstance(chart, Gantt | Grid) else None
            self._charts = charts
        return charts[baseline, view]

    def activate(self, active: bool) -> None:
        self._view(active, self.shows_ghosts)

    def show_ghosts(self, shown: bool) -> None:
        self._view(self.active, shown)

    def choose_baseline(self, name: str) -> None:
        def chosen(study: Study) -> Study:
            return with_scenarios_of(study, _scenarios.with_baseline(study.document, name))

        if name != self.baseline:
            self._step("Choose the baseline", chosen)

    def add(self, name: str, *, afresh: bool = False, solved_by: str = "") -> None:
        """`afresh` leaves the schedule behind. Raises InputError, as `rename` and `remove` do."""

        def copied(study: Study) -> Study:
            document = _scenarios.added(study.document, name, solved_by)
            copy = with_scenarios_of(study, document)
            results = (spec.name for spec in study.kind.tables if spec.result)
            return copy.with_document(document.without(*results)) if afresh else copy

        words = f"{' '.join(name.split())} is a copy of {self.current}."
        advice = "Change its tables or its solver, and solve it."
        self._step("New scenario", copied, f"{words} {advice}")

    def switch(self, name: str) -> None:
        if name != self.current:
            self._go(f"Switch to {name}", lambda document: _scenarios.switched(document, name))

    def rename(self, name: str) -> None:
        def renamed(study: Study) -> Study:
            return with_scenarios_of(study, _scenarios.renamed(study.document, name))

        self._step("Rename scenario", renamed)

    def remove(self) -> None:
        words = f"{self.current} is deleted. Undo brings it back."
        self._go("Delete scenario", _scenarios.removed, words)

    def _go(self, title: str, change: Callable[[Document], Document], summary: str = "") -> None:
        def other(study: Study) -> Study:
            document = change(study.document)
            found = self.plan.prepared.of(study, self._read)[_scenarios.current(document).name]
            return with_scenarios_of(found, document)

        self._step(title, other, summary)

    def _step(self, title: str, change: Callable[[Study], Study], summary: str = "") -> None:
        before, prepare = self.plan.snapshot(), self.plan.preparer()
        with suppress(Cancelled):
            after = self.plan.wait(f"{title}…", lambda: prepare(change(before())))
            self.plan.commit(title, after, summary)

    def _view(self, active: bool, shows_ghosts: bool) -> None:
        before = self.active, self.shows_ghosts
        self.active, self.shows_ghosts = active, shows_ghosts
        if not self.plan.get_ready("Comparing the scenarios…"):
            self.active, self.shows_ghosts = before
        self.viewed.emit()

    def _prepare(self, study: Study) -> None:
        if self.active:
            for function in (self._figures, self._moves):
                self.plan.prepared.of(study, function, self._baseline_of(study))

    def _baseline_of(self, study: Study) -> str:
        return scenarios_in(study).compared_with

    def _read(self, study: Study) -> dict[str, Study]:
        return self._reader.of(study)

    def _figures(self, study: Study, baseline: str) -> dict[str, list[Compared]]:
        studies = self.plan.prepared.of(study, self._read)
        return {name: compared(each, studies[baseline]) for name, each in studies.items()}

    def _moves(self, study: Study, baseline: str) -> list[Move]:
        studies = self.plan.prepared.of(study, self._read)
        return moves(studies[scenarios_in(study).current], studies[baseline])

    def _rewind(self) -> None:
        self._reader, self._charts = Studies(), {}
