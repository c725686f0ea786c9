"""The chart of who holds which track when."""

from collections.abc import Iterable

from ganttry.engine.charts import Bar, Gantt, Look, Row

from .layout import tracks_in_order
from .runs import Runs


def occupation(runs: Runs) -> Gantt:
    span = runs.events[-1].time - runs.events[0].time if runs.events else 0

    def row(track: str) -> Row:
        holds = runs.by_track.get(track, ())
        busy = sum((_last_time(runs) if h.left is None else h.left) - h.start for h in holds)
        return Row(track, note=f"{busy / span:.0%}" if busy and span else "")

    rows = [row(track) for track in tracks_in_order(runs.plan)]
    return Gantt(runs.plan.clock, rows, occupation_bars(runs, runs.legs))


def occupation_bars(runs: Runs, trains: Iterable[str]) -> list[Bar]:
    """A release time follows its hold as a bar of its own."""
    bars = []
    for train in trains:
        is_late = runs.lateness(train) > 0
        pinned = {leg.step for leg in runs.legs.get(train, ()) if leg.operation.pin}
        for track, step, start, left, freed in runs.holds(train):
            end = _last_time(runs) if left is None else left
            bar = Bar(step, track, start, end, train, train, late=is_late, pinned=step in pinned)
            bars.append(bar)
            if freed is not None and freed > end:
                bars.append(Bar(step, track, end, freed, group=train, look=Look.PAUSE))
    return bars


def _last_time(runs: Runs) -> int:
    return runs.events[-1].time
