"""The `.ganttry` document: versioned JSON with one line for each row, so that it diffs well."""

import json
import re
from dataclasses import replace
from pathlib import Path
from typing import Any

from .._claims import mark_of
from .._formats import Format, Source
from .._problems import InputError
from .._study import Study
from ..tables import Document, Table
from ..tables._table import Mark
from .grid import document_from

VERSION = 1


class GanttryDocument(Format):
    name = "Ganttry document"
    suffixes = (".ganttry",)

    def recognises(self, source: Source) -> bool:
        if not source.text.lstrip().startswith("{"):
            return False
        marked = re.search(r'"format"\s*:\s*"ganttry"', source.text)
        return bool(marked) or source.path.suffix.lower() in self.suffixes

    def read(self, source: Source) -> Document:
        name = source.path.name
        try:
            content = json.loads(source.text)
        except json.JSONDecodeError as error:
            place = f"{name}, line {error.lineno}"
            raise InputError(f"{place}: the document is damaged or cut short.") from error
        except (RecursionError, ValueError) as error:
            raise InputError(f"{name}: this is not a Ganttry document.") from error
        version, tables = content.get("version"), content.get("tables")
        if type(version) is int and version > VERSION:
            raise InputError(
                f"{name} was saved by a newer Ganttry, in format version {version}. "
                f"This one reads up to version {VERSION}: please upgrade."
            )
        if version != VERSION or not isinstance(tables, list):
            raise InputError(f"{name}: the document lacks its version or its tables.")
        kind, plugin = content.get("kind", ""), content.get("plugin", "")
        if not isinstance(kind, str) or not isinstance(plugin, str):
            raise InputError(f"{name}: the document's kind and plugin must be names.")
        document = document_from(_table(t, f"{name}, table {n}") for n, t in enumerate(tables, 1))
        return replace(document, _mark=Mark(kind, plugin) if kind else None)

    def write(self, study: Study, path: Path) -> None:
        tables = ",\n".join(_table_json(table) for table in study.document)
        head = f'{{\n  "format": "ganttry",\n  "version": {VERSION},\n'
        kind, plugin = map(json.dumps, mark_of(study.kind))
        head += f'  "kind": {kind},\n  "plugin": {plugin},\n'
        path.write_text(f'{head}  "tables": [\n{tables}\n  ]\n}}\n', "utf-8", newline="\n")


def _table(content: Any, place: str) -> Table:
    match content:
        case {"name": str(name), "columns": list(columns), "rows": list(rows)}:
            for number, cells in enumerate([columns, *rows], 1):
                is_row = isinstance(cells, list) and len(cells) == len(columns)
                if not is_row or not all(isinstance(cell, str) for cell in cells):
                    raise InputError(f"{place} ({name}), row {number}: it needs a text per column.")
            return Table(name, tuple(columns), tuple(map(tuple, rows)))
    raise InputError(f"{place}: it needs a name, columns and rows.")


def _table_json(table: Table) -> str:
    encode = json.JSONEncoder(ensure_ascii=False).encode
    rows = ",".join(f"\n        {encode(row)}" for row in table.rows)
    return (
        f'    {{\n      "name": {encode(table.name)},\n      "columns": {encode(table.columns)},\n'
        f'      "rows": [{rows}\n      ]\n    }}'
    )
