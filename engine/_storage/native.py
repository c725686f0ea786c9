"""The `.ganttry` document: versioned JSON with one line for each row, so that it diffs well.

`tables` are those of the current `scenario`. Each of the other `scenarios` lists its own, and a
table that is the same as one written earlier only names the scenario which has it.
"""

import json
import re
from dataclasses import replace
from pathlib import Path
from typing import Any

from .._files.intake import check_size, check_text
from .._formats import Format, Source
from .._plugins.claims import kind_of, mark_of
from .._plugins.missing import MissingKind
from .._problems import InputError
from .._scenarios import same_name
from .._study import Study
from ..tables import Document, Table
from ..tables._table import Mark, Scenario, Scenarios
from .grid import document_from

VERSION = 2
_HALF_LETTER = re.compile(r"\\u[dD][89a-fA-F]")
_encode = json.JSONEncoder(ensure_ascii=False).encode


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
            if _HALF_LETTER.search(source.text):
                _encode(content).encode()  # fails unless the halves come in pairs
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
        if type(version) is not int or version < 1 or not isinstance(tables, list):
            raise InputError(f"{name}: the document lacks its version or its tables.")
        kind, plugin = content.get("kind", ""), content.get("plugin", "")
        if not isinstance(kind, str) or not isinstance(plugin, str):
            raise InputError(f"{name}: the document's kind and plugin must be names.")
        document = document_from(_table(t, f"{name}, table {n}") for n, t in enumerate(tables, 1))
        scenarios = _scenarios(content, document, name) if "scenarios" in content else None
        mark = Mark(kind, plugin) if kind else None
        document = replace(document, _mark=mark, _scenarios=scenarios)
        return document if version == VERSION else _migrated(document, version)

    def write(self, study: Study, path: Path) -> None:
        tables = ",\n".join(_table_json(table) for table in study.document)
        mark = mark_of(study.kind)
        head = f'{{\n  "format": "ganttry",\n  "version": {mark.version or VERSION},\n'
        kind, plugin = json.dumps(mark.kind), json.dumps(mark.plugin)
        head += f'  "kind": {kind},\n  "plugin": {plugin},\n'
        body = f'  "tables": [\n{tables}\n  ]{_scenarios_json(study.document)}'
        unopenable = f"{path.name} was not saved, as it could not be opened again"
        check_text(unopenable, body)
        path.write_text(f"{head}{body}\n}}\n", "utf-8", newline="\n")
        check_size(unopenable, [path])


def _migrated(document: Document, version: int) -> Document:
    """Its kind keeps the meaning of every scenario."""
    try:
        kind = kind_of(document)
    except InputError:
        return document
    if isinstance(kind, MissingKind):
        return replace(document, _mark=kind.mark._replace(version=version))
    scenarios = document._scenarios
    if scenarios:
        each = (
            scenario._replace(tables=kind._from_version(Document(scenario.tables), version).tables)
            for scenario in scenarios.each
        )
        scenarios = scenarios._replace(each=tuple(each))
    return replace(kind._from_version(document, version), _scenarios=scenarios)


def _table(content: Any, place: str) -> Table:
    match content:
        case {"name": str(name), "columns": list(columns), "rows": list(rows)}:
            for number, cells in enumerate([columns, *rows], 1):
                is_row = isinstance(cells, list) and len(cells) == len(columns)
                if not is_row or not all(isinstance(cell, str) for cell in cells):
                    raise InputError(f"{place} ({name}), row {number}: it needs a text per column.")
            if len(set(columns)) < len(columns):
                raise InputError(f"{place} ({name}): two columns have the same name.")
            return Table(name, tuple(columns), tuple(map(tuple, rows)))
    raise InputError(f"{place}: it needs a name, columns and rows.")


def _scenarios(content: dict[str, Any], document: Document, file: str) -> Scenarios:
    listed, current = content["scenarios"], content.get("scenario")
    if not isinstance(listed, list) or not isinstance(current, str):
        raise InputError(f"{file}: it needs a list of scenarios, and the name of the current one.")
    known, each = {current: document}, list[Scenario]()
    for number, entry in enumerate(listed, 1):
        place = f"{file}, scenario {number}"
        scenario = _scenario(entry, known, current, place)
        if any(same_name(scenario.name, other.name) for other in each):
            raise InputError(f'{place}: there is a scenario "{scenario.name}" already.')
        known.setdefault(scenario.name, Document(scenario.tables))
        each.append(scenario)
    if all(scenario.name != current for scenario in each):
        raise InputError(f'{file}: the current scenario, "{current}", is not among its scenarios.')
    baseline = content.get("baseline")
    return Scenarios(tuple(each), current, baseline if isinstance(baseline, str) else "")


def _scenario(content: Any, known: dict[str, Document], current: str, place: str) -> Scenario:
    match content:
        case {"name": str(name), "solver": str(solver)} if name == current and name.strip():
            return Scenario(name, solver)
        case {"name": str(name), "solver": str(solver), "tables": list(tables)} if name.strip():
            read = (_shared(t, known, f"{place}, table {n}") for n, t in enumerate(tables, 1))
            return Scenario(name, solver, document_from(read).tables)
    raise InputError(f"{place}: it needs a name, a solver and tables.")


def _shared(content: Any, known: dict[str, Document], place: str) -> Table:
    match content:
        case {"name": str(name), "same as": str(owner)}:
            if table := known.get(owner, Document()).get(name):
                return table
            raise InputError(f'{place}: no earlier scenario "{owner}" has a table {name}.')
    return _table(content, place)


def _scenarios_json(document: Document) -> str:
    if document._scenarios is None:
        return ""
    each, current, baseline = document._scenarios
    owners, entries = dict.fromkeys(document, current), []
    for name, solver, tables in each:
        entry = f'    {{"name": {_encode(name)}, "solver": {_encode(solver)}'
        if name != current:
            listed = ",\n".join(_shared_json(t, owners.setdefault(t, name), name) for t in tables)
            entry += f', "tables": [\n{listed}\n    ]'
        entries.append(entry + "}")
    listed = ",\n".join(entries)
    chosen = f',\n  "baseline": {_encode(baseline)}' * bool(baseline)
    return f'{chosen},\n  "scenario": {_encode(current)},\n  "scenarios": [\n{listed}\n  ]'


def _shared_json(table: Table, owner: str, scenario: str) -> str:
    if owner == scenario:
        return _table_json(table, indent=6)
    return f'      {{"name": {_encode(table.name)}, "same as": {_encode(owner)}}}'


def _table_json(table: Table, indent: int = 4) -> str:
    rows = ",".join(f"\n    {_encode(row)}" for row in table.rows)
    text = (
        f'{{\n  "name": {_encode(table.name)},\n  "columns": {_encode(table.columns)},\n'
        f'  "rows": [{rows}\n  ]\n}}'
    )
    return " " * indent + text.replace("\n", "\n" + " " * indent)
