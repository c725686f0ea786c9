"""One thread of the engine's compiled search, reporting to the run's record."""

from collections.abc import Callable
from math import inf
from time import monotonic

from ganttry.engine.shop import RunRecord, Search

_LEAST_INTERVAL = 0.15
_REPORTING_SHARE = 0.08
"""Turning the search's best into a checked schedule may take this share of the time."""


def search(record: RunRecord, seed: int, remaining: Callable[[], float]) -> None:
    run = record.run
    searcher = Search(run.plan, seed, run.start)
    steps = searcher.improve(remaining)
    with run.compiling():
        next(steps)
    reported: tuple[float, ...] = (inf,)
    due = 0.0
    for _ in steps:
        if monotonic() >= due and _is_news(record, searcher, reported):
            began, reported = monotonic(), searcher.cost
            record.offer(searcher.best())
            due = monotonic() + max(_LEAST_INTERVAL, (monotonic() - began) / _REPORTING_SHARE)
    if _is_news(record, searcher, reported):
        record.offer(searcher.best())


def _is_news(record: RunRecord, searcher: Search, reported: tuple[float, ...]) -> bool:
    to_beat = (inf,) if record.score is None else (0.0, *map(float, record.score))
    return searcher.cost < min(reported, to_beat)
