"""The Shifts table."""

from collections import defaultdict

from ...tables import Reader
from .. import _tables
from .._rules.hours import Hours


def read_shifts(reader: Reader) -> dict[str, Hours]:
    shifts: dict[str, Hours] = defaultdict(Hours)
    for row in reader.rows(_tables.SHIFTS):
        shifts[row.get("shift", "")].add(row, reader)
    return dict(shifts)
