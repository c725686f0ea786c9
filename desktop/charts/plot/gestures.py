"""What the mouse and the keyboard do on a plot."""

from PySide6.QtCore import QEvent, QObject, QPointF, Qt
from PySide6.QtGui import QContextMenuEvent, QHelpEvent, QKeyEvent, QMouseEvent, QWheelEvent
from PySide6.QtWidgets import QApplication, QToolTip

from ganttry.engine import Drag
from ganttry.engine.charts import Marker

from ...widgets.parts import tip
from .panels import PanelsView

_CTRL = Qt.KeyboardModifier.ControlModifier
_SHIFT = Qt.KeyboardModifier.ShiftModifier
_ARROWS: dict[int, int] = {Qt.Key.Key_Left: -1, Qt.Key.Key_Right: 1}
_WHEEL_NOTCH = 120


class Gestures(QObject):
    """Markers move by the plot's step or, with Shift, by 1."""

    def __init__(self, view: PanelsView) -> None:
        super().__init__(view)
        self._view, self._canvas = view, view.canvas
        self._drag: Drag | None = None
        self._pressed: tuple[QPointF, Marker | None] | None = None
        self._grasped = 0.0
        """The position under the pointer when the button went down."""
        self._canvas.installEventFilter(self)
        self._canvas.viewport().installEventFilter(self)

    def release(self) -> None:
        self._drag = self._pressed = self._canvas.held = None

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent):
            return event.type() == QEvent.Type.KeyPress and self._key(event)
        if isinstance(event, QMouseEvent):
            self._mouse(event)
        elif isinstance(event, QWheelEvent):
            self._wheel(event)
        elif isinstance(event, QContextMenuEvent):
            self._view.menu_asked.emit(self._view.focus(), event.globalPos())
        elif isinstance(event, QHelpEvent):
            marker = self._canvas.marker_at(QPointF(event.pos()))
            words = tip(str(marker.item), self._view.desk.describe(marker.item)) if marker else ""
            QToolTip.showText(event.globalPos(), words, self._canvas)
        else:
            return False
        return True

    def _mouse(self, event: QMouseEvent) -> None:
        if event.type() == QEvent.Type.MouseMove:
            self._move(event)
        elif event.type() != QEvent.Type.MouseButtonRelease:
            self._press(event)
        elif event.button() == Qt.MouseButton.LeftButton:
            self._pressed = None
            self._drop()

    def _press(self, event: QMouseEvent) -> None:
        if self._canvas.held:
            self._cancel()
        self._canvas.setFocus()
        marker, selected = self._canvas.marker_at(event.position()), self._canvas.emphasis.selected
        if event.button() != Qt.MouseButton.LeftButton:
            if marker and marker.item not in selected:
                self._view.picked.emit([marker.item])
            return
        items = [marker.item] if marker else []
        if event.modifiers() & _CTRL:
            items = [item for item in (*selected, *items) if (item in selected) != (item in items)]
        self._view.picked.emit(items)
        self._pressed = event.position(), marker
        self._grasped = self._canvas.position_at(event.position().x())

    def _move(self, event: QMouseEvent) -> None:
        if not self._pressed:
            over = self._canvas.marker_at(event.position())
            shapes = Qt.CursorShape
            shape = shapes.SizeHorCursor if over and self._can_move(over) else shapes.ArrowCursor
            self._canvas.viewport().setCursor(shape)
            return
        origin, marker = self._pressed
        shift = self._canvas.position_at(event.position().x()) - self._grasped
        is_far = abs(event.position().x() - origin.x()) >= QApplication.startDragDistance() / 2
        if marker is None:
            begin, end = self._canvas.span
            self._view.show_span(begin - shift, end - begin)
        elif self._drag or (is_far and self._can_move(marker)):
            self._carry(marker, marker.position + shift, self._step(event.modifiers()))
        elif is_far and self._view.draggable:
            self._view.refuse(marker.item, marker.group, "is pinned" * marker.pinned)

    def _wheel(self, event: QWheelEvent) -> None:
        notches = (event.angleDelta().y() or event.angleDelta().x()) / _WHEEL_NOTCH
        begin, end = self._canvas.span
        if event.modifiers() & _CTRL:
            self._view.zoom(1.25**notches, self._canvas.position_at(event.position().x()))
        else:
            self._view.show_span(begin - notches * (end - begin) / 10, end - begin)

    def _key(self, event: QKeyEvent) -> bool:
        if event.key() in _ARROWS:
            self._arrow(_ARROWS[event.key()], event.modifiers())
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            (self._drop if self._drag else self._view.confirmed.emit)()
        elif event.key() != Qt.Key.Key_Escape:
            return False
        elif self._canvas.held:
            self._cancel()
        else:
            self._view.picked.emit([])
        return True

    def _arrow(self, right: int, keys: Qt.KeyboardModifier) -> None:
        markers, selected = self._view.markers(), self._canvas.emphasis.selected
        marker = markers.get(selected[-1]) if selected else None
        if marker and (self._drag or (keys & _CTRL and self._can_move(marker))):
            position, step = self._drag.start if self._drag else marker.position, self._step(keys)
            self._view.bring_in(position + right * step)
            self._carry(marker, position + right * step, step)
        elif markers and not keys & _CTRL:
            items = list(markers)
            item = items[(items.index(marker.item) + right) % len(items) if marker else 0]
            self._view.picked.emit([item])
            self._view.reveal([item])

    def _step(self, keys: Qt.KeyboardModifier) -> int:
        return 1 if keys & _SHIFT else self._view.plot.step

    def _can_move(self, marker: Marker) -> bool:
        view = self._view
        return view.draggable and bool(view.desk.targets(view.view, marker.item, marker.group))

    def _carry(self, marker: Marker, position: float, step: int) -> None:
        start = min(max(round(position / step) * step, 0), self._view.plot.length)
        drag = Drag(self._view.view, marker.item, start, marker.group, marker.group)
        if drag != self._drag:
            self._drag, self._canvas.held = drag, (marker.item, start)
            self._canvas.lay_out()
            self._view.dragged.emit(drag)

    def _drop(self) -> None:
        """The marker stays where it was put until the drag is ended."""
        drag, self._drag = self._drag, None
        if drag:
            self._view.dropped.emit(drag)

    def _cancel(self) -> None:
        self._view.cancelled.emit()
        self._view.end_drag()
