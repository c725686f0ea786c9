"""Taking, moving and dropping a bar."""

import numpy as np

from ganttry.engine.charts import Bar, Look

from .move import Move
from .rows import RowsView


class Dragger:
    """Takes, moves and drops a bar, for the mouse and the keyboard alike.

    After a drop the ghost stays on the chart, until the window has its answer.
    """

    def __init__(self, view: RowsView) -> None:
        self._view = view
        self._announced: object = None
        self.move: Move | None = None

    @property
    def is_landing(self) -> bool:
        """Whether a drop awaits its answer, which a hasty click must not cancel."""
        held, proposal = self._view.canvas.held, self._view.canvas.proposal
        return bool(held and not self.move and not (proposal and proposal.refusal))

    def take(self, bar: Bar, *, whole_group: bool) -> None:
        if self.is_landing:
            return
        view = self._view
        view.cancelled.emit()
        if view.draggable and (targets := view.desk.targets(view.view, bar.item, bar.row)):
            layout = view.canvas.placed
            along = view.desk.related(bar.item) if whole_group else view.canvas.emphasis.selected
            done = {layout.bars[at].item for at in np.flatnonzero(layout.has_look(Look.DONE))}
            movable = [item for item in along if item not in done]
            self.move = view.canvas.held = view.canvas.begin_move(
                bar, targets, movable, shift=whole_group
            )
            self._announced = None
        elif not view.draggable:
            view.refused.emit("Nothing can be dragged during a solve. Stop keeps the best so far.")
        else:
            is_done = bar.look is Look.DONE
            view.refuse(bar.item, bar.row, "has happened" if is_done else "is pinned" * bar.pinned)

    def moved(self) -> None:
        if self.move and (drag := self.move.drag(self._view.view)) != self._announced:
            self._announced = drag
            self._view.canvas.redraw()
            self._view.dragged.emit(drag)

    def drop(self) -> None:
        move, self.move = self.move, None
        if move and move.is_home:
            self.cancel()
        elif move:
            self._view.dropped.emit(move.drag(self._view.view))

    def cancel(self) -> None:
        self._view.end_drag()
        self._view.cancelled.emit()

    def release(self) -> None:
        self.move = self._view.canvas.held = None
