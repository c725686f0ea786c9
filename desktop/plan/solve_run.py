"""A solve as the window sees it: live on the chart, and then one step of the history."""

import time
from collections.abc import Mapping, Sequence
from contextlib import suppress

from PySide6.QtCore import QObject, QTimer, Signal

from ganttry.engine import Change, Proposal, Result, Solving, Study, report_progress
from ganttry.engine._progress import Cancelled
from ganttry.engine._study import solved_by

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
        self._is_preparing = False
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
        if not self._plan.catch_up():
            return
        given, before, prepare = proposal or Proposal(), self._plan.study, self._plan.preparer()

        def begin() -> tuple[Study, Study, Solving]:
            study = before if given.to_solve else solved_by(before, solver)
            base, seen = prepare(study.accept(given)), given.to_solve or study
            solving = Solving(seen, solver, time_limit=time_limit, options=options)
            try:
                report_progress()
            except Cancelled:
                solving.stop()
                raise
            return base, seen, solving

        with suppress(Cancelled):
            self._base, self._seen, self._solving = self._plan.wait(f"{title}…", begin, writes=True)
            self._title, self._proposal, self.time_limit = title, given, time_limit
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
        self._plan.background.cancel("trial")
        self._solving = self.result = None
        self._is_preparing = False
        self._plan.show_trial(None)
        self.progressed.emit()

    def _poll(self) -> None:
        assert self._solving is not None
        if Task.awaited:
            return
        finished = self._solving.finished
        self.result = result = self._solving.result
        is_due = result.study is not self._seen and time.monotonic() > self._next_redraw
        if (finished or is_due) and not self._is_preparing:
            # Showing a schedule and keeping it each redraw all views, so they take a turn each.
            self._prepare(result, finished and result.study is self._seen)
        self.progressed.emit()

    def _prepare(self, result: Result, finished: bool) -> None:
        base, prepare, began = self._base, self._plan.preparer(), time.monotonic()
        is_variant, is_new = self._proposal.to_solve is not None, result.study is not self._seen
        shown, self._seen, self._is_preparing = self._plan.study, result.study, True

        def work() -> tuple[Study, Sequence[Change]]:
            found = base.with_schedule(result.study.schedule) if is_variant else result.study
            study = prepare(found if is_new else shown)
            is_rework = finished and is_variant and result.solved and base.schedule is not None
            return study, base.desk.changes_to(study.schedule) if is_rework else ()

        def show(answer: tuple[Study, Sequence[Change]]) -> None:
            self._is_preparing = False
            self._plan.show_trial(answer[0])
            self._next_redraw = began + (time.monotonic() - began) * (1 + _REST_PER_REDRAW)
            if finished:
                self._finish(result, answer[1])

        def fail(error: Exception) -> None:
            self.abandon()
            self._plan.background.failed.emit(error)

        self._plan.background.submit("trial", work, show, fail)

    def _finish(self, result: Result, changes: Sequence[Change]) -> None:
        self._timer.stop()
        self._solving = None
        if self._proposal.to_solve and not result.solved:
            self._plan.show_trial(None)
        self._base = self._plan.study
        self._plan.keep_trial(self._title, changes=changes)
        self.progressed.emit()
        self.finished.emit()
