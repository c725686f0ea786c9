"""Painting what stands out: the selection, conflicts, waits, marks and a drag's ghosts."""

from collections.abc import Collection, Hashable, Sequence
from functools import partial
from itertools import pairwise

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPainterPath, QPen, QPolygonF

from ganttry.engine import Proposal
from ganttry.engine._chart_extras import extras
from ganttry.engine.charts import Look

from ...widgets import theme
from ..base import Emphasis
from ..verdict import ink_of, lines_of
from .bars import Writer, draw_boxes, paint_bars, row_box
from .layout import Frame, Layout
from .move import Move

_CALLOUT_WIDTH = 380
_MOST_DOTTED = 1500


class Overlays:
    """Made for one painting of one frame."""

    def __init__(
        self, painter: QPainter, layout: Layout, frame: Frame, write: Writer | None = None
    ) -> None:
        self._painter, self._layout, self._frame = painter, layout, frame
        self._paint_bars = partial(paint_bars, painter, write=write)
        self._colours = theme.current()
        self._tags: list[QRectF] = []

    def targets(self, move: Move) -> None:
        layout, frame = self._layout, self._frame
        for row in layout.visible_rows(frame):
            if (name := layout.chart.rows[row].name) in move.targets:
                light = theme.colour(self._colours.good, 0.2 if name == move.row else 0.1)
                self._painter.fillRect(row_box(layout, frame, row), light)

    def bars(self, emphasis: Emphasis) -> None:
        """The bars in view: faded if they are beside the point, and outlined if they are it."""
        colours, layout, frame = self._colours, self._layout, self._frame
        seen = layout.visible(frame)
        lit = layout.mask_of(emphasis.selected, emphasis.route, emphasis.critical)
        lit |= layout.mask_of(emphasis.linked, emphasis.related)
        if lit.any():
            causes = [cause for wait in emphasis.waits for cause in (wait.item, *wait.causes)]
            lit |= layout.mask(causes) | layout.mask_of(emphasis.changed, emphasis.conflicts)
        else:
            lit = ~layout.filtered_out | layout.mask_of(emphasis.changed, emphasis.conflicts)
        for bars, faded in ((seen[~lit[seen]], True), (seen[lit[seen]], False)):
            self._paint_bars(layout, frame, bars, coloured=emphasis.coloured, faded=faded)
        self._links(emphasis.critical, colours.warning)
        self._links(emphasis.route, colours.muted)
        for items, ink, width, wash in (
            (emphasis.route, colours.muted, 1, 0.0),
            (emphasis.linked, colours.text, 1, 0.0),
            (emphasis.critical, colours.warning, 2, 0.0),
            (emphasis.changed, colours.accent, 2, 0.0),
            (emphasis.selected, colours.text, 2, 0.0),
            (emphasis.conflicts, colours.danger, 2, 0.6),
        ):
            if items:
                bars = seen[layout.mask_of(items)[seen]]
                boxes = layout.boxes(frame, bars[~layout.has_look(Look.PAUSE)[bars]])
                brush = theme.colour(theme.blend(ink, "white", 0.4), wash) if wash else None
                draw_boxes(self._painter, boxes, brush, pen_of(ink, width))

    def compared(self, baseline: Layout | None, emphasis: Emphasis) -> None:
        """The bars over the baseline's ghosts, of which at least a line below shows."""
        if baseline is None:
            self.bars(emphasis)
            return
        painter, colours, seen = self._painter, self._colours, baseline.visible(self._frame)
        boxes = baseline.boxes(self._frame, seen)
        outline = (
            pen_of(colours.muted, 1, Qt.PenStyle.DotLine) if len(seen) < _MOST_DOTTED else None
        )
        draw_boxes(painter, boxes, theme.colour(colours.neutral, 0.2 if outline else 0.5), outline)
        self.bars(emphasis)
        lines = boxes.copy()
        lines[:, 1], lines[:, 3] = boxes[:, 1] + boxes[:, 3] + 1, 2
        draw_boxes(painter, lines, theme.colour(colours.muted, 0.8))
        lit = baseline.mask([*emphasis.selected, *emphasis.route])[seen]
        dashes = pen_of(colours.text, 1, Qt.PenStyle.DashLine)
        draw_boxes(painter, boxes[lit], theme.colour(colours.muted, 0.35), dashes)

    def waits(self, emphasis: Emphasis) -> None:
        """Each stretch of waiting as a bracket in the lane of the bar that waited."""
        layout, frame, ink = self._layout, self._frame, self._colours.warning
        lengths = []
        for wait in emphasis.waits:
            if not (wait.spans and (bars := layout.work_of(wait.item))):
                continue
            begins, ends = np.array(wait.spans).T
            covering = (b for b in bars if layout.start[b] <= begins[0] < layout.end[b])
            boxes = frame.boxes(begins, ends, layout.lane[next(covering, bars[0])])
            for (x, y, width, height), length in zip(boxes, ends - begins, strict=True):
                line = QRectF(x, y + height + 1, width, 3)
                for side in (line.left(), line.right() - 1):
                    self._painter.fillRect(QRectF(side, line.top() - 4, 1, 4), QColor(ink))
                self._painter.fillRect(line, QColor(ink))
                words = layout.chart.clock.show_duration(int(length), days=True)
                if self._painter.fontMetrics().horizontalAdvance(words) < width - 20:
                    lengths.append((words, line.center()))
        for words, centre in lengths:
            self._tag(words, centre, ink)

    def marks(self, selected: Sequence[Hashable]) -> None:
        layout, frame, colours = self._layout, self._frame, self._colours
        groups = {layout.bars[at].group for at in layout.of(selected[-5:])}
        rows = layout.visible_rows(frame)
        if layout.chart.now is not None:
            self._rule(layout.chart.now, "Now", pen_of(colours.accent, 2))
        if (until := extras(layout.chart).frozen_until) > (layout.chart.now or 0):
            self._rule(until, "Frozen until here", pen_of(colours.accent, 1, Qt.PenStyle.DashLine))
        for mark in layout.chart.marks:
            ink = colours.danger if mark.alert else colours.text
            if mark.row is None and mark.group in groups:
                self._rule(mark.time, mark.label, pen_of(ink, 1, Qt.PenStyle.DashLine))
            elif mark.row is not None and (row := layout.row_index.get(mark.row, -1)) in rows:
                self._flag(frame.x(mark.time), row_box(layout, frame, row), ink)

    def ghosts(self, ghosts: Layout, gone: Collection[Hashable], *, coloured: bool) -> None:
        """The bars as a drag would leave them: those that stay are faded, and the others dashed."""
        layout, frame, seen = self._layout, self._frame, self._layout.visible(self._frame)
        leaving = {*ghosts.by_item, *gone} if layout.bands else set()
        stays = ~layout.mask_of(ghosts.by_item, gone)
        for at in (at for at in layout.bands if not stays[at]):
            stays[at] = not leaving.issuperset(layout.items_of(layout.bars[at]))
        staying = seen[stays[seen]]
        self._paint_bars(layout, frame, staying, coloured=coloured, faded=True)
        moved = ghosts.visible(frame)
        self._paint_bars(ghosts, frame, moved, coloured=coloured)
        boxes = ghosts.boxes(frame, moved[~ghosts.has_look(Look.PAUSE)[moved]])
        draw_boxes(self._painter, boxes, None, pen_of(self._colours.text, 1, Qt.PenStyle.DashLine))

    def held(self, move: Move, when: str, proposal: Proposal | None) -> None:
        ink = ink_of(proposal)
        held = self._layout.with_bars([bar for bar in move.bars() if bar.look is not Look.PAUSE])
        boxes = held.boxes(self._frame, held.visible(self._frame))
        draw_boxes(self._painter, boxes, theme.colour(ink, 0.35), pen_of(ink, 3))
        self._callout(move, f"{move.row}, {when}", proposal, ink)

    def band(self, box: QRectF) -> None:
        self._painter.setPen(pen_of(self._colours.accent, 1))
        self._painter.setBrush(theme.colour(self._colours.accent, 0.12))
        self._painter.drawRect(box)

    def _callout(self, move: Move, words: str, proposal: Proposal | None, ink: str) -> None:
        painter = self._painter
        if proposal:
            words = "\n".join([words, *lines_of(proposal)])
        wrap = Qt.TextFlag.TextWordWrap
        box = painter.boundingRect(QRectF(0, 0, _CALLOUT_WIDTH, 0), wrap, words)
        box.moveTo(self._beside(move, box))
        self._plate(box.adjusted(-8, -5, 8, 5), ink)
        painter.setPen(QColor(self._colours.text))
        painter.drawText(box, wrap, words)

    def _beside(self, move: Move, box: QRectF) -> QPointF:
        """Where a callout of this size hides least."""
        frame, layout = self._frame, self._layout
        rows = [layout.row_index[name] for name in move.targets if name in layout.row_index]
        own = layout.row_index[move.row]
        lowest = max(row for row in [own, *rows] if row <= own + 2)  # clear of the rows nearby
        top = row_box(layout, frame, lowest).bottom() + 12
        if top + box.height() + 6 > frame.height:
            top = max(6, row_box(layout, frame, own).top() - box.height() - 12)
        left = max(12, min(frame.x(move.start), frame.width - box.width() - 12))
        return QPointF(round(left), top)

    def _links(self, chain: Sequence[Hashable], ink: str) -> None:
        layout, frame, path = self._layout, self._frame, QPainterPath()
        for before, after in pairwise(filter(None, map(layout.work_of, chain))):
            tail = QPointF(frame.x(layout.end[before[-1]]), frame.y(layout.middle_lane(before[-1])))
            head = QPointF(frame.x(layout.start[after[0]]), frame.y(layout.middle_lane(after[0])))
            if head.x() >= 0 and tail.x() <= frame.width:
                path.moveTo(tail)
                path.lineTo(head)
        self._painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        self._painter.strokePath(path, pen_of(ink, 1))
        self._painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)

    def _rule(self, time: int, words: str, pen: QPen) -> None:
        """Its label is at the foot, where a chart is emptiest."""
        if 0 <= (x := round(self._frame.x(time))) <= self._frame.width:
            self._painter.setPen(pen)
            self._painter.drawLine(x, 0, x, round(self._frame.height))
            self._tag(words, QPointF(x, self._frame.height - 11), pen.color().name())

    def _flag(self, x: float, row: QRectF, ink: str) -> None:
        top = QPointF(round(x), row.top() + 1)
        self._painter.setPen(pen_of(ink, 1))
        self._painter.setBrush(QColor(ink))
        self._painter.drawLine(top, top + QPointF(0, row.height() - 2))
        corners = (QPointF(-3, 0), QPointF(3, 0), QPointF(0, 5))
        self._painter.drawPolygon(QPolygonF([top + corner for corner in corners]))

    def _tag(self, words: str, centre: QPointF, ink: str) -> None:
        """A small label, left out where it would cover another."""
        size = self._painter.fontMetrics().size(0, words)
        box = QRectF(0, 0, size.width() + 10, size.height() + 2)
        box.moveCenter(centre)
        box.moveLeft(round(max(1, min(box.left(), self._frame.width - box.width() - 1))))
        if not any(box.intersects(other) for other in self._tags):
            self._tags.append(box)
            self._plate(box, ink)
            self._painter.drawText(box, Qt.AlignmentFlag.AlignCenter, words)

    def _plate(self, box: QRectF, ink: str) -> None:
        self._painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        self._painter.setPen(pen_of(ink, 1))
        self._painter.setBrush(QColor(self._colours.base))
        self._painter.drawRoundedRect(box, 4, 4)
        self._painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)


def pen_of(ink: str, width: float, style: Qt.PenStyle = Qt.PenStyle.SolidLine) -> QPen:
    return QPen(QColor(ink), width, style, Qt.PenCapStyle.FlatCap, Qt.PenJoinStyle.MiterJoin)
