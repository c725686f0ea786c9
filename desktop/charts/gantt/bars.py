"""Painting rows and bars. All boxes of one colour go to Qt in one call."""

import re
from collections.abc import Callable
from itertools import pairwise

import numpy as np
from pyqtgraph.Qt.internals import PrimitiveArray
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QPainter, QPen, QStaticText

from ganttry.engine._chart_extras import extras
from ganttry.engine.charts import Look

from ...widgets import theme
from ...widgets.text import cached_per_thread, lettered
from .batches import batches_among
from .layout import BESIDE_WORK, LOOKS, Array, Frame, Layout
from .ticks import Ticks

Writer = Callable[[QPainter, Layout, Frame, Array, Array], None]
"""Paints the labels of some bars, given by their indices and their boxes."""
_NARROWEST_LABEL = 12
_THINNEST_BAND = 3
_LATE_SHADE = 4


def draw_boxes(
    painter: QPainter, boxes: Array, brush: QBrush | QColor | None, pen: QPen | None = None
) -> None:
    if len(boxes):
        rectangles = PrimitiveArray(QRectF, 4)
        rectangles.resize(len(boxes))
        rectangles.ndarray()[:] = boxes
        painter.setPen(pen or QPen(Qt.PenStyle.NoPen))
        painter.setBrush(QBrush() if brush is None else brush)
        painter.setRenderHint(QPainter.RenderHint.NonCosmeticBrushPatterns)  # for dense screens
        painter.drawRects(*rectangles.drawargs())


def row_box(layout: Layout, frame: Frame, row: int) -> QRectF:
    top, bottom = (round(frame.y(lane)) for lane in layout.tops[row : row + 2])
    return QRectF(0, top, frame.width, bottom - top)


def off_boxes(layout: Layout, frame: Frame) -> Array:
    rows = layout.visible_rows(frame)
    start, end, row = layout.off.T
    seen = (end > frame.begin) & (start < frame.end) & (row >= rows.start) & (row < rows.stop)
    left, right = (np.rint(np.clip(frame.x(t[seen]), 0, frame.width)) for t in (start, end))
    top, bottom = (np.rint(frame.y(layout.tops[row[seen] + edge])) for edge in (0, 1))
    return np.column_stack((left, top, right - left, bottom - top))


def paint_background(painter: QPainter, layout: Layout, frame: Frame, ticks: Ticks) -> None:
    """Off-time, downtimes, the seams of folds, and the lines between rows and at the ticks."""
    colours, rows = theme.current(), layout.visible_rows(frame)
    draw_boxes(painter, off_boxes(layout, frame), QColor(colours.off))
    for marks, opacity in ((ticks.minor, 0.45), (ticks.headings, 1)):
        lines = np.array([(round(frame.x(tick.time)), 0, 1, frame.height) for tick in marks])
        draw_boxes(painter, lines, theme.colour(colours.line, opacity))
    edges = np.rint(frame.y(layout.tops[rows.start + 1 : rows.stop + 1]))
    lines = np.array([(0, y, frame.width, 1) for y in edges])
    draw_boxes(painter, lines, theme.colour(colours.line, 0.7))
    _paint_downtimes(painter, layout, frame)
    _paint_seams(painter, frame)


def paint_downtime(painter: QPainter, boxes: Array) -> None:
    colours = theme.current()
    draw_boxes(painter, boxes, QColor(theme.blend(colours.danger, colours.base, 0.88)))
    stripes = QColor(theme.blend(colours.danger, colours.base, 0.6))
    draw_boxes(painter, boxes, QBrush(stripes, Qt.BrushStyle.FDiagPattern))


def _paint_downtimes(painter: QPainter, layout: Layout, frame: Frame) -> None:
    rows, colours, metrics = layout.visible_rows(frame), theme.current(), painter.fontMetrics()
    for row, start, end, reason in extras(layout.chart).downtimes:
        if end > frame.begin and start < frame.end and layout.row_index.get(row, -1) in rows:
            box = row_box(layout, frame, layout.row_index[row]).adjusted(0, 1, 0, 0)
            box.setLeft(round(max(frame.x(start), 0)))
            box.setRight(max(round(min(frame.x(end), frame.width)), box.left() + 1))
            paint_downtime(painter, np.array([box.getRect()]))
            words = metrics.elidedText(reason, Qt.TextElideMode.ElideRight, int(box.width()) - 10)
            if len(words) > 3 or (words and words == reason):
                plate = QRectF(box.left() + 3, box.top() + 1, 0, metrics.height())
                plate.setWidth(metrics.horizontalAdvance(words) + 4)
                painter.fillRect(plate, QColor(theme.blend(colours.danger, colours.base, 0.88)))
                painter.setPen(QColor(colours.text))
                painter.drawText(plate, Qt.AlignmentFlag.AlignCenter, words)


def _paint_seams(painter: QPainter, frame: Frame) -> None:
    start, end = frame.fold.stretches.T
    seen = (end > frame.begin) & (start < frame.end)
    left, right = np.rint(frame.x(start[seen])), np.rint(frame.x(end[seen]))
    height = np.full(len(left), frame.height)
    seams = np.column_stack((left, 0 * left, np.maximum(right - left, 1), height))
    draw_boxes(painter, seams, theme.colour(theme.current().neutral, 0.7))


def paint_bars(
    painter: QPainter,
    layout: Layout,
    frame: Frame,
    bars: Array,
    *,
    coloured: bool = True,
    faded: bool = False,
    write: Writer | None = None,
) -> None:
    if not len(bars):
        return
    ink = _faded if faded else QColor
    boxes = layout.boxes(frame, bars)
    shades = layout.shade[bars] if coloured else layout.late[bars] * np.int16(_LATE_SHADE)
    paints = layout.look[bars] * len(theme.BAR_COLOURS) + shades
    order = _uncovered(boxes, layout.lane[bars].astype(int))
    order = order[np.argsort(paints[order], kind="stable")]
    for chosen in np.split(order, np.flatnonzero(np.diff(paints[order])) + 1):
        look, shade = divmod(int(paints[chosen[0]]), len(theme.BAR_COLOURS))
        _paint_alike(painter, boxes[chosen], LOOKS[look], theme.BAR_COLOURS[shade], ink)
    solid = ~layout.has_look(Look.PAUSE, *BESIDE_WORK)[bars]
    if layout.bands and coloured:
        banded = layout.has_look(Look.WORK)[bars]
        _paint_bands(painter, layout, bars[banded], boxes[banded], ink)
    if layout.opened & layout.batch_rows:
        _paint_brackets(painter, layout, frame, bars[solid], ink)
    underlines = boxes[layout.late[bars] & solid]
    weights = np.clip(underlines[:, 3] // 3, 1, 3)
    underlines[:, 1] += underlines[:, 3] - weights
    underlines[:, 3] = weights
    draw_boxes(painter, underlines, ink(theme.current().danger))
    roomy = solid & (boxes[:, 2] >= _NARROWEST_LABEL) & (layout.thickness[bars] == 1)
    painter.setPen(QColor(theme.current().faded_text if faded else theme.BAR_TEXT))
    (write or _paint_labels)(painter, layout, frame, bars[roomy], boxes[roomy])
    _paint_pins(painter, boxes[layout.pinned[bars] & solid])


def _uncovered(boxes: Array, lanes: Array) -> Array:
    """The boxes worth painting: of the slivers on one pixel of a lane, only the last."""
    columns = (boxes[:, 0] - boxes[:, 0].min()).astype(int)
    pixels = (lanes - lanes.min()) * (columns.max() + 1) + columns
    last = np.full(pixels.max() + 1, -1, np.int32)
    np.maximum.at(last, pixels, np.arange(len(boxes), dtype=np.int32))
    return np.flatnonzero((last[pixels] == np.arange(len(boxes))) | (boxes[:, 2] > 1))


def _faded(name: str) -> QColor:
    """Opaque, because see-through boxes take twice as long to paint."""
    return QColor(theme.blend(name, theme.current().base, 0.6))


def _paint_alike(
    painter: QPainter, boxes: Array, look: Look, shade: str, ink: Callable[[str], QColor]
) -> None:
    colours = theme.current()
    if look is Look.WORK:
        draw_boxes(painter, boxes, ink(shade))
    elif look is Look.UNATTENDED:
        boxes[:, 2:] -= 1  # an outline is drawn a pixel beyond its box
        draw_boxes(painter, boxes, ink(theme.blend(shade, "white", 0.6)), QPen(ink(shade), 0))
    elif look is Look.OUTSIDE:
        boxes[:, 2:] -= 1
        dashes = QPen(ink(theme.blend(shade, "black", 0.3)), 0, Qt.PenStyle.DashLine)
        draw_boxes(painter, boxes, ink(theme.blend(shade, "white", 0.35)), dashes)
    elif look is Look.OWN_SETUP:
        boxes[:, 2] += boxes[:, 2] >= 3  # it joins its work
        draw_boxes(painter, boxes, ink(theme.blend(shade, "black", 0.3)))
        draw_boxes(painter, boxes, QBrush(ink(shade), Qt.BrushStyle.BDiagPattern))
    elif look is Look.BLOCKED:
        boxes[:, 1] += boxes[:, 3] // 4
        boxes[:, 3] -= 2 * (boxes[:, 3] // 4) + 1
        draw_boxes(
            painter, boxes, QBrush(ink(shade), Qt.BrushStyle.Dense4Pattern), QPen(ink(shade), 0)
        )
    elif look is Look.PAUSE:
        boxes[:, 1] += boxes[:, 3] // 2 - 1
        boxes[:, 2] += 1
        boxes[:, 3] = 3
        draw_boxes(painter, boxes, ink(shade))
    elif look is Look.SETUP:
        draw_boxes(painter, boxes, ink(colours.line))
        draw_boxes(painter, boxes, QBrush(ink(colours.muted), Qt.BrushStyle.BDiagPattern))
    else:
        draw_boxes(painter, boxes, ink(theme.BAR_GREY))
        if look is Look.SERVICE:
            draw_boxes(painter, boxes, QBrush(ink("white"), Qt.BrushStyle.DiagCrossPattern))


def _paint_bands(
    painter: QPainter, layout: Layout, bars: Array, boxes: Array, ink: Callable[[str], QColor]
) -> None:
    """A closed batch has a band in each member's colour, as far as there is room."""
    for at, (x, y, width, height) in zip(bars.tolist(), boxes.tolist(), strict=True):
        shades = layout.bands[at].tolist() if width > 2 and at in layout.bands else []
        if len(set(shades)) > 1:
            shades = shades[: max(2, int(height // _THINNEST_BAND))]
            edges = [round(y + height * band / len(shades)) for band in range(len(shades) + 1)]
            for shade, (top, bottom) in zip(shades, pairwise(edges), strict=True):
                painter.fillRect(QRectF(x, top, width, bottom - top), ink(theme.BAR_COLOURS[shade]))


def _paint_brackets(
    painter: QPainter, layout: Layout, frame: Frame, bars: Array, ink: Callable[[str], QColor]
) -> None:
    """A line round the members of each opened batch, and the gaps between them filled."""
    index = {layout.bars[at]: at for at in bars.tolist() if layout.bars[at].batch}
    outlines, gaps = [], []
    for members in (batch for batch in batches_among(index) if len(batch) > 1):
        boxes = layout.boxes(frame, [index[bar] for bar in members])
        (x, _, width, height), tops = boxes[0], np.sort(boxes[:, 1])
        outlines.append((x, tops[0] - 1, width - 1, tops[-1] - tops[0] + height + 1))
        neighbours = ((a, b) for a, b in pairwise(tops) if b - a < 1.5 * frame.lane_height)
        gaps += [(x, a + height, width, b - a - height) for a, b in neighbours]
    colours = theme.current()
    draw_boxes(painter, np.array(gaps), ink(colours.neutral))
    draw_boxes(
        painter, np.array([o for o in outlines if o[2] > 3]), None, QPen(ink(colours.muted), 0)
    )


def _paint_labels(
    painter: QPainter, layout: Layout, frame: Frame, bars: Array, boxes: Array
) -> None:
    font, line = painter.font().toString(), painter.fontMetrics().height()
    for at, (x, y, width, height) in zip(bars.tolist(), boxes.tolist(), strict=True):
        left, right = max(x, 0), min(x + width, frame.width)
        for text, needed in _lettered_spellings(layout.bars[at].label, font):
            if needed + 3 <= right - left:
                corner = QPointF((left + right - needed) // 2, y + (height - line) // 2)
                painter.drawStaticText(corner, text)
                break


def spellings(label: str) -> list[str]:
    """A label and its shorter forms: `WO-41 · Saw · Acme`, `WO-41 · Saw`, `WO-41`, `41`."""
    parts = label.split(" · ")
    shorter = [" · ".join(parts[:count]) for count in range(len(parts) - 1, 1, -1)]
    name = re.split(" [·/] ", label)[0]
    number = re.findall(r"^[^\W\d]+[ -]?(\d+(?:-\d+)?(?:/\d+)?)$", name) or re.findall(
        r"^[^\s:,]+", name
    )
    without_lot = re.findall(r"^(.*\d)/\d+$", number[0]) if number else []
    return list(dict.fromkeys([label, *shorter, name, *number, *without_lot]))


@cached_per_thread(20_000)
def _lettered_spellings(label: str, font_name: str) -> list[tuple[QStaticText, float]]:
    return [lettered(spelling, font_name) for spelling in spellings(label)]


def _paint_pins(painter: QPainter, boxes: Array) -> None:
    """A pin with a square head, stuck in the top left corner."""
    ink = QColor(theme.current().text)
    for part in ((0, -3, 5, 5), (2, 2, 1, 5)):
        draw_boxes(painter, boxes * (1, 1, 0, 0) + part, ink)
