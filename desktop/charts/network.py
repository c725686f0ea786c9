"""Boxes and arrows in layers from left to right, such as the steps of a route."""

from collections import defaultdict

from PySide6.QtCore import QEvent, QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QPainter, QPainterPath, QPen, QPolygonF
from PySide6.QtWidgets import QFrame, QGraphicsScene, QGraphicsView, QVBoxLayout

from ganttry.engine._pictures import Network, Node

from ..widgets import theme
from ..widgets.parts import fill, label
from ..widgets.toolbars import Toolbar
from .base import ChartView

_PADDING, _GAP, _WIDEST = 9, 18, 200


class NetworkView(ChartView):
    def __init__(self) -> None:
        super().__init__()
        self._network: Network | None = None
        self.title = label(bold=True)
        self.scene = QGraphicsScene(self)
        canvas = QGraphicsView(self.scene)
        canvas.setFrameShape(QFrame.Shape.NoFrame)
        canvas.setRenderHint(QPainter.RenderHint.Antialiasing)
        canvas.setDragMode(QGraphicsView.DragMode.ScrollHandDrag)
        fill(QVBoxLayout(self), [Toolbar(self.title), canvas])

    def present(self, chart: Network) -> None:
        self._network = chart
        self.title.setText(chart.title)
        self.scene.clear()
        boxes = self._arrange(chart)
        for source, target, words in chart.arrows:
            self._draw_arrow(boxes[source], boxes[target], words)
        for node in chart.nodes:
            self._draw_node(node, boxes[node.name])
        self.scene.setSceneRect(self.scene.itemsBoundingRect().adjusted(-12, -6, 12, 6))

    def sizeHint(self) -> QSize:
        return self.scene.sceneRect().size().toSize() + QSize(0, 5 * self.fontMetrics().height())

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange and self._network:
            self.present(self._network)

    def _arrange(self, chart: Network) -> dict[str, QRectF]:
        metrics = self.fontMetrics()
        layers: dict[int, list[Node]] = defaultdict(list)
        for node in chart.nodes:
            layers[node.layer].append(node)
        lines = 1 + max((len(node.details) for node in chart.nodes), default=0)
        height = lines * metrics.height() + 2 * _PADDING
        reach = 30 + max((metrics.horizontalAdvance(a[2]) for a in chart.arrows), default=0)
        boxes, left = {}, 0
        for _, nodes in sorted(layers.items()):
            texts = [text for node in nodes for text in (node.name, *node.details)]
            width = min(_WIDEST, max(map(metrics.horizontalAdvance, texts))) + 3 * _PADDING
            for at, node in enumerate(nodes):
                top = (at - len(nodes) / 2) * (height + _GAP)
                boxes[node.name] = QRectF(left, top, width, height)
            left += width + reach
        return boxes

    def _draw_node(self, node: Node, box: QRectF) -> None:
        colours, metrics = theme.current(), self.fontMetrics()
        outline = QPainterPath()
        outline.addRoundedRect(box, 6, 6)
        self.scene.addPath(outline, QPen(QColor(colours.accent)), QColor(colours.tint))
        for line, words in enumerate((node.name, *node.details)):
            shown = metrics.elidedText(words, Qt.TextElideMode.ElideRight, _WIDEST + 1)
            corner = box.topLeft() + QPointF(_PADDING, _PADDING + line * metrics.height())
            self._write(shown, corner, bold=line == 0)

    def _draw_arrow(self, source: QRectF, target: QRectF, words: str) -> None:
        ink = QColor(theme.current().muted)
        tail = QPointF(source.right(), source.center().y())
        head = QPointF(target.left(), target.center().y())
        bend = QPointF((head.x() - tail.x()) / 2, 0)
        curve = QPainterPath(tail)
        curve.cubicTo(tail + bend, head - bend, head - QPointF(6, 0))
        self.scene.addPath(curve, QPen(ink, 1.3))
        point = QPolygonF([head, head + QPointF(-8, -4), head + QPointF(-8, 4)])
        self.scene.addPolygon(point, QPen(Qt.PenStyle.NoPen), ink)
        size = self.fontMetrics().size(0, words)
        self._write(words, (tail + head) / 2 - QPointF(size.width() / 2, size.height() + 4))

    def _write(self, words: str, corner: QPointF, *, bold: bool = False) -> None:
        font = self.font()
        font.setBold(bold)
        text = self.scene.addSimpleText(words, font)
        text.setBrush(QColor(theme.current().text if bold else theme.current().muted))
        text.setPos(corner)
