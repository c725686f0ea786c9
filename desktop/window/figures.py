"""The strip of key figures above the chart and the tables."""

from collections.abc import Sequence

from PySide6.QtWidgets import QFrame, QHBoxLayout, QSizePolicy, QVBoxLayout, QWidget

from ganttry.engine import Figure, Study
from ganttry.engine._plugins.missing import MissingKind
from ganttry.engine._study import scenarios_in

from ..plan.open_plan import OpenPlan
from ..widgets.parts import empty, fill, label


class FigureStrip(QFrame):
    def __init__(self, plan: OpenPlan, status: QWidget) -> None:
        super().__init__()
        self.setObjectName("strip")
        self._plan = plan
        tiles = QWidget()
        tiles.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self._tiles = fill(QHBoxLayout(), [], gap=28)
        fill(QHBoxLayout(tiles), [self._tiles, None])
        row = fill(QHBoxLayout(self), [tiles, status], gap=16)
        row.setContentsMargins(14, 2, 14, 3)
        row.setStretch(0, 1)
        self.setFixedHeight(round(self.fontMetrics().height() * 3.4))
        plan.needs.append(lambda: self._prepare)
        plan.changed.connect(self._refresh)

    def _prepare(self, study: Study) -> None:
        self._plan.prepared.of(study, _figures)

    def _refresh(self) -> None:
        study = self._plan.last_read
        figures = self._plan.prepared.of(study, _figures)
        empty(self._tiles)
        is_faulty = study.plan is None
        state = "The tables have faults" if is_faulty else "Not scheduled"
        if isinstance(study.kind, MissingKind):
            state = "Its plugin is missing"
        scenarios = scenarios_in(study)
        named = [Figure("Scenario", scenarios.current)] * (len(scenarios.each) > 1)
        for figure in (*named, *(figures or [Figure(study.kind.title, state, is_faulty)])):
            tile = QWidget()
            value = label(figure.value, tone="danger" if figure.alert else "", scale=1.3, bold=True)
            fill(
                QVBoxLayout(tile), [None, label(figure.label, tone="muted", scale=0.9), value, None]
            )
            self._tiles.addWidget(tile)


def _figures(study: Study) -> Sequence[Figure]:
    return () if study.schedule is None else study.desk.figures() or _measures(study)


def _measures(study: Study) -> list[Figure]:
    """For a kind whose desk has no figures of its own."""
    measures = study.verdict.measures if study.verdict else {}
    return [
        Figure(name.capitalize(), study.kind.show_measure(study.plan, name, value))
        for name, value in measures.items()
    ]
