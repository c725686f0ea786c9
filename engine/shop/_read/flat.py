"""The smallest plan: one table of `job, step, machine, duration`, split into Routes and Jobs."""

from dataclasses import replace

from ..._problems import InputError
from ...tables import Document, Table
from ...tables._cells import names_in, tidy
from .._rules.orders import JOB_LABELS
from .._tables import JOBS, ROUTES, RULE_COLUMNS, TABLES


def routes_table(document: Document) -> Table | None:
    """The table called Routes or, failing that, the first with its columns."""
    named = (table for table in document if ROUTES.is_called(table.name))
    alike = (table for table in document if _looks_like_routes(table))
    return document.get(ROUTES.name) or next(named, None) or next(alike, None)


def with_usual_tables(document: Document) -> Document:
    """Every table under its usual name, and a flat table split in two."""
    routes = routes_table(document)
    names = {routes.name: ROUTES.name} if routes else {}
    for spec in TABLES:
        rest = [table for table in document if table.name not in names]
        found = Document(tuple(rest)).get(spec.name) or next(
            (table for table in rest if spec.is_called(table.name)), None
        )
        if found and spec is not ROUTES:
            names[found.name] = spec.name
    tables = (replace(table, name=names.get(table.name, table.name)) for table in document)
    document = replace(document, tables=tuple(tables))
    if JOBS.table(document).rows or document.get(ROUTES.name) is None:
        return document
    return document.with_tables(*_split(ROUTES.table(document)))


def _looks_like_routes(table: Table) -> bool:
    columns = ROUTES.headers(table).keys()
    has_work = bool(columns & {"duration", "per piece"})
    return "route" in columns and len(columns & {"step", "machine"}) + 2 * has_work >= 3


def _split(flat: Table) -> list[Table]:
    of_jobs, of_routes = JOBS.headers(flat), ROUTES.headers(flat)
    job = of_jobs.pop("job", None) or of_routes.get("route")
    if job is None:
        return [flat]
    if "after" in of_jobs and not _after_names_jobs(flat, job, of_jobs["after"]):
        del of_jobs["after"]
    for column in (column.name for column in RULE_COLUMNS[JOBS.name] + JOB_LABELS):
        if column in of_jobs and not _is_one_for_each_job(flat, job, of_jobs[column]):
            del of_jobs[column]  # it is about the steps, and stays with them as a note
    label = of_jobs.pop("route", job)  # the rows spell out each job's steps, whatever this says
    if not of_jobs and label == job:
        return [flat]
    moved = [*of_jobs.values(), *([label] if label != job else [])]
    jobs = _one_row_per_job(flat, job, moved)
    routes = {label, of_jobs.get("part")} - {job}  # in Jobs, either would be read as the route
    notes = tuple(f"{c} name" if c in routes else c for c in jobs.columns)
    kept = [at for at, header in enumerate(flat.columns) if header not in moved]
    columns = tuple("route" if flat.columns[at] == job else flat.columns[at] for at in kept)
    rows = tuple(tuple(row[at] for at in kept) for row in flat.rows)
    return [Table(ROUTES.name, columns, rows, numbers=flat.numbers), replace(jobs, columns=notes)]


def _after_names_jobs(flat: Table, job: str, after: str) -> bool:
    def names(header: str | None) -> set[str]:
        cells = [row[flat.columns.index(header)] for row in flat.rows] if header else []
        return {name for cell in cells for name in names_in(cell)}

    steps = names(ROUTES.headers(flat).get("step")) | {"-"}
    return names(after) <= names(job) and not names(after) <= steps


def _is_one_for_each_job(flat: Table, job: str, header: str) -> bool:
    at, of = flat.columns.index(job), flat.columns.index(header)
    pairs = {(tidy(row[at]), row[of].strip()) for row in flat.rows if row[of].strip()}
    return len(pairs) == len(dict(pairs))


def _one_row_per_job(flat: Table, job: str, headers: list[str]) -> Table:
    """A job's value may stand in any of its rows, or in all, but the rows must agree."""
    jobs: dict[str, dict[str, str]] = {}
    numbers = []
    for index, row in enumerate(flat.rows):
        cells = dict(zip(flat.columns, map(str.strip, row), strict=True))
        name = tidy(cells[job])
        if name and name not in jobs:
            jobs[name] = {}
            numbers.append(flat.number(index))
        for header in headers if name else ():
            if cells[header] and jobs[name].setdefault(header, cells[header]) != cells[header]:
                raise InputError(
                    f'{flat.name}, row {flat.number(index)}, {header}: "{cells[header]}" differs '
                    f'from "{jobs[name][header]}" in an earlier row of {name}. A job has only one.'
                )
    rows = tuple((name, *(cells.get(h, "") for h in headers)) for name, cells in jobs.items())
    return Table(JOBS.name, ("job", *headers), rows, numbers=tuple(numbers))
