"""Which bars of another scenario's chart differ from those on show."""

from ganttry.engine.charts import Bar, Gantt, Look

from .layout import BESIDE_WORK, Layout


def left_behind(placed: Layout, baseline: Gantt, *, by_label: bool = False) -> Layout:
    """The baseline's bars that are no longer where they were, on this chart's rows and clock.

    The layout keeps the last answer, so that it can be asked for ahead of the painting.
    """
    if not (placed.compared and placed.compared[0] is baseline):
        placed.compared = baseline, _differing(placed, baseline, by_label)
    return placed.compared[1]


def _differing(placed: Layout, baseline: Gantt, by_label: bool) -> Layout:
    def place(bar: Bar) -> tuple[object, ...]:
        return bar.label if by_label else bar.item, bar.row, bar.to_row, bar.start, bar.end

    ours, theirs, rows = placed.chart.clock, baseline.clock, placed.row_index
    bars = [bar for bar in baseline.bars if bar.look not in (Look.PAUSE, *BESIDE_WORK)]
    if ours != theirs and ours.dated and theirs.dated:
        times = {t: ours.time(theirs.moment(t)) for bar in bars for t in (bar.start, bar.end)}
        bars = [bar._replace(start=times[bar.start], end=times[bar.end]) for bar in bars]
    there = set(map(place, placed.chart.bars))
    moved = (bar for bar in bars if place(bar) not in there)
    return placed.with_bars([bar for bar in moved if (bar.to_row or bar.row) in rows])
