"""The floor is right: what it reports replaces what the plan had, and what that contradicts goes.

Advance the clock writes Progress as if all had gone to plan. Those rows look like any others, so it
is by their times that they are found to be wrong.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from ...shop._tables import PROGRESS
from ...tables import Document, Reader, Record, TableSpec
from .differences import in_words

_Key = tuple[str, str, str]
"""The job, the lot and the step."""


class _Span(NamedTuple):
    record: Record
    machine: str | None
    start: float
    end: float


def without_contradicted(
    specs: Sequence[TableSpec], before: Document, after: Document, reported: Document
) -> tuple[Document, list[str]]:
    """The plan without the rows that the floor's report rules out, and a line on each of them."""
    if PROGRESS not in specs or not PROGRESS.table(reported).rows:
        return after, []
    old, new = (_spans(Reader._past_settings(each, specs)) for each in (before, after))
    listed = {_key(cells) for cells in PROGRESS.records(reported)}
    assumed = {key: span for key, span in new.items() if key not in listed}
    wrong = {
        other
        for key in listed & new.keys()
        for other in _ruled_out(key, old.get(key), new[key], assumed)
    }
    firsts: dict[tuple[str, str], float] = {}
    for key in wrong:
        firsts[key[:2]] = min(assumed[key].end, firsts.get(key[:2], math.inf))
    wrong |= {key for key, span in assumed.items() if span.start >= firsts.get(key[:2], math.inf)}
    records = {new[key].record.row: new[key].record for key in wrong}
    table = PROGRESS.table(after)
    kept = table.with_rows(row for at, row in enumerate(table.rows) if at not in records)
    lines = [f"{PROGRESS.name}: {in_words(PROGRESS, records[at])}" for at in sorted(records)]
    return (after.with_tables(kept) if records else after), lines


def _ruled_out(
    key: _Key, was: _Span | None, now: _Span, assumed: Mapping[_Key, _Span]
) -> Iterator[_Key]:
    """What began in the belief that this step was over, or its machine free."""
    if was is None:
        if now.end == math.inf and now.machine:
            running = (k for k, s in assumed.items() if s.machine == now.machine and _is_assumed(s))
            yield from (k for k in running if assumed[k].start != now.start)
    elif now.end > was.end:
        for other, span in assumed.items():
            is_behind = other[:2] == key[:2] or (now.machine and span.machine == now.machine)
            if is_behind and was.end <= span.start < now.end:
                yield other


def _is_assumed(span: _Span) -> bool:
    """Under way, as the clock writes that: with the time left, and with no count of pieces."""
    record = span.record
    return span.end == math.inf and bool(record["remaining"]) and record["pieces done"] is None


def _key(cells: Mapping[str, str]) -> _Key:
    job, lot, step = (" ".join(cells[name].casefold().split()) for name in ("job", "lot", "step"))
    return job, lot, step


def _spans(reader: Reader) -> dict[_Key, _Span]:
    cells = PROGRESS.records(reader.document)
    return {
        _key(cells[row.row]): _Span(
            row, row["machine"], row["started"], row.get("finished", row.get("stopped", math.inf))
        )
        for row in reader.rows(PROGRESS)
        if row["started"] is not None
    }
