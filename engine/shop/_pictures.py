"""Pictures beside the tables. They are drawn from the text, so a fault elsewhere hides none."""

from collections import defaultdict
from datetime import datetime

from .._pictures import Matrix, Network, Node
from .._problems import Place
from ..charts import Bar, Gantt, Row
from ..tables import Clock, Document, Reader
from ..tables._cells import names_in, tidy
from ._calendar import DAY, WEEK, Calendar
from ._doubts import settled
from ._read.shifts import read_shifts
from ._tables import JOBS, ROUTES, SETTINGS, SHIFTS, TABLES, WORKERS


def illustrate(document: Document, place: Place) -> Gantt | Matrix | Network | None:
    if WORKERS.is_called(place.table):
        return _skill_matrix(document)
    if SHIFTS.is_called(place.table):
        return _week_of_shifts(document)
    for spec in (ROUTES, JOBS):
        if spec.is_called(place.table) and (rows := spec.records(document)[place.row or 0 :]):
            return _route_diagram(document, rows[0]["route"] or rows[0].get("job", ""))
    return None


def _skill_matrix(document: Document) -> Matrix:
    rows = WORKERS.records(document)
    skills = {row["worker"]: names_in(row["skills"]) for row in rows if row["worker"]}

    def toggle(worker: str, skill: str) -> Document:
        had = skills[worker]
        has = [other for other in had if other != skill] if skill in had else [*had, skill]
        row = [row["worker"] for row in rows].index(worker)
        return document.with_tables(WORKERS.edited(document, {row: {"skills": "; ".join(has)}}))

    ticked = frozenset((worker, skill) for worker, its in skills.items() for skill in its)
    return Matrix(list(skills), sorted({skill for _, skill in ticked}), ticked, toggle)


def _week_of_shifts(document: Document) -> Gantt:
    """Monday to Sunday of the plan's first week or, without weekly shifts, all the stretches."""
    reader = Reader._past_settings(document, TABLES)
    shifts = {name: shift for name, shift in read_shifts(reader).items() if name}
    clock = reader.clock
    spans = {name: shift.stretches for name, shift in shifts.items()}
    if any(shift.weekly for shift in shifts.values()):
        first = clock.moment(0)
        monday = clock.time(datetime(first.year, first.month, first.day)) - first.weekday() * DAY
        spans = {
            name: Calendar(clock, False, (*shift.weekly,), (*shift.stretches,)).windows(
                monday, monday + WEEK
            )
            for name, shift in shifts.items()
        }
    bars = [
        Bar((name, start), name, start, end, _hours(clock, start, end), name)
        for name, of_shift in spans.items()
        for start, end in of_shift
    ]
    worked = {name: sum(end - start for start, end in spans[name]) for name in spans}
    return Gantt(clock, [Row(name, note=clock.show_duration(worked[name])) for name in spans], bars)


def _hours(clock: Clock, start: int, end: int) -> str:
    return f"{clock.show(start).split()[-1]}–{clock.show(end).split()[-1]}"


def _route_diagram(document: Document, route: str) -> Network | None:
    import networkx

    steps: dict[str, list[dict[str, str]]] = defaultdict(list)
    for row in _rows_as_meant(document, route):
        if row["step"]:
            steps[tidy(row["step"])].append(row)
    graph: networkx.DiGraph[str] = networkx.DiGraph()
    graph.add_nodes_from(steps)
    for above, (step, rows) in zip(["", *steps], steps.items(), strict=False):
        for before in names_in(_first(rows, "after")) or [above]:
            if before in steps:
                graph.add_edge(before, step, label=_waits(rows))
    if not steps or not networkx.is_directed_acyclic_graph(graph):
        return None
    nodes = [
        Node(step, layer, _details(steps[step]))
        for layer, generation in enumerate(networkx.topological_generations(graph))
        for step in generation
    ]
    return Network(route, nodes, list(graph.edges.data("label")))


def _rows_as_meant(document: Document, route: str) -> list[dict[str, str]]:
    """By the answers to doubts, which may give it other steps and another order."""
    table = ROUTES.table(document)
    rows = zip(table.rows, ROUTES.records(document), strict=True)
    own = table.with_rows(cells for cells, row in rows if row["route"] == route)
    with settled(reader := Reader(Document((SETTINGS.table(document), own)), TABLES)):
        return ROUTES.records(reader.document)


def _first(rows: list[dict[str, str]], column: str) -> str:
    return next((row[column] for row in rows if row[column]), "")


def _waits(rows: list[dict[str, str]]) -> str:
    bounds = (("≥", _first(rows, "min wait")), ("≤", _first(rows, "max wait")))
    return " ".join(f"{sign} {wait}" for sign, wait in bounds if wait)


def _details(rows: list[dict[str, str]]) -> list[str]:
    lines = []
    for row in rows:
        work = filter(None, (row["duration"], row["per piece"] and f"{row['per piece']} each"))
        lines.append(f"{row['machine'] or 'Takes'}{':' * bool(row['machine'])} {' + '.join(work)}")
    return [*lines, *filter(None, [_first(rows, "skills")])]
