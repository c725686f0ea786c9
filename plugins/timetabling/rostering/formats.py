"""The text files of Curtois and Qu's shift scheduling benchmark."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import TypeAlias

from ganttry.engine import Excerpt, Format, InputError, Source
from ganttry.engine.tables import Document, Table, TableSpec

from .tables import COVER, DAYS_OFF, REQUESTS, SETTINGS, SHIFTS, WORKERS

_OPENING = re.compile(r"(?:[ \t]*(?:#.*)?\n)*+[ \t]*SECTION_(?:HORIZON|SHIFTS|STAFF)\b")
_FIELDS = {
    "HORIZON": "#",
    "SHIFTS": "a#?",
    "STAFF": "a?######",
    "DAYS_OFF": "a",
    "SHIFT_ON_REQUESTS": "a#a#",
    "SHIFT_OFF_REQUESTS": "a#a#",
    "COVER": "#a###",
}
"""For each section: a name, a number, or text that may be blank. Days off go on with numbers."""

_Rows: TypeAlias = dict[int, Sequence[str]]
"""By line number."""


class ShiftSchedulingText(Format):
    """Messages about the tables give the file's line numbers as their rows."""

    name = "Shift scheduling benchmark"
    suffixes = (".txt",)

    def recognises(self, source: Source) -> bool:
        return _OPENING.match(source.text) is not None

    def read(self, source: Source) -> Document:
        sections = _sections(source)
        ((days,),) = sections["HORIZON"].values()
        _expect_whole_cover(source, sections["COVER"], int(days) * len(sections["SHIFTS"]))
        settings = [("name", source.path.stem), ("days", days)]
        shifts = {n: (*f[:2], f[2].replace("|", "; ")) for n, f in sections["SHIFTS"].items()}
        days_off = {n: (f[0], "; ".join(f[1:])) for n, f in sections["DAYS_OFF"].items() if f[1:]}
        requests = {
            number: (*fields[:3], wish, fields[3])
            for wish in ("on", "off")
            for number, fields in sections[f"SHIFT_{wish.upper()}_REQUESTS"].items()
        }
        return Document(
            (
                SETTINGS.filled(settings),
                _table(SHIFTS, shifts),
                _table(WORKERS, {n: _worker(fields) for n, fields in sections["STAFF"].items()}),
                _table(COVER, sections["COVER"]),
                _table(REQUESTS, requests),
                _table(DAYS_OFF, days_off),
            )
        )


def _worker(fields: Sequence[str]) -> tuple[str, ...]:
    name, limits, max_work, min_work, max_on, min_on, min_off, weekends = fields
    limits = limits.replace("=", ": ").replace("|", "; ")
    return name, "", limits, min_work, max_work, min_on, max_on, min_off, weekends


def _table(spec: TableSpec, rows: Mapping[int, Sequence[str]]) -> Table:
    return replace(spec.filled(rows.values()), numbers=tuple(rows))


def _sections(source: Source) -> dict[str, _Rows]:
    sections: dict[str, _Rows] = {}
    name = ""
    for line in source.lines(comment="#"):
        if line.text.startswith("SECTION_"):
            name = line.text.removeprefix("SECTION_")
            if name not in _FIELDS or name in sections:
                cause = "comes twice" if name in sections else "is not a known section"
                raise line.error(f"{line.text} {cause}.")
            sections[name] = {}
        else:
            sections[name][line.line] = _values(line, _FIELDS[name])
    for name in _FIELDS:
        if name not in sections:
            raise InputError(f"{source.path.name}: SECTION_{name} is missing. Is it cut short?")
    if len(sections["HORIZON"]) != 1:
        raise InputError(f"{source.path.name}: SECTION_HORIZON must hold one number of days.")
    return sections


def _values(line: Excerpt, kinds: str) -> list[str]:
    fields = line.split(",")
    if kinds == _FIELDS["DAYS_OFF"]:
        fields = [fields[0], *(field for field in fields[1:] if field.text)]
        kinds = kinds.ljust(len(fields), "#")
    if len(fields) != len(kinds):
        raise line.error(f"there should be {len(kinds)} values, not {len(fields)}.")
    values = []
    for at, (kind, field) in enumerate(zip(kinds, fields, strict=True), start=1):
        if kind == "a" and not field.text:
            raise line.error(f"value {at} is blank, but should be a name.")
        values.append(str(field.number(f"value {at}")) if kind == "#" else field.text)
    return values


def _expect_whole_cover(source: Source, cover: _Rows, expected: int) -> None:
    if len(cover) < expected:
        raise InputError(
            f"{source.path.name}: SECTION_COVER has {len(cover)} of its {expected} lines, one for "
            "each shift of each day. Is it cut short?"
        )
