"""What is new, changed and gone between two states of a plan's tables, in words."""

from collections.abc import Sequence

from ...tables import Document, Reader, Record, TableSpec
from ...tables._specs import split_unit
from .merging import key_columns

_Rows = dict[tuple[str, ...], list[Record]]


class Differences:
    """Values are compared as they are read, so 90 and 1.5 h are the same."""

    def __init__(self, specs: Sequence[TableSpec], before: Document, after: Document) -> None:
        self.new: list[str] = []
        self.changed: list[str] = []
        self.gone: list[str] = []
        self.vanished: set[tuple[str, str]] = set()
        """The sort and the name of each thing that is no longer defined."""
        self._readers = [Reader._past_settings(each, specs) for each in (before, after)]
        for spec in specs:
            if not spec.result and spec.table(before) != spec.table(after):
                self._compare(spec)

    def _compare(self, spec: TableSpec) -> None:
        old, new = (_rows(reader, spec) for reader in self._readers)
        for key, records in new.items():
            if key not in old:
                self.new.append(f"{spec.name}: {in_words(spec, records[0])}")
            elif changes := _changes(spec, old[key], records):
                self.changed.append(f"{spec.name}: {_name(spec, records[0])}: {'; '.join(changes)}")
        self.gone += [f"{spec.name}: {_name(spec, old[k][0])}" for k in old if k not in new]
        first = spec.columns[0]
        if first.defines and new:
            was, now = ({r[0].text(first.name).casefold() for r in t.values()} for t in (old, new))
            self.vanished |= {(first.defines, name) for name in was - now}


def in_words(spec: TableSpec, record: Record) -> str:
    """A row: what it is about, and its other cells."""
    others = (column.name for column in spec.columns if column.name not in key_columns(spec))
    cells = ", ".join(f"{name} {text}" for name in others if (text := record.text(name)))
    return f"{_name(spec, record)} ({cells})" if cells else _name(spec, record)


def _rows(reader: Reader, spec: TableSpec) -> _Rows:
    rows: _Rows = {}
    columns = key_columns(spec)
    for record in reader.rows(spec):
        rows.setdefault(tuple(str(record[c]).casefold() for c in columns), []).append(record)
    return rows


def _name(spec: TableSpec, record: Record) -> str:
    return " / ".join(filter(None, map(record.text, key_columns(spec))))


def _changes(spec: TableSpec, old: list[Record], new: list[Record]) -> list[str]:
    if len(old) != len(new):
        return [f"rows {len(old)} → {len(new)}"]
    return [
        f"{name} {was.text(name) or 'blank'} → {now.text(name) or 'blank'}"
        for was, now in zip(old, new, strict=True)
        for name in (column.name for column in spec.columns)
        if was[name] != now[name] and _typed(was, name) != _typed(now, name)
    ]


def _typed(record: Record, column: str) -> tuple[str, str]:
    return record.text(column), split_unit(record.place(column).column or "")[1]
