"""What the keyboard does on a Gantt chart or a grid."""

import numpy as np
from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import (
    QContextMenuEvent,
    QKeyEvent,
)

from ganttry.engine.charts import Bar, Look

from .dragger import Dragger
from .layout import BESIDE_WORK
from .rows import RowsView

_CTRL = Qt.KeyboardModifier.ControlModifier
_SHIFT = Qt.KeyboardModifier.ShiftModifier
_ARROWS: dict[int, tuple[int, int]] = {
    Qt.Key.Key_Left: (-1, 0),
    Qt.Key.Key_Right: (1, 0),
    Qt.Key.Key_Up: (0, -1),
    Qt.Key.Key_Down: (0, 1),
}


class Keys(QObject):
    def __init__(self, view: RowsView, dragger: Dragger) -> None:
        super().__init__(view)
        self._view, self._canvas, self._dragger = view, view.canvas, dragger
        self._bar: Bar | None = None

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QContextMenuEvent):
            middle = self._canvas.mapToGlobal(self._canvas.rect().center())
            self._view.menu_asked.emit(self._view.focus(), middle)
            return True
        if not isinstance(event, QKeyEvent) or event.type() != QEvent.Type.KeyPress:
            return False
        if event.key() in _ARROWS:
            self._arrow(*_ARROWS[event.key()], event.modifiers())
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            (self._dragger.drop if self._dragger.move else self._view.confirmed.emit)()
        elif event.key() == Qt.Key.Key_Space and (bar := self._current()) and bar.batch:
            self._view.open_or_close(bar.row)
        elif event.key() != Qt.Key.Key_Escape:
            return False
        elif self._canvas.held:
            self._dragger.cancel()
        else:
            self._view.picked.emit([])
        return True

    def _arrow(self, right: int, down: int, keys: Qt.KeyboardModifier) -> None:
        bar, layout = self._current(), self._canvas.placed
        if bar and keys & _CTRL and not self._dragger.move:
            self._dragger.take(bar, whole_group=bool(keys & _SHIFT))
        if move := self._dragger.move:
            if right:
                move.step_in_time(self._canvas.frame, right)
            move.step_in_rows(down)
            self._view.bring_in(move.start, move.start + 1, layout.tops[layout.row_index[move.row]])
            self._dragger.moved()
        elif not keys & _CTRL and (at := self._neighbour(bar, right, down)) is not None:
            self._bar = found = layout.bars[at]
            kept = self._canvas.emphasis.selected if keys & _SHIFT else ()
            items = layout.items_of(found)
            self._view.picked.emit([*(item for item in kept if item not in items), *items])
            self._view.bring_in(found.start, found.end, layout.lane[at])

    def _current(self) -> Bar | None:
        """The bar of the selected item that the arrows start from."""
        layout, selected = self._canvas.placed, self._canvas.emphasis.selected
        bars = [layout.bars[at] for at in layout.work_of(selected[-1])] if selected else []
        return self._bar if self._bar in bars else next(iter(bars), None)

    def _neighbour(self, bar: Bar | None, right: int, down: int) -> int | None:
        layout = self._canvas.placed
        if bar is None:
            return next(iter(layout.visible(self._canvas.frame).tolist()), None)
        rows, times = layout.row - layout.row_index[bar.row], layout.start - bar.start
        ahead = rows * down > 0 if down else (rows == 0) & (times * right > 0)
        ahead &= ~layout.has_look(Look.PAUSE, *BESIDE_WORK)
        ahead[layout.by_item[bar.item]] = False
        found = np.flatnonzero(ahead)
        order = np.lexsort((np.abs(times[found]), np.abs(rows[found])))
        return int(found[order[0]]) if len(found) else None
