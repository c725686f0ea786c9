"""Batches: bars that share a row and their times, and are drawn as one until the row is opened."""

from collections import defaultdict
from collections.abc import Container, Iterable, Sequence

from ganttry.engine.charts import Bar


def batches_among(bars: Iterable[Bar]) -> list[list[Bar]]:
    found = defaultdict(list)
    for bar in bars:
        if bar.batch:
            found[bar.row, bar.start, bar.end, bar.look, bar.batch].append(bar)
    return list(found.values())


def closed_batches(
    bars: Sequence[Bar], opened: Container[str]
) -> tuple[list[Bar], dict[Bar, list[Bar]]]:
    """The bars to draw and, for each closed batch, its members. It has the first one's item."""
    members = {
        batch[0]._replace(
            label=batch[0].batch if batch[0].label else "",
            late=any(bar.late for bar in batch),
            pinned=any(bar.pinned for bar in batch),
        ): batch
        for batch in batches_among(bar for bar in bars if bar.row not in opened)
    }
    return [*(bar for bar in bars if not bar.batch or bar.row in opened), *members], members
