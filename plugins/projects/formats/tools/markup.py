"""XML from anywhere: no entity is expanded, nothing is fetched, and its size is limited."""

import math
import re
from collections.abc import Iterator
from datetime import datetime
from xml.etree.ElementTree import Element, ParseError

from ganttry.engine import InputError, Limits, Source

_ROOT = re.compile(r"<(?![?!])(?:\w+:)?(\w+)")


def root_name(source: Source) -> str:
    """Of the first element, if the file is XML."""
    head = source.text[:10_000].lstrip()
    root = _ROOT.search(head) if head.startswith("<") else None
    return root[1] if root else ""


def parse(source: Source) -> "Node":
    from defusedxml import DefusedXmlException, ElementTree

    file, text = source.path.name, source.text
    if (count := text.count("<") - text.count("</")) > Limits.combinations:
        raise InputError(
            f"{file}: it has {count:,} elements, and the limit is {Limits.combinations:,}."
        )
    try:
        root = ElementTree.fromstring(text.lstrip(), forbid_dtd=True)
    except DefusedXmlException as error:
        raise InputError(
            f"{file}: it declares a document type, which no project tool does."
        ) from error
    except ParseError as error:
        place = f"{file}, line {error.position[0]}"
        raise InputError(f"{place}: the XML is damaged or cut short.") from error
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
    return Node(root, file)


class Node:
    """An element and its place. A field is an attribute or a child, and a bad one an InputError."""

    def __init__(self, element: Element, place: str) -> None:
        self._element, self.place = element, place

    def all(self, path: str, *, called: str = "") -> Iterator["Node"]:
        """`called` is the field that tells them apart in messages."""
        for element in self._element.iterfind(path):
            node = Node(element, self.place)
            if called:
                file, name = self.place.partition(", ")[0], node.text(called)[:60]
                node.place = f"{file}, {element.tag.lower()} {name}"
            yield node

    def has(self, path: str) -> bool:
        return self._element.find(path) is not None

    def text(self, field: str) -> str:
        return " ".join((self._element.get(field) or self._element.findtext(field) or "").split())

    def flag(self, field: str, default: bool = False) -> bool:
        return text.lower() in ("1", "true") if (text := self.text(field)) else default

    def number(self, field: str, default: float = 0, *, least: float = 0) -> float:
        try:
            number = float(self.text(field) or default)
        except ValueError:
            number = math.nan
        if not least <= number <= 10**9:
            raise self.error(field, "is not a number that can stand here")
        return number

    def moment(self, field: str) -> datetime | None:
        """On the wall clock."""
        if (text := self.text(field)) in ("", "NA"):
            return None
        try:
            moment = datetime.fromisoformat(text).replace(tzinfo=None, second=0, microsecond=0)
        except ValueError:
            raise self.error(field, "is not a date") from None
        if not Limits.first_year <= moment.year <= Limits.last_year:
            raise self.error(
                field, f"is outside the years {Limits.first_year} to {Limits.last_year}"
            )
        return moment

    def error(self, field: str, cause: str) -> InputError:
        return InputError(f'{self.place}, {field}: "{self.text(field)[:60]}" {cause}.')
