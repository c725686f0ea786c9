"""The Changeovers table: its rules, and the times that they come to on one machine."""

from collections.abc import Collection
from itertools import product

from ...tables import Reader
from .. import _tables

_Rules = dict[tuple[str | None, str | None, str | None], int]
"""Changeover times by machine or group, family before and family after. None matches any."""


def read_rules(reader: Reader, owners: Collection[str], families: set[str]) -> _Rules:
    """`owners` are the machines and their groups."""
    rules: _Rules = {}
    for row in reader.rows(_tables.CHANGEOVERS):
        if row["machine"]:
            row.known("machine", row["machine"], owners, "machine or group")
        for side in ("from", "to"):
            if row[side] and row[side] not in families:
                cause = f'no step has the family "{row[side]}".'
                row.complain(side, cause + row._hint(row[side], families), warning=True)
        case = (row["machine"], row["from"], row["to"])
        if row.ok and rules.setdefault(case, row["time"]) != row["time"]:
            row.complain("time", "an earlier row gives another time for this changeover.")
    return rules


def changeover_times(
    rules: _Rules, machine: str, group: str | None, families: Collection[str]
) -> dict[tuple[str, str], int]:
    """More families named beats fewer; then a machine beats its group, and `from` beats `to`."""
    times = {}
    owners = (machine, group, None)
    for before, after in product(families, repeat=2):
        cases: list[tuple[str | None, str | None, str | None]] = [
            (o, before, after) for o in owners
        ]
        if before != after:
            cases += [case for o in owners for case in ((o, before, None), (o, None, after))]
            cases += [(owner, None, None) for owner in owners]
        if time := next((rules[case] for case in cases if case in rules), 0):
            times[before, after] = time
    return times
