"""Routes: whose each step is, what it is called, what it follows and how long it takes."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import cache
from itertools import groupby
from typing import Any

from ...tables._cells import names_in
from ...tables._dates import parse_time_of_day
from ..findings import Findings, Row
from ..recipe import Recipe
from ..rows import CHOICE_OF
from ..values import Conventions, Sort, decimal, sort_of
from .spelt_out import spelt_out

Tables = defaultdict[str, list[Row]]
LINE_SEPARATOR = " / "

_WORK = ("duration", "per piece", "setup")
_WHOLE = re.compile(r"\d{1,18}")
_LINK = re.compile(r" (?:FS|SS|FF|SF)\b.*")


def with_steps(tables: Tables, recipe: Recipe, findings: Findings) -> None:
    for name in ("Routes", "Jobs", "Progress"):
        for row in tables[name]:
            if (line := row.pop("line", "")) and "job" in row:
                row["job"] += LINE_SEPARATOR + line
    routes, length = defaultdict[str, list[Row]](list), cache(_length)
    tables["Routes"] = spelt_out(tables["Routes"], findings)
    for row in _at_the_machines_pace(tables):
        if "job" in row:
            if "route" in row:
                row.setdefault("part", row["route"])
            row["route"] = row["job"]
        _settle_work(row, length, findings)
        routes[row.get("route", "")].append(row)
    by_number = recipe.setting("step order").casefold() == "numbers"
    tables["Routes"] = [row for rows in routes.values() for row in _in_order(rows, by_number)]


def _at_the_machines_pace(tables: Tables) -> Iterator[Row]:
    """A step without a time has a row for each of its machines that has a time per piece."""
    paces = defaultdict[str, list[tuple[str, str]]](list)
    for row in tables["Machines"]:
        if (pace := row.pop("per piece", "")) and "machine" in row:
            for name in {row[key] for key in ("machine", "code", "group") if key in row}:
                paces[name].append((row["machine"], pace))
    for at, row in enumerate(tables["Routes"]):
        names = names_in(row.get("machine", "")) if paces else ()
        if not names or "duration" in row or "per piece" in row:
            yield row
            continue
        choice = row.get(CHOICE_OF, str(at))
        for machine, pace in (way for name in names for way in paces.get(name, [(name, "")])):
            cells = {"machine": machine, CHOICE_OF: choice} | ({"per piece": pace} if pace else {})
            yield row.made(row | cells)


def _settle_work(row: Row, length: Callable[[str, str], str], findings: Findings) -> None:
    if "start" in row and "end" in row and "duration" not in row:
        try:
            row["duration"] = length(row["start"], row["end"])
        except ValueError as error:
            findings.error(f'{row.place("end")}: "{row["end"]}" {error}.')
    if pieces := row.pop("pieces", ""):
        _multiply(row, pieces, findings)
    if _is_zero(row.get("lead time", "0")):
        row.pop("lead time", None)
    else:
        for name in _WORK:
            if _is_zero(row.get(name, "")):
                del row[name]
    if "setup" in row and "per piece" not in row and "duration" not in row:
        row["duration"] = "0"
        findings.warn(
            f"{row.place()}: the step has a setup and no other time, so that is all it takes."
        )


def _is_zero(text: str) -> bool:
    return text.partition(" ")[0] == "0"


def _multiply(row: Row, pieces: str, findings: Findings) -> None:
    amount, _, unit = row.pop("per piece", "").partition(" ")
    try:
        if "duration" in row or not amount:
            raise ValueError
        row["duration"] = f"{decimal(Fraction(amount) * Fraction(pieces))} {unit}".strip()
    except (ValueError, ZeroDivisionError):
        cause = "a step's own pieces need a number, a time per piece, and no other duration"
        findings.error(f"{row.place('pieces')}: {cause}.")


def _length(start: str, end: str) -> str:
    """Times of day may pass midnight."""
    sorts = {sort_of(start), sort_of(end)}
    if sorts == {Sort.DATE}:
        seconds = (Conventions().moment(end) - Conventions().moment(start)).total_seconds()
        amount, unit = Fraction(round(seconds)), "s"
    elif sorts == {Sort.CLOCK}:
        amount, unit = Fraction((parse_time_of_day(end) - parse_time_of_day(start)).seconds), "s"
    elif sorts in ({Sort.NUMBER}, {Sort.DURATION}):
        amount = Fraction(end.partition(" ")[0]) - Fraction(start.partition(" ")[0])
        unit = end.partition(" ")[2]
    else:
        raise ValueError(f'and the start, "{start}", are not both dates, times or numbers')
    if amount < 0:
        raise ValueError(f'is before the start, "{start}"')
    if unit == "s" and amount % 60 == 0:
        amount, unit = amount / 60, "min"
    return f"{decimal(amount)} {unit}".strip()


def _in_order(rows: list[Row], by_number: bool) -> list[Row]:
    """One route's rows, each with a step."""
    if all("sequence" in row for row in rows):
        rows = _sorted(rows, "sequence", Fraction)
    elif all(_WHOLE.fullmatch(row.get("step", "")) for row in rows):
        is_linked = any("after" in row for row in rows)
        rows = _sorted(rows, "step", int) if by_number and not is_linked else rows
    elif all("start" in row for row in rows):
        rows = _sorted(rows, "start", _moment)
    if not any("step" in row for row in rows):
        _number(rows)
    if all("sequence" in row for row in rows):
        _link_by_sequence(rows)
    elif rows[0].reading.left_out:
        _unlink_from_left_out(rows)
    for row in rows:
        for name in ("sequence", "start", "end", CHOICE_OF):
            row.pop(name, None)
    return rows


def _sorted(rows: list[Row], column: str, key: Callable[[str], Any]) -> list[Row]:
    with suppress(ValueError, TypeError, ZeroDivisionError):
        return sorted(rows, key=lambda row: key(row[column]))
    return rows


def _moment(text: str) -> object:
    is_date = sort_of(text) is Sort.DATE
    return Conventions().moment(text) if is_date else Fraction(text.partition(" ")[0])


def _number(rows: Sequence[Row]) -> None:
    steps = groupby(rows, lambda row: row.get(CHOICE_OF) or id(row))
    for number, (_, alternatives) in enumerate(steps, 1):
        for row in alternatives:
            row["step"] = str(number)


def _link_by_sequence(rows: Sequence[Row]) -> None:
    """Each step follows all those of the number before. A plain chain needs no links."""
    levels = [list(level) for _, level in groupby(rows, lambda row: row["sequence"])]
    steps = [list(dict.fromkeys(row.get("step", "") for row in level)) for level in levels]
    if any(level[1:] for level in steps):
        for level, before in zip(levels, (["-"], *steps), strict=False):
            for row in level:
                row.setdefault("after", "; ".join(before))


def _unlink_from_left_out(rows: Sequence[Row]) -> None:
    """A step that was left out, as done or cancelled, holds nothing up."""
    if any("after" in row for row in rows):
        gone = rows[0].reading.names_left_out("step") - {row.get("step") for row in rows}
        for row in (row for row in rows if "after" in row):
            kept = (name for name in names_in(row["after"]) if _LINK.sub("", name) not in gone)
            row["after"] = "; ".join(kept) or "-"
