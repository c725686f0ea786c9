"""Which of a plan's tables a fresh file brings."""

from dataclasses import replace
from typing import Any

from ..._kind import Kind
from ..._plugins.claims import kind_of
from ..._plugins.guards import blaming
from ..._problems import InputError
from ..._study import Study
from ...shop._read.flat import routes_table
from ...shop._tables import JOBS, ROUTES
from ...tables import Document, Table, TableSpec


def input_tables(study: Study, fresh: Document) -> list[tuple[TableSpec, Table]]:
    """Those that have rows, under their usual names. A schedule in the file is not taken."""
    if other := _other_kind(study, fresh):
        raise InputError(
            f"The file holds another kind of plan: {other.title}, not {study.kind.title}."
        )
    specs = [spec for spec in study.kind.tables if not spec.result]
    with blaming(study.kind, "read the tables"):
        adopted = study.kind.adopt(fresh)
    if JOBS in specs and _is_flat(fresh):
        adopted = adopted.with_tables(_jobs_of_flat(adopted, study.document))
    filled = [table for table in adopted if table.rows]
    found = [(spec, table) for spec in specs for table in filled if spec.is_called(table.name)]
    if not found and len(filled) == 1 and not _is_result(study, filled[0]):
        found = [(spec, filled[0]) for spec in _likeliest(specs, filled[0])]
    if not found:
        first = next((spec for spec in specs if not spec.settings), specs[0])
        columns = ", ".join(column.name for column in first.columns[:5])
        raise InputError(
            f"The file has no rows for any table of this plan, such as {first.name} ({columns})."
        )
    return [(spec, replace(table, name=spec.name)) for spec, table in found]


def _other_kind(study: Study, fresh: Document) -> Kind[Any, Any] | None:
    """Kinds share names such as Settings and Workers, so it has to know more of the tables."""

    def known(kind: Kind[Any, Any]) -> int:
        return sum(any(spec.is_called(table.name) for spec in kind.tables) for table in fresh)

    try:
        kind = kind_of(fresh)
    except InputError:
        return None
    return kind if known(kind) > max(1, known(study.kind)) else None


def _is_result(study: Study, table: Table) -> bool:
    results = (spec for spec in study.kind.tables if spec.result)
    return any(spec.is_called(table.name) or _fits(spec, table) for spec in results)


def _likeliest(specs: list[TableSpec], table: Table) -> list[TableSpec]:
    """A lone table is known by its columns, whatever the file is called."""
    fitting = [spec for spec in specs if _fits(spec, table)]
    return sorted(fitting, key=lambda spec: -len(spec.headers(table)))[:1]


def _fits(spec: TableSpec, table: Table) -> bool:
    required = {column.name for column in spec.columns if column.required}
    return bool(required) and required <= spec.headers(table).keys()


def _is_flat(fresh: Document) -> bool:
    """Whether it spells out each job's steps, and so lists the jobs as well."""
    routes = routes_table(fresh)
    has_jobs = any(
        JOBS.is_called(table.name) and table.rows for table in fresh if table is not routes
    )
    return routes is not None and "job" in JOBS.headers(routes) and not has_jobs


def _jobs_of_flat(adopted: Document, plan: Document) -> Table:
    """Each job has a route of its own from now on."""
    jobs = adopted.get(JOBS.name) or Table(JOBS.name, ("job",))
    if not jobs.rows and JOBS.table(plan).rows:
        names = dict.fromkeys(record["route"] for record in ROUTES.records(adopted))
        jobs = Table.of(JOBS.name, ("job",), ([name] for name in names if name))
    return jobs.with_column("route") if "route" in JOBS.headers(JOBS.table(plan)) else jobs
