"""The Changeovers table: its rules, and what they come to on one machine."""

from collections.abc import Callable, Collection, Sequence
from itertools import product

from ...tables import Reader, Record
from .. import _tables
from .._plan import Changeover

_Rules = dict[tuple[str | None, str | None, str | None], tuple[int, Changeover]]
"""By machine or group, family before and family after. None matches any."""
_Pair = tuple[str, str]
_PLAIN = Changeover()


def read_rules(
    reader: Reader,
    owners: Collection[str],
    families: set[str],
    crew: Callable[[Record], tuple[tuple[str, int], ...]],
) -> _Rules:
    """`owners` are the machines, their work centres and their groups."""
    rules: _Rules = {}
    for row in reader.rows(_tables.CHANGEOVERS):
        if row["machine"]:
            row.known("machine", row["machine"], owners, "machine or group")
        for side in ("from", "to"):
            if row[side] and row[side] not in families:
                cause = f'no step has the family "{row[side]}".'
                row.complain(side, cause + row._hint(row[side], families), warning=True)
        details = Changeover(crew(row), row.get("cost", 0), row["interrupt"] == "no")
        if not row.ok:
            continue
        case = (row["machine"], row["from"], row["to"])
        time, earlier = rules.setdefault(
            case, (row["time"], _PLAIN if details == _PLAIN else details)
        )
        for column, differs in (
            ("time", time != row["time"]),
            ("skills", earlier.skills != details.skills),
            ("cost", earlier.cost != details.cost),
            ("interrupt", earlier.one_piece != details.one_piece),
        ):
            if differs:
                what = "time" if column == "time" else "value"
                row.complain(column, f"an earlier row gives another {what} for this changeover.")
    return rules


def changeovers_on(
    rules: _Rules, names: Sequence[str | None], families: Collection[str]
) -> tuple[dict[_Pair, int], dict[_Pair, Changeover]]:
    """The times and the details on a machine with these names: its own, and then wider ones.

    More families named beats fewer; then a machine beats its group, and `from` beats `to`.
    """
    times, details = {}, {}
    owners = (*filter(None, names), None)
    for before, after in product(families if rules else (), repeat=2):
        cases: list[tuple[str | None, str | None, str | None]] = [
            (o, before, after) for o in owners
        ]
        if before != after:
            cases += [case for o in owners for case in ((o, before, None), (o, None, after))]
            cases += [(owner, None, None) for owner in owners]
        time, more = next((rules[case] for case in cases if case in rules), (0, _PLAIN))
        if time:
            times[before, after] = time
        if more is not _PLAIN and (time or more.cost):
            details[before, after] = more
    return times, details
