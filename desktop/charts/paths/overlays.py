"""Painting the paths, with the selection, conflicts, waits and a drag's ghosts."""

from collections.abc import Hashable, Iterable, Sequence
from functools import partial

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter

from ganttry.engine import Proposal
from ganttry.engine.charts import Mark

from ...widgets import theme
from ..base import Emphasis
from ..gantt.layout import Array, Frame, Layout
from ..gantt.move import Move
from ..gantt.overlays import Overlays, pen_of
from ..verdict import ink_of
from .layout import PathLayout
from .lines import CROWD, SOLID, Labels, draw_dots, draw_lines, draw_squares, faded

RING = 8
_MOST_WITH_HANDLES = 5
_MOST_RINGS = 400
_MOST_LABELLED = 2 * CROWD
"""Among more bars, labels cannot be read."""


def spot(layout: PathLayout, frame: Frame, mark: Mark) -> QPointF:
    return QPointF(frame.x(mark.time), frame.y(sum(layout.extents[mark.row or ""]) / 2))


class PathOverlays(Overlays):
    """`pointed` is the bar under the pointer, and `handle` the one whose tail would be taken."""

    _layout: PathLayout
    styles: Sequence[Qt.PenStyle] = SOLID
    """The groups take these in turn."""

    def __init__(
        self,
        painter: QPainter,
        layout: PathLayout,
        frame: Frame,
        pointed: int | None,
        handle: int | None,
    ) -> None:
        super().__init__(painter, layout, frame)
        self._pointed, self._handle = pointed, handle
        self._labels = Labels(painter, frame)
        self._seen = layout.visible(frame)
        self._previewing = False

    def targets(self, move: Move) -> None:
        """A path keeps its places."""

    def compared(self, baseline: Layout | None, emphasis: Emphasis) -> None:
        """The paths over the baseline's, which are dashed."""
        if isinstance(baseline, PathLayout):
            seen, colours = baseline.visible(self._frame), self._colours
            lit = baseline.mask(emphasis.selected)[seen]
            style = Qt.PenStyle.DashLine if len(seen) < CROWD else Qt.PenStyle.SolidLine
            width = 1.2 if len(seen) < CROWD else 0
            for bars, ink in ((seen[~lit], colours.neutral), (seen[lit], colours.text)):
                draw_lines(self._painter, baseline.lines(self._frame, bars), ink, width, style)
        self.bars(emphasis)

    def bars(self, emphasis: Emphasis) -> None:
        layout, seen, colours = self._layout, self._seen, self._colours
        pointed = [] if self._pointed is None else [layout.bars[self._pointed].item]
        causes = [cause for wait in emphasis.waits for cause in wait.causes]
        chosen = [*emphasis.selected, *emphasis.critical]
        lit = layout.mask([*chosen, *pointed, *causes, *emphasis.changed, *emphasis.conflicts])
        lit = lit[seen] if layout.mask(chosen).any() else np.ones(len(seen), bool)
        bold = layout.mask([*emphasis.selected, *pointed])[seen]
        for items, ink in (
            (emphasis.critical, colours.warning),
            (emphasis.changed, colours.accent),
            (emphasis.conflicts, colours.danger),
        ):
            if len(glowing := seen[layout.mask(items)[seen]]) < CROWD:
                draw_lines(
                    self._painter, layout.lines(self._frame, glowing), theme.colour(ink, 0.22), 7
                )
        paint = partial(self._paint, layout, coloured=emphasis.coloured)
        paint(seen[~lit], 1.2, dim=True)
        paint(seen[lit & ~bold], 1.6)
        paint(seen[bold], 3)
        for bars, dim in ((seen[bold], False), (seen[lit & ~bold], False), (seen[~lit], True)):
            self._label(layout, bars, coloured=emphasis.coloured, dim=dim)
        self._handles([*emphasis.selected[-_MOST_WITH_HANDLES:], *pointed])

    def waits(self, emphasis: Emphasis) -> None:
        """Each stretch of waiting, at the place that the item leaves next."""
        layout, frame, ink = self._layout, self._frame, self._colours.warning
        for wait in emphasis.waits:
            bars = layout.of([wait.item])
            for begin, end in wait.spans:
                onward = bars[layout.start[bars] >= end]
                is_here = len(onward) and (onward[0] == bars[0] or layout.came[onward[0]] <= begin)
                if is_here and end > frame.begin and begin < frame.end:
                    left, right = np.clip(frame.x(np.array((begin, end))), 0, frame.width)
                    y = frame.y(layout.lane[onward[0]])
                    line = np.array([(left, y, right, y)])
                    draw_lines(self._painter, line, theme.colour(ink, 0.55), 7)
                    words = layout.chart.clock.show_duration(end - begin)
                    self._tag(words, QPointF((left + right) / 2, y + (16 if y < 30 else -16)), ink)

    def marks(self, selected: Sequence[Hashable]) -> None:
        layout = self._layout
        if layout.chart.now is not None:
            self._rule(layout.chart.now, "Now", pen_of(self._colours.accent, 2))
        labels = {layout.bars[at].label for at in layout.of(selected[-_MOST_WITH_HANDLES:])}
        for mark, at in self._in_view(m for m in layout.chart.marks if m.group in labels):
            if not mark.alert:
                line = np.array([(at.x(), at.y() - 7, at.x(), at.y() + 7)])
                draw_lines(self._painter, line, self._colours.text, 2)
                beside = self._painter.fontMetrics().horizontalAdvance(mark.label) / 2 + 10
                self._tag(mark.label, at - QPointF(beside, 0), self._colours.muted)
        if not self._previewing:
            self._rings((mark for mark in layout.chart.marks if mark.alert), self._colours.danger)

    def ghosts(self, ghosts: Layout, gone: Iterable[Hashable], *, coloured: bool) -> None:
        """What stays is faded, and what moves leaves a dashed line behind."""
        assert isinstance(ghosts, PathLayout)
        layout, seen, moved = self._layout, self._seen, ghosts.visible(self._frame)
        leaving, self._previewing = layout.mask(ghosts.by_item)[seen], True
        self._paint(layout, seen[~leaving], 1.2, coloured=coloured, dim=True)
        if len(behind := layout.lines(self._frame, seen[leaving])) < CROWD:
            draw_lines(self._painter, behind, self._colours.muted, 1, Qt.PenStyle.DashLine)
        self._paint(ghosts, moved, 2.2, coloured=coloured)
        self._label(ghosts, moved, coloured=coloured)
        self._label(layout, seen[~leaving], coloured=coloured, dim=True)

    def held(self, move: Move, when: str, proposal: Proposal | None) -> None:
        layout, frame, ink = self._layout, self._frame, ink_of(proposal)
        held = layout.with_bars(move.bars())
        draw_lines(self._painter, held.lines(frame, held.visible(frame)), theme.colour(ink, 0.4), 8)
        tail = (frame.x(move.start), frame.y(layout.extents[move.row][0]))
        draw_dots(self._painter, np.array([tail]), 4, ink)
        marks = [m for m in (proposal.ghosts if proposal else ()) if isinstance(m, Mark)]
        self._rings((mark for mark in marks if not mark.alert), self._colours.accent)
        self._rings((mark for mark in marks if mark.alert), self._colours.danger)
        shift = layout.chart.clock.show_duration(move.start - move.origin)
        sign = "+" * (move.start > move.origin)
        self._callout(move, f"{move.item} leaves {move.row} {when} ({sign}{shift})", proposal, ink)

    def _beside(self, move: Move, box: QRectF) -> QPointF:
        """In an upper corner, away from what is being dragged."""
        frame, bars = self._frame, move.bars()
        left = frame.x(min(bar.start for bar in bars))
        right = frame.width - frame.x(max(bar.end for bar in bars))
        is_left = left > min(right, box.width() + 40)
        return QPointF(16 if is_left else round(frame.width - box.width() - 16), 12)

    def _ink(self, layout: PathLayout, at: int, *, coloured: bool, dim: bool) -> str:
        plain = self._colours.danger if layout.late[at] else self._colours.muted
        ink = theme.line_colour(layout.shade[at]) if coloured else plain
        return faded(ink) if dim else ink

    def _paint(
        self, layout: PathLayout, bars: Array, width: float, *, coloured: bool, dim: bool = False
    ) -> None:
        frame, painter, soften = self._frame, self._painter, faded if dim else str
        shades = (layout.shade if coloured else layout.late)[bars]
        for shade in np.unique(shades):
            batch = bars[shades == shade]
            ink = self._ink(layout, batch[0], coloured=coloured, dim=dim)
            lines, style = layout.lines(frame, batch), self.styles[int(shade) % len(self.styles)]
            draw_lines(painter, lines, ink, width if len(bars) < CROWD else 0, style)
        late = layout.runs(frame, bars[layout.arrives_late[bars]])
        draw_dots(painter, late[:, 2:], 2, soften(self._colours.danger))
        pinned = layout.runs(frame, bars[layout.pinned[bars]][:CROWD])
        draw_squares(painter, pinned[:, :2], soften(self._colours.text))

    def _label(self, layout: PathLayout, bars: Array, *, coloured: bool, dim: bool = False) -> None:
        if len(bars) < _MOST_LABELLED:
            self._labels.write(layout, bars, partial(self._ink, layout, coloured=coloured, dim=dim))

    def _handles(self, items: Sequence[Hashable]) -> None:
        layout, colours = self._layout, self._colours
        bars = self._seen[(layout.mask(items) & ~layout.pinned)[self._seen]]
        draw_dots(
            self._painter, layout.runs(self._frame, bars)[:, :2], 2.8, colours.text, colours.base
        )
        if self._handle is not None:
            tail = layout.runs(self._frame, np.array([self._handle]))[:, :2]
            draw_dots(self._painter, tail, 5, colours.text, colours.accent)

    def _in_view(self, marks: Iterable[Mark]) -> list[tuple[Mark, QPointF]]:
        layout, frame = self._layout, self._frame
        seen = (m for m in marks if frame.begin <= m.time <= frame.end and m.row in layout.extents)
        return [(mark, spot(layout, frame, mark)) for mark in seen]

    def _rings(self, marks: Iterable[Mark], ink: str) -> None:
        points = [(at.x(), at.y()) for _, at in self._in_view(marks)][:_MOST_RINGS]
        draw_dots(self._painter, np.array(points), RING, ink, theme.colour(ink, 0.25))
