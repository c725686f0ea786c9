"""A solve as the window sees it: live on the chart, and then one step of the history."""

import time
from collections.abc import Mapping

from PySide6.QtCore import QObject, QTimer, Signal

from ganttry.engine import Proposal, Result, Solving, Study

from .open_plan import OpenPlan
from .task import Task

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
        self,
        solver: str,
        time_limit: float,
        title: str = "Solve",
        proposal: Proposal | None = None,
        options: Mapping[str, str] | None = None,
    ) -> None:
        """Solve the plan, or the variant that a proposal asks for. Raises InputError."""
        proposal = proposal or Proposal()
        study = self._plan.study if proposal.to_solve else self._plan.study._solved_by(solver)
        self._seen = proposal.to_solve or study
        self._solving = Solving(self._seen, solver, time_limit=time_limit, options=options)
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
        if Task.awaited:
            return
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
        is_rework = self._proposal.to_solve and result.solved and before.schedule is not None
        changes = before.desk.changes_to(self._base.schedule) if is_rework else ()
        self._plan.keep_trial(self._title, changes=changes)
        self.progressed.emit()
        self.finished.emit()
