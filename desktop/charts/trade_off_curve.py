"""The trade-off curve, on which a click loads a schedule."""

from collections.abc import Sequence
from itertools import pairwise

from PySide6.QtCore import QEvent, QPointF, QRectF, QSizeF, Qt
from PySide6.QtGui import (
    QColor,
    QFontMetrics,
    QHelpEvent,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QPen,
)
from PySide6.QtWidgets import QFrame, QToolTip, QVBoxLayout, QWidget

from ..plan.trade_offs import Point, TradeOffs
from ..widgets import theme
from ..widgets.parts import fill, label, tip
from ..widgets.text import scaled
from ..wording.objective import term_name, term_value

_REACH = 24
"""How many pixels a click may miss a point by."""
_STEPS: dict[int, int] = {Qt.Key.Key_Left: -1, Qt.Key.Key_Right: 1}


class CurvePanel(QFrame):
    """It shows itself while there is a curve."""

    def __init__(self, trade_offs: TradeOffs) -> None:
        super().__init__()
        self.setObjectName("strip")
        self.setVisible(False)
        self._trade_offs = trade_offs
        self.plot = CurvePlot(trade_offs)
        self.hint = label(tone="muted", scale=0.9, wrap=True)
        title = label("Trade-off", scale=1.15, bold=True)
        fill(QVBoxLayout(self), [title, self.hint, self.plot], margin=10, gap=3)
        trade_offs.changed.connect(self._refresh)

    def _refresh(self) -> None:
        self.setVisible(bool(self._trade_offs.points))
        can_load = self._trade_offs.can_load
        self.hint.setText("Click a point to load its schedule." if can_load else "Solving…")
        self.plot.update()


class CurvePlot(QWidget):
    def __init__(self, trade_offs: TradeOffs) -> None:
        super().__init__()
        self._trade_offs = trade_offs
        self.setFont(scaled(self.font(), 0.9))
        self.setFixedHeight(13 * self.fontMetrics().height())
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setMouseTracking(True)

    def places(self, points: Sequence[Point] = ()) -> list[QPointF]:
        """Where each of these points, or of the present ones, is in the widget."""
        return self._picture(points or self._trade_offs.points).places()

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent):
            point = self._point_at(QPointF(event.pos()))
            QToolTip.showText(event.globalPos(), tip(str(point or "")), self)
            return True
        return super().event(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        is_live = self._trade_offs.can_load and self._point_at(event.position())
        self.setCursor(Qt.CursorShape.PointingHandCursor if is_live else Qt.CursorShape.ArrowCursor)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton and (at := self._point_at(event.position())):
            self._trade_offs.load(at)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        points, current = self._trade_offs.points, self._trade_offs.current
        if event.key() not in _STEPS:
            super().keyPressEvent(event)
        elif (
            0 <= (at := points.index(current) + _STEPS[event.key()] if current else 0) < len(points)
        ):
            self._trade_offs.load(points[at])

    def paintEvent(self, event: QPaintEvent) -> None:
        if points := self._trade_offs.points:
            with QPainter(self) as painter:
                self._picture(points).paint(painter, self._trade_offs.current)

    def _picture(self, points: Sequence[Point]) -> "CurvePicture":
        return CurvePicture(points, self.size().toSizeF(), self.fontMetrics())

    def _point_at(self, where: QPointF) -> Point | None:
        distances = [(place - where).manhattanLength() for place in self.places()]
        nearest = min(distances, default=_REACH)
        return self._trade_offs.points[distances.index(nearest)] if nearest < _REACH else None


class CurvePicture:
    """Made for one painting, on the screen or on paper."""

    def __init__(self, points: Sequence[Point], size: QSizeF, metrics: QFontMetrics) -> None:
        self._points, self._size, self._metrics = points, size, metrics
        self._labels: list[QRectF] = []

    def places(self) -> list[QPointF]:
        points, line = self._points, self._metrics.height()
        box = self._axes().adjusted(2 * line, 1.6 * line, -2 * line, -line)
        across = _spread([point.limit for point in points], box.left(), box.right())
        up = _spread([point.value for point in points], box.bottom(), box.top())
        return [QPointF(x, y) for x, y in zip(across, up, strict=True)]

    def paint(self, painter: QPainter, current: Point | None) -> None:
        self._paint_axes(painter, self._points[0])
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        self._paint_points(painter, current)

    def _axes(self) -> QRectF:
        line = self._metrics.height()
        return QRectF(QPointF(), self._size).adjusted(line + 4, 2, 0, -2 * line - 6)

    def _paint_axes(self, painter: QPainter, sample: Point) -> None:
        colours, axes, line = theme.current(), self._axes(), self._metrics.height()
        painter.setPen(QColor(colours.neutral))
        painter.drawPolyline([axes.topLeft(), axes.bottomLeft(), axes.bottomRight()])
        painter.setPen(QColor(colours.muted))
        below = QRectF(axes.left(), self._size.height() - line, axes.width(), line)
        painter.drawText(
            below, Qt.AlignmentFlag.AlignCenter, f"{term_name(sample.study, 0)}, at most"
        )
        painter.save()
        painter.rotate(-90)
        beside = QRectF(-axes.bottom(), 0, axes.height(), line)
        painter.drawText(beside, Qt.AlignmentFlag.AlignCenter, term_name(sample.study, 1))
        painter.restore()

    def _paint_points(self, painter: QPainter, current: Point | None) -> None:
        colours, points, places = theme.current(), self._points, self.places()
        floor, line = self._axes().bottom(), self._metrics.height()
        painter.setPen(QPen(QColor(colours.accent), 1.5))
        for before, after in pairwise(places):
            painter.drawLine(before, after)
        for point, at in sorted(zip(points, places, strict=True), key=lambda p: p[0] != current):
            painter.setPen(QPen(QColor(colours.line), 1, Qt.PenStyle.DotLine))
            painter.drawLine(at, QPointF(at.x(), floor))
            painter.setPen(QPen(QColor(colours.accent), 2))
            painter.setBrush(QColor(colours.accent if point == current else colours.base))
            radius = 6 if point == current else 4
            painter.drawEllipse(at, radius, radius)
            painter.setPen(QColor(colours.text))
            self._write(painter, term_value(point.study, 1, point.value), at + QPointF(5, -line))
            painter.setPen(QColor(colours.text if point == current else colours.muted))
            under = QPointF(at.x(), floor + 3 + line / 2)
            self._write(painter, term_value(point.study, 0, point.limit), under)

    def _write(self, painter: QPainter, words: str, centre: QPointF) -> None:
        """A label, left out where it would cover another."""
        box = QRectF(QPointF(), self._metrics.size(0, f" {words} ").toSizeF())
        box.moveCenter(centre)
        box.moveLeft(max(0, min(box.left(), self._size.width() - box.width())))
        if not any(box.intersects(other) for other in self._labels):
            self._labels.append(box)
            painter.drawText(box, Qt.AlignmentFlag.AlignCenter, words)


def _spread(values: Sequence[float], first: float, last: float) -> list[float]:
    """The values on a scale from the least to the greatest, or in its middle if all are equal."""
    low, high = min(values, default=0), max(values, default=0)
    shares = ((value - low) / (high - low) if high > low else 0.5 for value in values)
    return [first + share * (last - first) for share in shares]
