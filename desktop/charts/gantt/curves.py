"""A load or a stock against its limits, over its tariff. Screen and paper draw it alike."""

from collections.abc import Sequence
from itertools import chain

import numpy as np
from pyqtgraph.functions import create_qpolygonf, ndarray_from_qpolygonf
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter

from ganttry.engine.charts import Curve

from ...widgets import theme
from .bars import draw_boxes
from .layout import Array, Frame
from .overlays import pen_of

_HEADROOM = 5
_DEAREST = 0.34
"""The opacity of the highest price."""


class Stairs:
    """Values that each hold from a time on, and are 0 before the first."""

    def __init__(self, points: Sequence[tuple[int, float]]) -> None:
        numbers = np.fromiter(chain.from_iterable(points), float, 2 * len(points))
        self.times, self.values = numbers.reshape(-1, 2).T

    def __bool__(self) -> bool:
        return bool(len(self.times))

    def at(self, time: float) -> float:
        index = int(np.searchsorted(self.times, time, "right"))
        return float(self.values[index - 1]) if index else 0.0

    def steps(self, frame: Frame) -> tuple[Array, Array, Array]:
        """The left and right pixel of each step in view, and its value."""
        first, last = np.searchsorted(self.times, (frame.begin, frame.end), "right")
        first = max(first - 1, 0)
        edges = np.rint(np.clip(frame.x(self.times[first:last]), -1, frame.width))
        return edges, np.append(edges[1:], frame.width)[: len(edges)], self.values[first:last]


class CurvePainter:
    def __init__(self, curve: Curve) -> None:
        self.curve = curve
        self._load, self._limit, self._prices = map(Stairs, (curve.load, curve.limit, curve.prices))
        shown = np.concatenate((self._load.values, self._limit.values, [0, curve.least or 0]))
        self._low, self._high = float(shown.min()), float(shown.max()) or 1.0

    def summary(self) -> str:
        """`peak 3 of 4` or, of a stock, `20 to 420`."""
        values, limit = self._load.values if self._load else np.zeros(1), self._limit.values
        if self.curve.least is not None:
            return f"{_plain(values.min())} to {_plain(values.max())}"
        return f"peak {_plain(values.max())}" + (f" of {_plain(limit.max())}" if len(limit) else "")

    def facts_at(self, time: float) -> list[tuple[str, str]]:
        least = self.curve.least
        facts = (
            ("Load" if least is None else "Stock", self._load.at(time), True),
            ("Min", least or 0, least is not None),
            ("Limit" if least is None else "Max", self._limit.at(time), self._limit),
            ("Price", self._prices.at(time), self._prices),
        )
        return [(name, _plain(value)) for name, value, is_known in facts if is_known]

    def paint(self, painter: QPainter, frame: Frame, box: QRectF) -> None:
        colours, least = theme.current(), self.curve.least
        line = painter.fontMetrics().height()
        above = line + 1 if self._prices and box.height() > 3 * line else _HEADROOM
        rise = (box.height() - above - 1) / (self._high - self._low)
        zero = box.bottom() - 1 + self._low * rise
        self._shade_prices(painter, frame, box)
        left, right, values = self._load.steps(frame)
        tops = np.rint(zero - values * rise)
        areas = np.column_stack((left, np.minimum(tops, zero), right - left, abs(zero - tops)))
        is_out = values < (-np.inf if least is None else least)
        if least is not None and self._limit:
            is_out |= values > self._limit.values[-1]
        for chosen, ink in ((~is_out, colours.accent), (is_out, colours.danger)):
            wash = QColor(theme.blend(ink, colours.base, 0.62))
            draw_boxes(painter, areas[chosen & (right > left)], wash)
        painter.setPen(pen_of(colours.accent, 1))
        _draw_stairs(painter, left, right, tops)
        painter.setPen(pen_of(colours.muted, 1, Qt.PenStyle.DashLine))
        left, right, values = self._limit.steps(frame)
        _draw_stairs(painter, left, right, np.rint(zero - values * rise))
        if least is not None and (least or self._low):
            y = round(zero - least * rise)
            painter.drawLine(0, y, round(frame.width), y)
        self._write_prices(painter, frame, box)

    def _shade_prices(self, painter: QPainter, frame: Frame, box: QRectF) -> None:
        """The dearer, the deeper."""
        dearest = self._prices.values.max(initial=0)
        for left, right, price in zip(*self._prices.steps(frame), strict=True):
            if price and right > left:
                shade = theme.colour(theme.current().warning, _DEAREST * (price / dearest) ** 1.5)
                painter.fillRect(QRectF(left, box.top() + 1, right - left, box.height() - 1), shade)

    def _write_prices(self, painter: QPainter, frame: Frame, box: QRectF) -> None:
        painter.setPen(QColor(theme.current().text))
        for left, right, price in zip(*self._prices.steps(frame), strict=True):
            if painter.fontMetrics().horizontalAdvance(words := _plain(price)) + 4 < right - left:
                stretch = QRectF(left, box.top() + 1, right - left, box.height())
                painter.drawText(stretch, Qt.AlignmentFlag.AlignHCenter, words)


def _plain(value: float) -> str:
    return f"{round(value, 6):.12g}"


def _draw_stairs(painter: QPainter, left: Array, right: Array, heights: Array) -> None:
    if len(left):
        line = create_qpolygonf(2 * len(left))
        corners = ndarray_from_qpolygonf(line)
        corners[:, 0], corners[:, 1] = np.column_stack((left, right)).ravel(), heights.repeat(2)
        painter.drawPolyline(line)
