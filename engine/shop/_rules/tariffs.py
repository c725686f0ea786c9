"""Tariffs: what the use of a pool, such as power, costs at different hours."""

from collections import defaultdict
from collections.abc import Collection
from itertools import pairwise

from ...tables import CellType, Column, Reader, Record, TableSpec
from .._calendar import DAY, WEEK, Calendar
from .._plan import Tariff
from . import hours
from .cells import per_tick

TARIFFS = TableSpec(
    "Tariffs",
    (
        Column("pool", CellType.NAME, "What is priced.", required=True, refers=("pool",)),
        *hours.COLUMNS,
        Column("price", CellType.NUMBER, "Of one unit of the pool for an hour.", required=True),
    ),
    "Prices for the measure energy cost. A single stretch wins over the weekly rows.",
)


def read_tariffs(reader: Reader, pools: Collection[str]) -> dict[str, tuple[Tariff, ...]]:
    rows: dict[str, list[tuple[Record, hours.Hours]]] = defaultdict(list)
    for row in reader.rows(TARIFFS):
        (when := hours.Hours()).add(row, reader)
        if row.ok and row.known("pool", row["pool"], pools, "pool"):
            rows[row["pool"]].append((row, when))
    tariffs = {pool: _of_pool(priced, reader) for pool, priced in rows.items()}
    return {pool: some for pool, some in tariffs.items() if some}


def _of_pool(rows: list[tuple[Record, hours.Hours]], reader: Reader) -> tuple[Tariff, ...]:
    stretches = [(*span, row) for row, when in rows for span in when.stretches]
    weekly = [
        (week + day * DAY + start, week + day * DAY + end, row)
        for row, when in rows
        for day, start, end in set(when.weekly)
        for week in (0, WEEK)
    ]
    for spans in (stretches, weekly):
        for (_, end, _), (start, _, row) in pairwise(sorted(spans, key=lambda span: span[:2])):
            if start < end and row.ok:
                row.complain("from", f"another row gives {row['pool']} a price at the same time.")
    special = tuple(sorted((start, end) for start, end, _ in stretches))
    return tuple(
        Tariff(
            Calendar(
                reader.clock,
                always=False,
                weekly=tuple(sorted(set(when.weekly))),
                stretches=tuple(when.stretches),
                absences=special if when.weekly else (),
            ),
            per_tick(row["price"], reader),
        )
        for row, when in rows
        if row["price"]
    )
