"""What the mouse does on a Gantt chart or a grid."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from typing import Any

from PySide6.QtCore import QEvent, QObject, QPointF, QRectF, Qt, QTimer
from PySide6.QtGui import (
    QContextMenuEvent,
    QHelpEvent,
    QMouseEvent,
    QNativeGestureEvent,
    QWheelEvent,
)
from PySide6.QtWidgets import QApplication, QToolTip

from ganttry.engine import Focus
from ganttry.engine.charts import Bar
from ganttry.engine.words import listed

from ...widgets.parts import tip
from .dragger import Dragger
from .layout import is_in_own_row
from .rows import RowsView

_CTRL = Qt.KeyboardModifier.ControlModifier
_SHIFT = Qt.KeyboardModifier.ShiftModifier
_ALT = Qt.KeyboardModifier.AltModifier


@dataclass
class _Press:
    """Where a button went down, and on what. It is a click until the pointer has `travelled`."""

    point: QPointF
    time: float
    bar: Bar | None
    keys: Qt.KeyboardModifier
    travelled: bool = False


class Pointer(QObject):
    def __init__(self, view: RowsView, dragger: Dragger) -> None:
        super().__init__(view)
        self._view, self._canvas, self._dragger = view, view.canvas, dragger
        self._press: _Press | None = None
        self._point = QPointF()
        self._snap = True
        self._edge = QTimer(self, interval=30)
        self._edge.timeout.connect(self._scroll_at_edge)
        self._handlers: dict[QEvent.Type, Callable[[Any], None]] = {
            QEvent.Type.MouseButtonPress: self._pressed,
            QEvent.Type.MouseMove: self._moved,
            QEvent.Type.MouseButtonRelease: self._released,
            QEvent.Type.MouseButtonDblClick: self._double_clicked,
            QEvent.Type.Leave: self._left,
            QEvent.Type.Wheel: self._wheeled,
            QEvent.Type.NativeGesture: self._pinched,
            QEvent.Type.ToolTip: self._describe,
            QEvent.Type.ContextMenu: self._ask_menu,
        }

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if handler := self._handlers.get(event.type()):
            handler(event)
        return handler is not None

    def _in_plot(self, point: QPointF) -> QPointF:
        corner: QPointF = self._canvas.plot.topLeft()
        return point - corner

    def _bar_at(self, point: QPointF) -> Bar | None:
        at = self._canvas.placed.bar_at(self._canvas.frame, point.x(), point.y())
        return None if at is None or min(point.x(), point.y()) < 0 else self._canvas.placed.bars[at]

    def _pressed(self, event: QMouseEvent) -> None:
        self._canvas.setFocus()
        if self._dragger.is_landing:
            return
        if self._canvas.held:
            self._dragger.cancel()
        if event.button() == Qt.MouseButton.RightButton:
            return
        self._point = point = self._in_plot(event.position())
        self._canvas.point_at(point)
        bar = self._bar_at(point) if event.button() == Qt.MouseButton.LeftButton else None
        self._press = _Press(point, self._canvas.frame.time(point.x()), bar, event.modifiers())
        selected = self._canvas.emphasis.selected
        items = self._canvas.placed.items_of(bar) if bar else []
        if bar and event.modifiers() & _CTRL:
            others = [item for item in selected if item not in items]
            self._view.picked.emit(others if bar.item in selected else [*others, *items])
        elif bar and bar.item not in selected:
            self._view.picked.emit(items)

    def _moved(self, event: QMouseEvent) -> None:
        press, point = self._press, self._in_plot(event.position())
        if press is None:
            self._hover(point)
            return
        if not press.travelled:
            if (point - press.point).manhattanLength() < QApplication.startDragDistance() / 2:
                return
            press.travelled = True
            QToolTip.hideText()
            if press.bar:
                self._dragger.take(press.bar, whole_group=bool(press.keys & _SHIFT))
                self._edge.start()
        step, self._point = self._point - point, point
        self._snap = not event.modifiers() & _ALT
        if press.bar:
            self._carry()
        elif press.keys & (_SHIFT | _CTRL):
            self._canvas.band = QRectF(press.point, point).normalized()
            self._canvas.redraw()
        else:
            self._view.pan(step.x(), step.y())

    def _released(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.RightButton:
            return
        press, self._press = self._press, None
        self._edge.stop()
        if self._dragger.move:
            self._dragger.drop()
        elif self._canvas.band is not None:
            self._select_band(self._canvas.band)
        elif press and not press.travelled and not press.keys & _CTRL:
            self._clicked(press.bar, press.point)

    def _clicked(self, bar: Bar | None, point: QPointF) -> None:
        layout, row = self._canvas.placed, self._canvas.row_at(point.y())
        if row and point.x() < 0 and row.name in layout.openable:
            self._view.open_or_close(row.name)
        else:
            self._view.picked.emit(layout.items_of(bar) if bar else self._named_at(point))

    def _named_at(self, point: QPointF) -> list[Hashable]:
        """A click on the name of a row that is one group's own, such as an order's, selects it."""
        row = self._canvas.row_at(point.y()) if point.x() < 0 else None
        bars = self._canvas.placed.bars if row else ()
        return [bar.item for bar in bars if row and bar.row == row.name and is_in_own_row(bar)]

    def _double_clicked(self, event: QMouseEvent) -> None:
        bar = self._bar_at(self._in_plot(event.position()))
        if bar and len(self._canvas.placed.items_of(bar)) > 1:
            self._view.open_or_close(bar.row)
        elif bar:
            others = [item for item in self._view.desk.related(bar.item) if item != bar.item]
            self._view.picked.emit([*others, bar.item])

    def _hover(self, point: QPointF) -> None:
        bar, view = self._bar_at(point), self._view
        movable = bar and view.draggable and view.desk.targets(view.view, bar.item, bar.row)
        shape = self._canvas.point_at(point)
        self._canvas.viewport().setCursor(shape if movable else Qt.CursorShape.ArrowCursor)

    def _left(self, _event: QEvent) -> None:
        self._canvas.point_at(None)

    def _carry(self) -> None:
        if self._dragger.move and self._press:
            frame, move, point = self._canvas.frame, self._dragger.move, self._point
            move.follow_in_rows(frame.lane(point.y()))
            move.follow_in_time(frame, self._press.time, frame.time(point.x()), snap=self._snap)
            self._dragger.moved()

    def _scroll_at_edge(self) -> None:
        frame, x, y = self._canvas.frame, self._point.x(), self._point.y()
        right, down = min(x, max(x - frame.width, 0)), min(y, max(y - frame.height, 0))
        if self._dragger.move and (right or down):
            self._view.pan(right / 2, down / 2)
            self._carry()

    def _select_band(self, band: QRectF) -> None:
        frame, layout = self._canvas.frame, self._canvas.placed
        times = frame.time(band.left()), frame.time(band.right())
        caught = layout.within(*times, frame.lane(band.top()), frame.lane(band.bottom()))
        self._canvas.band = None
        self._canvas.redraw()
        items = [item for at in caught for item in layout.items_of(layout.bars[at])]
        self._view.picked.emit([*self._canvas.emphasis.selected, *items])

    def _wheeled(self, event: QWheelEvent) -> None:
        turn, point, keys = event.angleDelta(), self._in_plot(event.position()), event.modifiers()
        if keys & _SHIFT or abs(turn.x()) > abs(turn.y()):
            self._view.pan(-(turn.x() or turn.y()))
        elif keys & _CTRL or point.y() < 0 or not self._view.rows_overflow:
            self._view.zoom(1.25 ** (turn.y() / 120), self._canvas.frame.time(max(point.x(), 0)))
        else:
            self._view.pan(0, -turn.y() / 2)
        self._carry()

    def _pinched(self, event: QNativeGestureEvent) -> None:
        if event.gestureType() == Qt.NativeGestureType.ZoomNativeGesture:
            about = self._canvas.frame.time(self._in_plot(event.position()).x())
            self._view.zoom(1 + event.value(), about)

    def _describe(self, event: QHelpEvent) -> None:
        words = "" if self._canvas.held else self._words_at(self._in_plot(QPointF(event.pos())))
        QToolTip.showText(event.globalPos(), words, self._canvas)

    def _words_at(self, point: QPointF) -> str:
        """About a bar or, in the margins, what may have been cut short there."""
        if remark := self._canvas.remark_at(point):
            return tip(remark)
        if bar := self._bar_at(point):
            if len(items := self._canvas.placed.items_of(bar)) > 1:
                members = [("Holds", listed(sorted(map(str, items))))]
                title = f"{bar.batch}\nDouble-click to open it"
                return tip(title, [*self._canvas.whereabouts(bar), *members])
            if facts := self._view.desk.describe(bar.item):
                return tip(str(bar.item), facts)
            return tip(bar.label.strip() or bar.row, self._canvas.whereabouts(bar))
        row, time = self._canvas.row_at(point.y()), self._canvas.time_at(point.x())
        if row and point.x() < 0:
            return tip(f"{row.name}\n{row.note}".strip())
        return tip(self._canvas.when(time)) if time is not None and point.y() < 0 else ""

    def _ask_menu(self, event: QContextMenuEvent) -> None:
        if self._press:  # that right click has cancelled a drag
            return
        point = self._in_plot(QPointF(event.pos()))
        bar, row = self._bar_at(point), self._canvas.row_at(point.y())
        items: Sequence[Hashable] = self._canvas.emphasis.selected
        if bar is None or bar.item not in items:
            items = self._canvas.placed.items_of(bar) if bar else []
            self._view.picked.emit(items)
        name, time = row.name if row else None, self._canvas.time_at(point.x())
        self._view.menu_asked.emit(
            Focus(self._view.view, tuple(items), name, time), event.globalPos()
        )
