"""From a drag on a chart to a preview, and from a drop to one step of the history."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import QObject, QTimer, Signal

from ganttry.engine import Desk, Drag, Proposal, Study
from ganttry.engine.charts import Cell

from ..charts.base import ChartView
from ..charts.verdict import harms_in_words
from ..plan.open_plan import OpenPlan
from ..widgets.notice import Notice

_PATIENCE_MS = 400
"""How long the preview of a place just left may stand in for that of the present one."""
_QUIET_MS = 600
"""How long the plan must be left alone before the first drag is prepared for."""


class Dragging(QObject):
    """The desk answers in the background, so a preview may be for a place just left."""

    began = Signal()
    landed = Signal(object, object)
    """The `Drag`, and the `Proposal` that has just been carried out for it."""
    refused = Signal(object, object)
    """A dropped `Proposal` that cannot be, and the offer of the nearest place, if there is one."""

    def __init__(self, plan: OpenPlan, notice: Notice, parent: QObject) -> None:
        super().__init__(parent)
        self.repair = True
        self._plan, self._notice = plan, notice
        self._view: ChartView | None = None
        self._wanted: Drag | None = None
        self._answer: tuple[Drag, Proposal] | None = None
        self._dropped = False
        self._patience = QTimer(self, singleShot=True, interval=_PATIENCE_MS)
        self._patience.timeout.connect(self._admit_waiting)
        plan.edited.connect(self.cancel)
        quiet = QTimer(self, singleShot=True, interval=_QUIET_MS)
        quiet.timeout.connect(self._prepare)
        plan.changed.connect(quiet.start)
        plan.status_changed.connect(quiet.start)

    def watch(self, view: ChartView) -> None:
        view.dragged.connect(partial(self._ask, view, False))
        view.dropped.connect(partial(self._ask, view, True))
        view.cancelled.connect(self.cancel)
        view.refused.connect(partial(self._notice.say, tone="danger"))
        view.confirmed.connect(self._confirm)

    def cancel(self) -> None:
        self._patience.stop()
        self._plan.background.cancel("drag")
        if self._view:
            self._view.end_drag()
            self._notice.clear()
        self._view = self._wanted = self._answer = None

    def _prepare(self) -> None:
        if not self._plan.locked:
            desk = self._plan.last_read.desk
            self._plan.background.submit("preparation", desk.prepare, lambda _: None, lane=desk)

    def _ask(self, view: ChartView, dropped: bool, drag: Drag) -> None:
        if self._plan.is_behind:
            view.end_drag()
            self._notice.say("The last edit is still being read. Drag again in a moment.")
            return
        drag, study = replace(drag, repair=self.repair), self._plan.study
        is_new = drag != self._wanted
        if self._wanted is None:
            self.began.emit()
        self._view, self._wanted, self._dropped = view, drag, dropped
        if self._answer and self._answer[0] == drag:
            self._answered(study, *self._answer)
        elif refusal := _wrong_row(study.desk, drag):
            self._answered(study, drag, Proposal(refusal=refusal))
        elif is_new:
            if not self._patience.isActive():
                self._patience.start()
            done = partial(self._answered, study, drag)
            work = partial(_previewed, study.desk, view, drag)
            self._plan.background.submit("drag", work, done, self._failed, lane=study.desk)

    def _answered(self, study: Study, drag: Drag, proposal: Proposal) -> None:
        wanted = self._wanted
        if not (self._view and wanted and wanted.item == drag.item and study is self._plan.study):
            return
        if drag != wanted and self._answer and self._answer[0] == wanted:
            return
        self._answer = drag, proposal
        self._view.preview(proposal)
        (self._patience.stop if drag == wanted else self._patience.start)()
        if not self._dropped or drag != wanted:
            self._advise(proposal)
        elif not proposal.refusal:
            self._accept(drag, proposal)
        elif proposal.schedule is None:
            self.cancel()
            self.refused.emit(proposal, None)
        else:
            offer = "Take the nearest place", partial(self._accept, drag, proposal)
            self.refused.emit(proposal, offer)

    def _advise(self, proposal: Proposal) -> None:
        if proposal.refusal:
            self._notice.say("It cannot go there. Esc cancels.")
        else:
            words = [*harms_in_words(proposal), "Drop it, or press Enter. Esc cancels."]
            self._notice.say(" ".join(words), "warning" if proposal.harms else "")

    def _admit_waiting(self) -> None:
        if self._view:
            self._view.preview(None)
            self._notice.say("Working out what would move… Esc cancels.")

    def _accept(self, drag: Drag, proposal: Proposal) -> None:
        """The checker has its say in the background too, while the ghosts stay."""
        before, prepare = self._plan.study, self._plan.preparer()

        def commit(after: Study) -> None:
            if self._wanted == drag and before is self._plan.study:
                self.cancel()
                self._plan.commit(f"Move {drag.item}", after, proposal.summary, proposal.changes)
                self._follow_cell(drag, proposal)
                self.landed.emit(drag, proposal)

        self._plan.background.submit(
            "drop", lambda: prepare(before.accept(proposal)), commit, self._failed
        )

    def _follow_cell(self, drag: Drag, proposal: Proposal) -> None:
        """Keep a cell selected that is another item in its new place, as a shift is."""
        cells = [ghost for ghost in proposal.ghosts if isinstance(ghost, Cell)]
        landed = [cell.item for cell in cells if (cell.row, cell.column) == (drag.row, drag.start)]
        if landed and drag.item not in landed:
            self._plan.select(landed[:1])

    def _confirm(self) -> None:
        if self._dropped and self._answer and self._answer[0] == self._wanted:
            self._notice.take_offer()

    def _failed(self, error: Exception) -> None:
        self.cancel()
        self._notice.complain(error)


def _previewed(desk: Desk, view: ChartView, drag: Drag) -> Proposal:
    view.prepare_preview(proposal := desk.drag(drag))
    return proposal


def _wrong_row(desk: Desk, drag: Drag) -> str:
    """Why the row cannot take the item, if it cannot."""
    view, item, row = drag.view, drag.item, drag.row
    if row == drag.from_row or row in (targets := desk.targets(view, item, drag.from_row)):
        return ""
    others = "The rows that can are lit." if set(targets) - {drag.from_row} else "It keeps its row."
    return desk.why_not(view, item, drag.from_row, row) or f"{row} cannot take {item}. {others}"
