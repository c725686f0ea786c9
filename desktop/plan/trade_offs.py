"""The trade-off curve of the last solve that drew one, for as long as its plan stands."""

from collections.abc import Sequence
from typing import NamedTuple

from PySide6.QtCore import QObject, Signal

from ganttry.engine import Study, TradeOff

from ..wording.objective import term_name, term_value
from .open_plan import OpenPlan
from .solve_run import SolveRun


class Point(NamedTuple):
    """The second term of the objective while the first is at most `limit`."""

    limit: float
    value: float
    study: Study

    def __str__(self) -> str:
        score = self.study.score or ()
        first, second = (
            f"{term_name(self.study, at)} {term_value(self.study, at, float(score[at]))}"
            for at in (0, 1)
        )
        return f"{first}, {second[0].lower()}{second[1:]}"


def points_of(found: Sequence[TradeOff]) -> list[Point]:
    return [
        Point(limit, float(score[1]), study)
        for limit, study in found
        if len(score := study.score or ()) > 1
    ]


class TradeOffs(QObject):
    changed = Signal()

    def __init__(self, plan: OpenPlan, run: SolveRun, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._plan, self._run = plan, run
        self._found: tuple[TradeOff, ...] = ()
        self._points: list[Point] = []
        self._found_for: object = None
        self._loaded: Point | None = None
        run.progressed.connect(self._follow_run)
        plan.changed.connect(self.changed)
        plan.status_changed.connect(self.changed)

    @property
    def points(self) -> list[Point]:
        """In order of their limits. There are none while the input tables are others."""
        return self._points if self._plan.last_read.plan is self._found_for else []

    @property
    def current(self) -> Point | None:
        """The point whose schedule is on show or, unless it was picked, the first as good."""
        schedule = self._plan.last_read.schedule
        same = [point for point in self.points if point.study.schedule == schedule]
        if self._loaded in same:
            return self._loaded
        scores = [point.study.score for point in same]
        return next((point for point in self.points if point.study.score in scores), None)

    @property
    def can_load(self) -> bool:
        return not self._plan.locked

    def load(self, point: Point) -> None:
        """Put a point's schedule on show, as one step of the history."""
        study, schedule = self._plan.study, point.study.schedule
        if not self.can_load or study.plan is not self._found_for:
            return
        self._loaded = point
        if schedule != study.schedule:
            changes = () if study.schedule is None else study.desk.changes_to(schedule)
            self._plan.commit(
                "Load a trade-off", study.with_schedule(schedule), f"{point}.", changes
            )
        self.changed.emit()

    def _follow_run(self) -> None:
        found = self._run.result.trade_offs if self._run.result else ()
        if found and found is not self._found:
            self._found, self._found_for = found, self._plan.last_read.plan
            self._points = points_of(found)
            self.changed.emit()
