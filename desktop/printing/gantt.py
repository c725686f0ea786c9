"""A Gantt chart on pages. Its loads are further rows: under the bars or, if many, after them.

Nothing can be clicked on paper, so every row is opened.
"""

import math
from collections.abc import Collection, Hashable, Sequence
from dataclasses import replace
from functools import partial

import numpy as np
from PySide6.QtCore import QRectF, QSizeF
from PySide6.QtGui import QPainter

from ganttry.engine import report_progress
from ganttry.engine.charts import Curve, Gantt, Look

from ..charts.gantt.axes import names_width, paint_names, paint_time
from ..charts.gantt.bars import paint_background, row_box, spellings
from ..charts.gantt.curves import CurvePainter
from ..charts.gantt.layout import Frame, Layout
from ..charts.gantt.overlays import Overlays
from ..charts.gantt.style import Style
from ..charts.gantt.ticks import ticks_in
from .bars import bar_keys, paint_closed_sign, paint_outlined, write_labels
from .drawing import SMALL, Drawing, Page, Span, inside, metrics, outline
from .loads import load_row, paint_limit_sign
from .paging import MOST_PERIODS, bands, period_in_words, periods

_THINNEST_LANE, _USUAL_LANE, _TALLEST_LANE, _LOAD, _TIER = 20, 44, 64, 28, 19
_NARROW_BAR, _WIDE_BAR = 17, 40
"""The dots across a typical bar whose label runs up it, and the most for one that runs across."""
_LOADS_SHARE, _LONG = 0.25, 1.5
"""The most of a page that loads take from bars, and the pages of rows that make a chart long."""
_MOST_PAGES, _FEW_LANES, _SAMPLED = 60, 100, 200
_WHOLE_WIDTHS = 1500, 4000


class GanttDrawing(Drawing):
    def __init__(
        self, chart: Gantt, span: Span | None, conflicts: Collection[Hashable], style: Style
    ) -> None:
        style = replace(style, opened=frozenset(row.name for row in chart.rows))
        self._conflicts, self._whole = conflicts, Layout(chart, style=style)
        self._chart = chart = self._whole.chart
        self._span, self._lanes = span or self._whole.span, max(1, int(self._whole.tops[-1]))
        self._names = names_width([*chart.rows, *map(load_row, chart.curves)], metrics())
        self._head = head_height(chart)
        keys = bar_keys(self._whole, "Late")
        keys += [("Not available", paint_closed_sign)] * bool(len(self._whole.off))
        keys += [("▼ Due", None)] * any(mark.row for mark in chart.marks)
        keys += [("Deeper amber is dearer", None)] * any(curve.prices for curve in chart.curves)
        self.keys = keys + [("Limit", paint_limit_sign)] * bool(chart.curves)

    def whole_size(self) -> QSizeF:
        lane = _USUAL_LANE if self._lanes <= _FEW_LANES else _THINNEST_LANE
        width = np.clip((self._span[1] - self._span[0]) * self._scale(lane), *_WHOLE_WIDTHS)
        height = self._lanes * lane + len(self._chart.curves) * _LOAD
        return QSizeF(self._names + width, self._head + height + 1)

    def pages(self, room: QSizeF, *, whole: bool) -> list[Page]:
        plot, curves = room - QSizeF(self._names, self._head), self._chart.curves
        if whole:
            return self._bar_pages([self._span], plot, curves, busy_only=False)
        usual = self._lanes * _USUAL_LANE
        is_apart = len(curves) * _LOAD > max(_LOADS_SHARE * plot.height(), plot.height() - usual)
        under = () if is_apart else curves
        readable = plot.width() / self._scale(self._lane(plot, self._lanes, len(under)))
        is_long = self._lanes * _THINNEST_LANE > _LONG * plot.height()
        allowed = max(_MOST_PAGES, 2 * self._lanes * _THINNEST_LANE / plot.height())
        most = MOST_PERIODS
        while True:
            spans = self._open_parts(periods(self._chart.clock, self._span, readable, most))
            pages = self._bar_pages(spans, plot, under, busy_only=is_long)
            if len(pages) <= allowed or most == 1:
                break
            most = max(1, min(most, len(spans)) * 2 // 3)
        return pages + (self._load_pages(spans, plot) if is_apart else [])

    def _open_parts(self, spans: list[Span]) -> list[Span]:
        """A period that is all folded away joins the one before it, in place of filling a page."""
        kept = spans[:1]
        for begin, end in spans[1:]:
            if self._whole.fold.after(begin) >= end:
                kept[-1] = kept[-1][0], end
            else:
                kept.append((begin, end))
        return kept

    def _scale(self, lane: float) -> float:
        """The dots to a tick at which most bars have room for the short form of their label.

        Where time is folded, it is the average over what is folded and what is not.
        """
        whole, (first, last) = self._whole, self._span
        kept = (whole.fold.folded(last) - whole.fold.folded(first)) / (last - first)
        work = np.flatnonzero(whole.has_look(Look.WORK))
        if not len(work):
            return _WHOLE_WIDTHS[0] / 2 / (self._span[1] - self._span[0])
        sample = (whole.bars[at].label for at in work[:: len(work) // _SAMPLED + 1])
        label = np.median([metrics(SMALL).horizontalAdvance(spellings(s)[-1]) for s in sample])
        bar = _NARROW_BAR if label + 14 <= lane else np.clip(label + 4, _NARROW_BAR, _WIDE_BAR)
        return float(kept * bar / max(1.0, float(np.median((whole.end - whole.start)[work]))))

    def _lane(self, plot: QSizeF, lanes: float, loads: int) -> int:
        filling = (plot.height() - loads * _LOAD) / max(1, lanes)
        return math.floor(min(max(filling, _THINNEST_LANE), _TALLEST_LANE))

    def _bar_pages(
        self, spans: Sequence[Span], plot: QSizeF, curves: Sequence[Curve], *, busy_only: bool
    ) -> list[Page]:
        pages = []
        for span in spans:
            report_progress()
            part = self._part(span, curves, busy_only=busy_only)
            if busy_only and spans[1:] and not part.bars:
                continue
            first = len(part.chart.rows) - len(curves)
            lane = self._lane(plot, part.tops[first], len(curves))
            under = part.tops[first] + np.arange(len(curves) + 1) * _LOAD / lane
            part.tops = np.concatenate((part.tops[:first], under))
            pages += self._pages_of(part, span, plot, lane)
        return pages or self._bar_pages([self._span], plot, curves, busy_only=busy_only)

    def _load_pages(self, spans: Sequence[Span], plot: QSizeF) -> list[Page]:
        """Loads have no labels, so that a page holds four periods."""
        curves = self._chart.curves
        loads = Layout(Gantt(self._chart.clock, [*map(load_row, curves)], (), curves=curves))
        longer = [(spans[at][0], spans[at : at + 4][-1][1]) for at in range(0, len(spans), 4)]
        lane = max(_LOAD, self._lane(plot, len(curves), 0))
        return [
            page for span in longer for page in self._pages_of(loads, span, plot, lane, "Loads: ")
        ]

    def _part(self, span: Span, curves: Sequence[Curve], *, busy_only: bool) -> Layout:
        whole = self._whole
        seen = whole.within(*span, 0, math.inf)
        bars = [whole.bars[at] for at in seen]
        busy = {bar.row for bar in bars}
        rows = [row for row in self._chart.rows if not busy_only or row.name in busy]
        rows += map(load_row, curves)
        part = Layout(
            replace(self._chart, rows=rows, bars=bars, curves=curves), opened=whole.opened
        )
        part.shade, part.filtered_out = whole.shades_of(part.bars), whole.filtered_out[seen]
        return part

    def _pages_of(
        self, layout: Layout, span: Span, plot: QSizeF, lane: int, about: str = ""
    ) -> list[Page]:
        caption, padding = about + period_in_words(self._chart.clock, span), (0, 2 + lane // 30)
        return [
            Page(
                caption,
                partial(
                    self._paint, layout, replace(frame, padding=padding, fold=self._whole.fold)
                ),
            )
            for frame in frames(layout, span, plot, lane)
        ]

    def _paint(self, layout: Layout, frame: Frame, painter: QPainter) -> None:
        chart = layout.chart
        marks = ticks_in(chart.clock, frame)
        with inside(painter, QRectF(self._names, 0, frame.width, self._head), SMALL) as box:
            paint_time(painter, box, frame, marks)
        with inside(painter, QRectF(0, self._head, self._names, frame.height)) as box:
            paint_names(painter, box, layout, frame, ())
        with inside(painter, QRectF(self._names, self._head, frame.width, frame.height), SMALL):
            paint_background(painter, layout, frame, marks)
            paint_outlined(painter, layout, frame, self._conflicts, write_labels)
            for row, curve in enumerate(chart.curves, len(chart.rows) - len(chart.curves)):
                if row in layout.visible_rows(frame):
                    CurvePainter(curve).paint(painter, frame, row_box(layout, frame, row))
            Overlays(painter, layout, frame).marks(())
        outline(painter, QRectF(0, self._head, self._names + frame.width, frame.height))


def head_height(chart: Gantt) -> int:
    return _TIER * (1 + chart.clock.dated)


def frames(layout: Layout, span: Span, room: QSizeF, lane: float) -> list[Frame]:
    """One for each page of rows. It ends just short of the next lane, which is thus not in it."""
    return [
        Frame(*span, room.width(), (bottom - top) * lane - 0.01, lane, top * lane + 0.005)
        for top, bottom in bands(layout.tops, room.height() / lane)
    ]
