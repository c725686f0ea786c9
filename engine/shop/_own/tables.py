"""The shop's tables, with the columns and tables that rules add."""

from dataclasses import replace
from functools import lru_cache

from ...tables import Column, TableSpec
from .._rules.own import SETTING
from .._tables import JOBS, MACHINES, ROUTES, TABLES, WORKERS
from .extensions import ShopRule

_WIDENED = {spec.name: spec for spec in (JOBS, ROUTES, MACHINES, WORKERS)}


def tables_with(rules: tuple[ShopRule, ...]) -> tuple[TableSpec, ...]:
    """Where two rules have a column or a table of one name, the editor shows the first."""
    added = tuple((t, c) for rule in rules for t, some in rule.columns.items() for c in some)
    tables = tuple(spec for rule in rules for spec in rule.tables)
    return _tables_with(tuple(rule.name for rule in rules), added, tables) if rules else TABLES


@lru_cache(maxsize=4)
def _tables_with(
    names: tuple[str, ...], added: tuple[tuple[str, Column], ...], tables: tuple[TableSpec, ...]
) -> tuple[TableSpec, ...]:
    def widened(spec: TableSpec) -> TableSpec:
        columns = {c.name: replace(c, required=False) for t, c in added[::-1] if t == spec.name}
        settings = (replace(s, choices=names) if s.name == SETTING else s for s in spec.settings)
        more = reversed(columns.values())
        return replace(spec, columns=(*spec.columns, *more), settings=tuple(settings))

    inputs = [widened(spec) for spec in TABLES if not spec.result]
    inputs += reversed({spec.name: spec for spec in tables[::-1]}.values())
    return (*inputs, *(spec for spec in TABLES if spec.result))


def misfit_of(rule: ShopRule) -> str | None:
    """Why its columns or tables cannot be added, as the rest of a sentence about it."""
    for table, columns in rule.columns.items():
        if table not in _WIDENED:
            return f'adds columns to "{table}". It can add them to {", ".join(_WIDENED)}.'
        if not isinstance(columns, list | tuple) or not all(isinstance(c, Column) for c in columns):
            return f"needs a list of Columns for {table}."
        for name in (name for column in columns for name in (column.name, *column.synonyms)):
            if _WIDENED[table].column(name):
                return f'adds the column "{name}" to {table}, which has one of that name.'
    for spec in rule.tables:
        if any(usual.is_called(spec.name) for usual in TABLES):
            return f'adds the table "{spec.name}", and shop plans have one of that name.'
        if spec.result or spec.settings:
            return f'adds the table "{spec.name}", which cannot hold results or settings.'
    return None
