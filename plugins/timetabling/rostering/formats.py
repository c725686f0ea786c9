"""The text files of Curtois and Qu's shift scheduling benchmark."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from ganttry.engine import Format, InputError, Source
from ganttry.engine.tables import Document, Table, TableSpec

from .tables import COVER, DAYS_OFF, REQUESTS, SETTINGS, SHIFTS, WORKERS

_OPENING = re.compile(r"(?:[ \t]*(?:#.*)?\n)*+[ \t]*SECTION_(?:HORIZON|SHIFTS|STAFF)\b")
_WHOLE = re.compile(r"[0-9]{1,12}|-0")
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


class _Line(NamedTuple):
    number: int
    fields: Sequence[str]


class ShiftSchedulingText(Format):
    """Messages about the tables give the file's line numbers as their rows."""

    name = "Shift scheduling benchmark"
    suffixes = (".txt",)

    def recognises(self, source: Source) -> bool:
        return _OPENING.match(source.text) is not None

    def read(self, source: Source) -> Document:
        sections = _sections(source)
        days = sections["HORIZON"][0].fields[0]
        _expect_whole_cover(source, sections["COVER"], int(days) * len(sections["SHIFTS"]))
        settings = [("name", source.path.stem), ("days", days)]
        shifts = [_Line(n, (*f[:2], f[2].replace("|", "; "))) for n, f in sections["SHIFTS"]]
        days_off = [_Line(n, (f[0], "; ".join(f[1:]))) for n, f in sections["DAYS_OFF"] if f[1:]]
        requests = [
            _Line(number, (*fields[:3], wish, fields[3]))
            for wish in ("on", "off")
            for number, fields in sections[f"SHIFT_{wish.upper()}_REQUESTS"]
        ]
        return Document(
            (
                Table.of(SETTINGS.name, ("setting", "value"), settings),
                _table(SHIFTS, shifts),
                _table(WORKERS, [_Line(n, _worker(fields)) for n, fields in sections["STAFF"]]),
                _table(COVER, sections["COVER"]),
                _table(REQUESTS, requests),
                _table(DAYS_OFF, days_off),
            )
        )


def _worker(fields: Sequence[str]) -> tuple[str, ...]:
    name, limits, max_work, min_work, max_on, min_on, min_off, weekends = fields
    limits = limits.replace("=", ": ").replace("|", "; ")
    return name, "", limits, min_work, max_work, min_on, max_on, min_off, weekends


def _table(spec: TableSpec, lines: list[_Line]) -> Table:
    table = Table.of(spec.name, [c.name for c in spec.columns], (line.fields for line in lines))
    return Table(
        table.name, table.columns, table.rows, numbers=tuple(line.number for line in lines)
    )


def _sections(source: Source) -> dict[str, list[_Line]]:
    sections: dict[str, list[_Line]] = {}
    name = ""
    for number, whole in enumerate(source.text.split("\n"), start=1):
        text = whole.partition("#")[0].strip()
        if text.startswith("SECTION_"):
            name = text.removeprefix("SECTION_")
            if name not in _FIELDS or name in sections:
                cause = "comes twice" if name in sections else "is not a known section"
                raise _error(source, number, f"{text} {cause}.")
            sections[name] = []
        elif text:
            sections[name].append(_line(source, number, text, _FIELDS[name]))
    for name in _FIELDS:
        if name not in sections:
            raise InputError(f"{source.path.name}: SECTION_{name} is missing. Is it cut short?")
    if len(sections["HORIZON"]) != 1:
        raise InputError(f"{source.path.name}: SECTION_HORIZON must hold one number of days.")
    return sections


def _line(source: Source, number: int, text: str, kinds: str) -> _Line:
    fields = [field.strip() for field in text.split(",")]
    if kinds == _FIELDS["DAYS_OFF"]:
        fields = [fields[0], *filter(None, fields[1:])]
        kinds = kinds.ljust(len(fields), "#")
    if len(fields) != len(kinds):
        raise _error(source, number, f"there should be {len(kinds)} values, not {len(fields)}.")
    for at, (kind, field) in enumerate(zip(kinds, fields, strict=True), start=1):
        if kind == "#" and not _WHOLE.fullmatch(field):
            raise _error(source, number, f'value {at} is "{field}", which is not a whole number.')
        if kind == "a" and not field:
            raise _error(source, number, f"value {at} is blank, but should be a name.")
    pairs = zip(kinds, fields, strict=True)
    return _Line(number, [str(int(field)) if kind == "#" else field for kind, field in pairs])


def _expect_whole_cover(source: Source, cover: list[_Line], expected: int) -> None:
    if len(cover) < expected:
        raise InputError(
            f"{source.path.name}: SECTION_COVER has {len(cover)} of its {expected} lines, one for "
            "each shift of each day. Is it cut short?"
        )


def _error(source: Source, line: int, cause: str) -> InputError:
    return InputError(f"{source.path.name}, line {line}: {cause}")
