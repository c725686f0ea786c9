"""One sheet's look, and what the formats share in finding it."""

import re
import zipfile
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple, TypeAlias
from xml.parsers import expat

from ...tables._numbers import unit_seconds

Shape: TypeAlias = tuple[int, int]
Attributes: TypeAlias = dict[str, str]

DATE, DATE_AND_TIME = "date", "date and time"

_DEEPEST = 200
_LITERAL = re.compile(r'"([^"]*)"|\\(.)|\[[^\]]*\]|[_*].|(%)')
_UNIT = re.compile(r"\s*([a-z]+)\.?\s*(?:(?:/|per )\s*[^\W\d]+\.?\s*)?", re.IGNORECASE)


class Block(NamedTuple):
    """Cells merged into one. All four edges belong to it, and count from 0."""

    top: int
    left: int
    bottom: int
    right: int


@dataclass
class Look:
    """Rows and columns count from 0. `height` and `width` reach as far as the values do."""

    height: int
    width: int
    texts: dict[tuple[int, int], str] = field(default_factory=dict)
    """What stands in place of a value, such as an error."""
    units: dict[tuple[int, int], str] = field(default_factory=dict)
    """What a number is shown with: a unit of time, `%`, or `DATE_AND_TIME`."""
    shows_all_times: bool = False
    """Whether all its dates are shown with their time of day, whatever `units` says."""
    merged: list[Block] = field(default_factory=list)
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)

    def shows_time(self, row: int, column: int) -> bool:
        return self.shows_all_times or self.units.get((row, column)) == DATE_AND_TIME


@lru_cache(maxsize=1024)
def unit_in_format(code: str) -> str:
    """The unit in a number format such as `0.0 "h"` or `0%`, a sort of date, or a blank."""
    code = code.split(";")[0]
    literals, signs = _LITERAL.findall(code), set(_LITERAL.sub("", code).lower())
    if signs & {"d", "y"}:
        return DATE_AND_TIME if "h" in signs else DATE
    if any(percent for *_, percent in literals):
        return "%"
    return unit_in_text("".join(quoted + escaped for quoted, escaped, _ in literals))


def unit_in_text(text: str) -> str:
    """The unit of time in `h`, `Std.` or `min/pc`, or a blank."""
    unit = _UNIT.fullmatch(text[:40])
    return unit[1] if unit and unit_seconds(unit[1]) else ""


def walk(
    archive: zipfile.ZipFile,
    part: str,
    start: Callable[[str, Attributes], object],
    end: Callable[[str], object] = str,
    text: Callable[[str], object] | None = None,
) -> None:
    """Stream a part's XML, with tags stripped of their prefixes. Entities are never expanded."""
    depth = 0

    def opened(tag: str, attributes: Attributes) -> None:
        nonlocal depth
        depth += 1
        if depth > _DEEPEST:
            raise ValueError(f"{part} is nested too deeply")
        start(tag.rpartition(":")[2], attributes)

    def closed(tag: str) -> None:
        nonlocal depth
        depth -= 1
        end(tag.rpartition(":")[2])

    def refuse(*_: object) -> None:
        raise ValueError(f"{part} declares entities")

    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler = opened, closed
    parser.CharacterDataHandler, parser.EntityDeclHandler = text, refuse
    try:
        with archive.open(part) as stream:
            while chunk := stream.read(1 << 22):
                parser.Parse(chunk)
    except (expat.ExpatError, LookupError) as error:
        raise ValueError(f"{part}: {error}") from error
