"""Bars as they need to be on paper, where there are no tooltips and may be no colours."""

from collections.abc import Collection, Hashable, Iterator
from functools import partial

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QBrush, QPainter

from ganttry.engine._chart_extras import extras
from ganttry.engine.charts import Bar, Gantt, Look, Row
from ganttry.engine.tables import Clock

from ..charts.gantt.bars import Writer, draw_boxes, paint_bars, paint_downtime, spellings
from ..charts.gantt.layout import Array, Frame, Layout
from ..charts.gantt.legend import DOWNTIME, named_shades, remarks, signs
from ..charts.gantt.overlays import pen_of
from ..widgets import theme
from .drawing import Key


def paint_outlined(
    painter: QPainter, layout: Layout, frame: Frame, conflicts: Collection[Hashable], write: Writer
) -> None:
    """Labels go on last. Bars that only touch the page's edge are left out."""
    seen = layout.visible(frame)
    is_instant = layout.start[seen] == layout.end[seen]
    seen = seen[is_instant | (layout.end[seen] > frame.begin) & (layout.start[seen] < frame.end)]
    labels: list[tuple[Array, Array]] = []
    left_out, seen = seen[layout.filtered_out[seen]], seen[~layout.filtered_out[seen]]
    paint_bars(painter, layout, frame, left_out, faded=True, write=lambda *_: None)
    paint_bars(painter, layout, frame, seen, write=lambda *given: labels.append(given[3:]))
    solid, colours = seen[~layout.has_look(Look.PAUSE)[seen]], theme.current()
    boxes = layout.boxes(frame, solid)
    dots = QBrush(theme.colour(colours.neutral), Qt.BrushStyle.Dense6Pattern)
    draw_boxes(painter, boxes[layout.has_look(Look.UNATTENDED)[solid]], dots)
    is_plain = ~layout.has_look(Look.OUTSIDE, Look.BLOCKED)[solid]  # those have their own edges
    draw_boxes(painter, boxes[is_plain & (boxes[:, 2] > 2)], None, pen_of(colours.text, 0.5))
    draw_boxes(painter, boxes[layout.mask(conflicts)[solid]], None, pen_of(colours.danger, 2.5))
    painter.setPen(theme.colour(theme.BAR_TEXT))
    for bars, roomy in labels:
        write(painter, layout, frame, bars, roomy)


def write_labels(
    painter: QPainter, layout: Layout, frame: Frame, bars: Array, boxes: Array
) -> None:
    """Across the bar, on two lines if it has two parts, or else up it."""
    metrics = painter.fontMetrics()
    line, middle = metrics.height(), metrics.capHeight() / 2
    for at, (x, y, width, height) in zip(bars.tolist(), boxes.tolist(), strict=True):
        left, right = max(x, 0), min(x + width, frame.width)
        for lines, is_upright in _ways(layout.bars[at].label):
            along, across = (height - 3, right - left + 2) if is_upright else (right - left, height)
            widths = [metrics.horizontalAdvance(words) for words in lines]
            if max(widths) + 2 <= along and len(lines) * line <= across + 1:
                painter.save()
                painter.translate((left + right) / 2, y + height / 2 - is_upright)
                painter.rotate(-90 * is_upright)
                for number, (words, needed) in enumerate(zip(lines, widths, strict=True)):
                    down = (number - (len(lines) - 1) / 2) * line + middle
                    painter.drawText(QPointF(-needed / 2, down), words)
                painter.restore()
                break


def bar_keys(layout: Layout, alert: str) -> list[Key]:
    groups = named_shades(layout)
    sample = Bar(None, "", 1, 19)
    keys: list[Key] = [(g, partial(_paint_sign, sample, groups[g])) for g in groups if g]
    for name, look, late, pinned in signs(layout, alert):
        marked = sample._replace(look=look, late=late, pinned=pinned)
        keys.append((name, partial(_paint_sign, marked, 0)))
    keys += [(DOWNTIME, _paint_downtime_sign)] * bool(extras(layout.chart).downtimes)
    folded = ["Nights and weekends are folded"] * bool(layout.fold)
    return keys + [(remark, None) for remark in (*remarks(layout), *folded)]


def _paint_downtime_sign(painter: QPainter, at: Array) -> None:
    paint_downtime(painter, _sign_box(at))


def _sign_box(at: Array) -> Array:
    box: Array = at.repeat(2, 0).reshape(1, 4) * (1, 1, 0, 0) + (-9, -6, 18, 12)
    return box


def paint_closed_sign(painter: QPainter, at: Array) -> None:
    colours = theme.current()
    draw_boxes(painter, _sign_box(at), theme.colour(colours.off), pen_of(colours.neutral, 0.5))


def _ways(label: str) -> Iterator[tuple[list[str], bool]]:
    """The lines to write and whether upright, the best first."""
    forms = []
    for words in spellings(label) if label else ():
        forms += [[words], words.replace(" / ", " · ").split(" · ", 1)]
    yield from ((lines, False) for lines in forms)
    yield from ((lines, True) for lines in forms)


def _paint_sign(bar: Bar, shade: int, painter: QPainter, at: Array) -> None:
    layout = Layout(Gantt(Clock(), [Row("")], [bar]))
    layout.shade[:] = shade
    paint_outlined(painter, layout, Frame(0, 20, 20, 20, 18, 9 - at[0, 1]), (), write_labels)
