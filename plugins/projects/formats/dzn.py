"""MiniZinc data: `name = value;`, where a value is a number, a list or a matrix."""

import re
from collections.abc import Iterator

from ganttry.engine import Excerpt, Source

_COMMENT = re.compile(r"%[^\n]*|/\*.*?(?:\*/|\Z)", re.DOTALL)
_WORD = re.compile(r"[=;|]|[^\s=;|,\[\]]+")
_OPENING = re.compile(r"\s*\w+\s*=")


def assigns(source: Source, *names: str) -> bool:
    """Whether this is MiniZinc data that gives a value to any of the names."""
    if not any(name in source.text for name in names):
        return False
    text = _without_comments(source.text)
    return bool(_OPENING.match(text) and re.search(rf"\b({'|'.join(names)})\s*=", text))


class Data:
    def __init__(self, source: Source) -> None:
        words = list(_words(source))
        self._last = words[-1] if words else Excerpt(source.path.name, 1, "")
        self._values: dict[str, tuple[Excerpt, list[Excerpt]]] = {}
        statement: list[Excerpt] = []
        for word in words:
            if word.text != ";":
                statement.append(word)
            elif statement:
                self._assign(statement)
                statement = []
        # The last semicolon is optional, but an open list or a bare number may have been cut.
        if statement and not _without_comments(source.text).rstrip().endswith("]"):
            raise self._last.error(f"the file ends within {statement[0].text}. Is it cut short?")
        if statement:
            self._assign(statement)

    def number(self, name: str, least: int = 0) -> int:
        return self.row(name, 1)[0].number(name, least)

    def row(self, name: str, length: int) -> list[Excerpt]:
        where, words = self._value(name)
        if len(words) != length:
            raise where.error(f"{name} has {len(words)} values, but needs {length}.")
        return words

    def numbers(self, name: str, length: int, least: int = 0) -> list[int]:
        words = enumerate(self.row(name, length), start=1)
        return [word.number(f"value {place} of {name}", least) for place, word in words]

    def matrix(self, name: str, height: int, width: int) -> list[list[Excerpt]]:
        where, words = self._value(name)
        rows: list[list[Excerpt]] = [[]]
        for word in words:
            if word.text == "|":
                rows.append([])
            else:
                rows[-1].append(word)
        rows = [row for row in rows if row]
        for place, row in enumerate(rows, start=1):
            if len(row) != width:
                raise row[0].error(f"row {place} of {name} has {len(row)} values, not {width}.")
        if len(rows) != height:
            raise where.error(f"{name} has {len(rows)} rows, but needs {height}.")
        return rows

    def _value(self, name: str) -> tuple[Excerpt, list[Excerpt]]:
        if name not in self._values:
            raise self._last.error(f"the file ends without giving {name}. Is it cut short?")
        return self._values[name]

    def _assign(self, statement: list[Excerpt]) -> None:
        name, *rest = statement
        if not rest or rest[0].text != "=":
            raise name.error(f'"{name.text}" is not followed by "=".')
        if any(word.text == "=" for word in rest[1:]):
            raise name.error(f'the value of {name.text} is not closed by ";".')
        if name.text in self._values:
            raise name.error(f"{name.text} is given twice.")
        self._values[name.text] = name, rest[1:]


def _without_comments(text: str) -> str:
    return _COMMENT.sub(lambda comment: " " + "\n" * comment[0].count("\n"), text)


def _words(source: Source) -> Iterator[Excerpt]:
    file = source.path.name
    for number, line in enumerate(_without_comments(source.text).split("\n"), start=1):
        yield from (Excerpt(file, number, text) for text in _WORD.findall(line))
