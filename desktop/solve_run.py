"""A solve as the window sees it: live on the chart, and then one step of the history."""

import time
from collections.abc import Hashable

from PySide6.QtCore import QObject, QTimer, Signal

from ganttry.engine import Change, Proposal, Result, Solving, Study
from ganttry.engine.charts import Bar, Gantt, Look

from .open_plan import OpenPlan

_POLL_MS = 100
_REST_PER_REDRAW = 4
"""A large plan is redrawn less often, so that the window and the solver keep their time."""


class SolveRun(QObject):
    """`result` is that of the solve under way or, after it, of the last one."""

    progressed = Signal()
    finished = Signal()

    def __init__(self, plan: OpenPlan, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.result: Result | None = None
        self.time_limit = 0.0
        self._plan = plan
        self._solving: Solving | None = None
        self._title = ""
        self._proposal = Proposal()
        self._base = self._seen = plan.study
        self._next_redraw = 0.0
        self._timer = QTimer(self, interval=_POLL_MS)
        self._timer.timeout.connect(self._poll)
        plan.opened.connect(self.abandon)

    @property
    def running(self) -> bool:
        return self._solving is not None

    @property
    def current(self) -> bool:
        """Whether `result` is about the study on show."""
        return self.running or (self.result is not None and self._plan.last_read is self._base)

    def start(
        self, solver: str, time_limit: float, title: str = "Solve", proposal: Proposal | None = None
    ) -> None:
        """Solve the plan, or the variant that a proposal asks for. Raises InputError."""
        proposal = proposal or Proposal()
        study = self._plan.study
        self._seen = proposal.to_solve or study
        self._solving = Solving(self._seen, solver, time_limit=time_limit)
        self._base = study.accept(proposal)
        self._title, self._proposal, self.time_limit = title, proposal, time_limit
        self.result = self._solving.result
        self._plan.show_trial(self._base)
        self._timer.start()
        self.progressed.emit()

    def stop(self) -> None:
        """End within a second, and keep the best so far."""
        if self._solving:
            self._solving.stop()

    def abandon(self) -> None:
        """End, and keep nothing."""
        if self._solving:
            self._solving.stop()
            self._solving.wait()
        self._timer.stop()
        self._solving = self.result = None
        self._plan.show_trial(None)
        self.progressed.emit()

    def _poll(self) -> None:
        assert self._solving is not None
        finished = self._solving.finished
        self.result = result = self._solving.result
        if result.study is not self._seen and (finished or time.monotonic() > self._next_redraw):
            self._show(result.study)
        if finished:
            self._finish(result)
        else:
            self.progressed.emit()

    def _show(self, study: Study) -> None:
        began = time.monotonic()
        self._seen = study
        is_variant = self._proposal.to_solve is not None
        self._plan.show_trial(self._base.with_schedule(study.schedule) if is_variant else study)
        self._next_redraw = began + (time.monotonic() - began) * (1 + _REST_PER_REDRAW)

    def _finish(self, result: Result) -> None:
        self._timer.stop()
        self._solving = None
        if self._proposal.to_solve and not result.solved:
            self._plan.show_trial(None)
        before, self._base = self._base, self._plan.study
        changes = _moves(before, self._base) if self._proposal.to_solve else ()
        self._plan.keep_trial(self._title, changes=changes)
        self.progressed.emit()
        self.finished.emit()


def _moves(before: Study, after: Study) -> list[Change]:
    """What a solve has moved, as far as the first chart shows."""
    views = after.desk.views()[:1] if before.schedule is not None else ()
    old, new = ([study.desk.chart(view) for view in views] for study in (before, after))
    if not (views and isinstance(old[0], Gantt) and isinstance(new[0], Gantt)):
        return []
    was = _first_bars(old[0])
    return [
        Change(item, f"{item}: now on {bar.row}, at {new[0].clock.show(bar.start)}")
        for item, bar in _first_bars(new[0]).items()
        if item not in was or (was[item].row, was[item].start) != (bar.row, bar.start)
    ]


def _first_bars(chart: Gantt) -> dict[Hashable, Bar]:
    latest_first = sorted(chart.bars, key=lambda bar: -bar.start)
    return {bar.item: bar for bar in latest_first if bar.look is not Look.SETUP}
