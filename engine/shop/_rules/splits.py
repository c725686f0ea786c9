"""Splits: an order cut into lots of chosen sizes, or one of its steps cut into parts."""

import math
from collections import defaultdict
from collections.abc import Collection, Sequence
from fractions import Fraction

from ..._objective import Number, exact, plain
from ...tables import CellType, Column, Reader, Record, TableSpec
from .cells import WiderColumn, without_pieces
from .orders import LOT

SPLITS = TableSpec(
    "Splits",
    (
        Column("job", CellType.NAME, "The job.", required=True, refers=("job",)),
        Column("step", CellType.NAME, "The step to run in parts. If blank, the job runs in lots."),
        WiderColumn(
            "pieces",
            CellType.NUMBER,
            "The size of one lot or part. What the rows leave over is the last.",
            required=True,
            reads=without_pieces,
        ),
        LOT,
    ),
    "Jobs and operations that are split at a quantity, with a row for each part but the last.",
)


def part_name(step: str, number: int) -> str:
    return f"{step} (part {number})"


def read_splits(reader: Reader, orders: Collection[str]) -> dict[str, list[Record]]:
    """By order. A split outlives what it names, so that is only a warning, here and further on."""
    rows = defaultdict(list)
    for row in (row for row in reader.rows(SPLITS) if row.ok):
        if not row["pieces"]:
            row.complain("pieces", "it must be above 0.")
        elif row["job"] in orders:
            rows[row["job"]].append(row)
        else:
            ignore(row, "job", f'Jobs has no job "{row["job"]}"')
    return dict(rows)


def lots_of(job: Record, splits: Sequence[Record]) -> list[tuple[Number, int]]:
    """Each size with how many lots in a row have it: those split off, the full ones, the rest."""
    quantity, size = job.get("quantity", 1), job["lot size"]
    split_off = sizes_within([row for row in splits if not row["step"]], quantity)
    quantity -= sum(split_off)
    full = max(1, math.ceil(Fraction(quantity, size))) - 1 if size else 0
    rest = exact(Fraction(quantity - full * (size or 0)))
    return [*((each, 1) for each in split_off), *[(size, full)] * bool(full), (rest, 1)]


def sizes_within(rows: Sequence[Record], quantity: Number) -> list[Number]:
    """Those that leave some of the quantity over."""
    sizes: list[Number] = []
    for row in rows:
        if row["pieces"] < quantity:
            sizes.append(row["pieces"])
            quantity -= row["pieces"]
        else:
            ignore(row, "pieces", f"there are only {plain(quantity)} left to split")
    return sizes


def ignore(row: Record, column: str, cause: str) -> None:
    row.complain(column, f"{cause}, so this split is ignored.", warning=True)
