"""Columns, settings and tables that have the name of a rule, but are somebody's notes.

They are renamed, to `note: status` or `Materials (note)`. So they stay notes in every format, the
planner sees that they are, and taking the mark off puts them to use.
"""

from collections.abc import Collection, Iterator
from dataclasses import replace

from ..._problems import InputError, Place, Problem
from ...tables import Document, Reader, Table, TableSpec
from ...tables._settings import setting_text
from ...tables._table import fold
from .._doubts import settled
from .._rules import batches, materials
from .._rules.orders import JOB_LABELS, LOT, STEP_LABELS
from .._rules.tariffs import TARIFFS
from .._tables import JOBS, MACHINES, ROUTES, RULE_COLUMNS, RULE_TABLES, SETTINGS, TABLES
from . import read_plan
from .flat import routes_table

_PREFIX, _SUFFIX = "note: ", " (note)"
_LABELS = {column.name for column in (*JOB_LABELS, *STEP_LABELS, LOT)}


def with_rules_as_notes(document: Document) -> Document:
    """A version 1 document as it was meant. Labels bear on no schedule, and are used at once."""
    return _renamed(document, [*_rules_in(document), *_second_labels(document)], as_note=True)


def with_misfits_as_notes(document: Document) -> Document:
    """Freshly read tables, in which what cannot be read as a rule is a note, with a warning."""
    while places := [*_rules_in(document), *_second_labels(document)]:
        misfits: dict[Place, Problem] = {}
        for error in _errors(document):
            place = next((place for place in places if _is_within(error, place)), None)
            if place and not _is_meant(document, place):
                misfits.setdefault(place, error)
        if not misfits:
            break
        notes = [
            f'{error} So "{_name(document, place)}" is not used, and is kept as a note.'
            for place, error in misfits.items()
        ]
        document = _renamed(document, misfits, as_note=True)
        document = replace(document, notes=(*document.notes, *notes))
    return document


def notes_to_use(document: Document) -> dict[Place, str]:
    """The marked notes, each with its words, such as `status in Jobs`."""
    marked = [
        *(Place(t.name) for t in document if t.name.endswith(_SUFFIX)),
        *(Place(t.name, None, c) for t in document for c in t.columns if c.startswith(_PREFIX)),
        *(place for place, name in _settings(document) if name.startswith(_PREFIX)),
    ]
    found = {}
    for place in marked:
        name, trial = _unmarked(_name(document, place)), with_notes_in_use(document, [place])
        if len(list(_rules_in(trial))) > len(list(_rules_in(document))):
            found[place] = f"{name} in {place.table}" if place.column else f"the table {name}"
    return found


def with_notes_in_use(document: Document, places: Collection[Place]) -> Document:
    return _renamed(document, places, as_note=False)


def _rules_in(document: Document) -> Iterator[Place]:
    """A table, a column or a cell of Settings, for each rule that the tables name."""
    routes = routes_table(document)
    for table in document:
        spec = ROUTES if table is routes else _spec_of(table)
        if spec in RULE_TABLES:
            yield Place(table.name)
        elif spec and spec is not SETTINGS:
            columns = RULE_COLUMNS.get(spec.name, ())
            if spec is ROUTES and not JOBS.table(document).rows:  # it is yet to be split
                columns += RULE_COLUMNS[JOBS.name]
            rules = TableSpec("", columns)
            yield from (Place(table.name, None, h) for h in table.columns if rules.column(h))
    rules = TableSpec("", RULE_COLUMNS[SETTINGS.name])
    yield from (place for place, name in _settings(document) if rules.column(name))


def _second_labels(document: Document) -> Iterator[Place]:
    """Such as `description (de)` beside `description (en)`."""
    for table in document:
        if spec := _spec_of(table):
            used = spec.headers(table).values()
            for header in table.columns:
                if header not in used and (c := spec.column(header)) and c.name in _LABELS:
                    yield Place(table.name, None, header)


def _spec_of(table: Table) -> TableSpec | None:
    return next((spec for spec in TABLES if spec.is_called(table.name)), None)


def _settings(document: Document) -> Iterator[tuple[Place, str]]:
    table = SETTINGS.table(document)
    header = SETTINGS.headers(table).get("setting")
    for row, record in enumerate(SETTINGS.records(document) if header else ()):
        yield Place(table.name, row, header), record["setting"]


def _errors(document: Document) -> list[Problem]:
    reader = Reader(document, TABLES)
    try:
        with settled(reader):
            read_plan(reader)
    except InputError as error:
        reader._problems += error.problems
    return [problem for problem in reader._problems if not problem.warning]


def _is_within(error: Problem, place: Place) -> bool:
    at = error.place
    if at is None or fold(at.table) != fold(place.table):
        return False
    return at.row == place.row if place.row is not None else place.column in (None, at.column)


def _is_meant(document: Document, place: Place) -> bool:
    """Whether the rest of the plan relies on it. A slip in it is then an error like any other."""
    routes, name = ROUTES.records(document), fold(place.table)
    amounts = {
        column.name: [row[column.name] for row in routes if row[column.name]]
        for column in materials.ROUTES
    }
    has_materials = any(row["material"] for row in materials.MATERIALS.records(document))
    used = {c for c, cells in amounts.items() if cells and all(":" in cell for cell in cells)}
    if place.column is None:
        if name == fold(TARIFFS.name):
            return "energy" in setting_text(document, "objective").casefold()
        return bool(used) and has_materials
    column = ROUTES.column(place.column) if name == fold(ROUTES.name) else None
    if column and column.name == "lead time":
        return any(row[column.name] and not (row["duration"] or row["per piece"]) for row in routes)
    if column in batches.ROUTES and any(row["batch size"] for row in MACHINES.records(document)):
        return all(row[column.name][:1] in "0123456789" for row in routes)
    return column is not None and column.name in used and has_materials


def _name(document: Document, place: Place) -> str:
    if place.row is not None:
        return SETTINGS.records(document)[place.row]["setting"]
    return place.column or place.table


def _unmarked(name: str) -> str:
    return name.removeprefix(_PREFIX).removesuffix(_SUFFIX)


def _renamed(document: Document, places: Collection[Place], *, as_note: bool) -> Document:
    """A name that is taken is marked once more, and is not unmarked."""

    def new(name: str, taken: Collection[str], mark: str) -> str:
        if not as_note:
            return name if fold(_unmarked(name)) in map(fold, taken) else _unmarked(name)
        while fold(name) in map(fold, taken):
            name = mark.format(name)
        return name

    tables = {table.name: table for table in document}
    for place in places:
        table, name = tables[place.table], _name(document, place)
        if place.column is None:
            table = replace(table, name=new(name, tables, "{}" + _SUFFIX))
        elif place.row is None:
            header = new(name, table.columns, _PREFIX + "{}")
            table = replace(table, columns=tuple(header if c == name else c for c in table.columns))
        else:
            names = [setting for _, setting in _settings(document)]
            table = table.with_cells({(place.row, place.column): new(name, names, _PREFIX + "{}")})
        tables[place.table] = table
    return replace(document, tables=tuple(tables.values()))
