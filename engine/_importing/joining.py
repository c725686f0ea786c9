"""Adding the cells of one block's rows to the rows of a table that have the same keys."""

from collections import defaultdict
from collections.abc import Sequence

from .findings import Findings, Row


def joined(
    rows: Sequence[Row], more: Sequence[Row], by: Sequence[str], findings: Findings
) -> list[Row]:
    """A row that several match becomes one for each. Its own cells win."""

    def key(row: Row) -> tuple[str, ...]:
        return tuple(row.get(name, "").casefold() for name in by)

    by_key = defaultdict[tuple[str, ...], list[Row]](list)
    for row in more:
        by_key[key(row)].append(row)
    found = [
        row.made({**other, **row}) for row in rows for other in by_key.get(key(row)) or [Row()]
    ]
    used = set(map(key, rows))
    for row in (row for row in more if key(row) not in used):
        if any(each.header for each in row.reading.part.fields):
            names = " and ".join(f"{name} {row.get(name, '')}" for name in by)
            findings.error(f"{row.place()}: no other block has a row for {names}.")
        else:
            row.leave_out(f"no other block has its {' and '.join(by)}")
    return found
