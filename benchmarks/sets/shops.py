"""Public benchmark sets for shops, each as ordinary tables, and the same shops on a day shift."""

from collections.abc import Iterable, Iterator, Mapping
from datetime import datetime, timedelta
from itertools import islice
from pathlib import Path

from ganttry.engine import load
from ganttry.engine.tables import Document, Table

Row = Mapping[str, object]
_MONDAY = datetime(2027, 1, 4, 8)
_SHIFT, _DAY = 8 * 60, 24 * 60


def job_shop(path: Path) -> Document:
    """A job shop or a flexible one, in a format that Ganttry reads."""
    routes = (
        {"route": key.job, "step": key.step, "machine": mode.machine, "duration": mode.work}
        for key, operation in load(path).plan.operations.items()
        for mode in operation.modes
    )
    return plan("makespan", Routes=routes)


def with_workers(path: Path) -> Document:
    """Hutter and others' flexible job shops: a machine and a named worker for each operation."""
    numbers = _numbers(path)
    jobs, _, workers = islice(numbers, 3)
    routes = []
    for job in range(jobs):
        for step in range(next(numbers)):
            for _ in range(next(numbers)):
                machine = next(numbers)
                for _ in range(next(numbers)):
                    row = {"route": f"J{job}", "step": step + 1, "machine": f"M{machine}"}
                    routes.append(row | {"skills": f"S{next(numbers)}", "duration": next(numbers)})
    people = ({"worker": f"W{at}", "skills": f"S{at}"} for at in range(1, workers + 1))
    return plan("makespan", Routes=routes, Workers=people)


def tardiness_setups(path: Path) -> Document:
    """Cicirello's single machine, with due dates, weights and changeovers."""
    text = path.read_text()

    def section(name: str) -> Iterator[int]:
        words = iter(text.split(f"{name}:")[1].split())
        return map(int, iter(lambda: word if (word := next(words))[-1].isdigit() else "", ""))

    facts = list(zip(*map(section, ("Process Times", "Weights", "Duedates")), strict=True))
    setups = section("Setup Times")
    return plan(
        "tardiness",
        Jobs=({"job": f"J{at}", "weight": w, "due": due} for at, (_, w, due) in enumerate(facts)),
        Routes=(
            {"route": f"J{at}", "step": 1, "machine": "M", "duration": work, "family": f"F{at}"}
            for at, (work, _, _) in enumerate(facts)
        ),
        Machines=[{"machine": "M", "set up for": "F-1"}],
        Changeovers=(
            {"machine": "M", "from": f"F{a}", "to": f"F{b}", "time": time}
            for a, b, time in zip(setups, setups, setups, strict=True)
        ),
    )


def flow_or_open_shop(path: Path) -> Document:
    """The folder's name tells a plain, a hybrid or a no-wait line from an open shop."""
    kind, numbers = path.parent.name, _numbers(path)
    jobs, stages = islice(numbers, 2)
    units = list(islice(numbers, stages)) if kind == "HFSP" else [1] * stages
    routes = []
    for job in range(jobs):
        for stage, work in enumerate(islice(numbers, stages)):
            row = {"route": f"J{job}", "step": stage + 1, "machine": f"S{stage}", "duration": work}
            if kind == "OSP":
                row |= {"after": "-", "uses": f"Part {job}: 1"}
            routes.append(row | ({"max wait": 0} if kind == "NW-PFSP" and stage else {}))
    machines = (
        {"machine": f"S{stage}.{unit}", "group": f"S{stage}"}
        for stage, count in enumerate(units)
        for unit in range(count)
    )
    parts = ({"pool": f"Part {job}", "size": 1} for job in range(jobs) if kind == "OSP")
    return plan("makespan", Routes=routes, Machines=machines, Pools=parts)


def with_operators(path: Path) -> Document:
    """A job shop in which each operation needs one of the operators that the file's name counts."""
    numbers, count = _numbers(path), int(path.stem.partition("operators")[2])
    jobs, machines = islice(numbers, 2)
    routes = (
        {"route": f"J{job}", "step": step + 1, "machine": f"M{next(numbers)}"}
        | {"duration": next(numbers), "skills": "Operating"}
        for job in range(jobs)
        for step in range(machines)
    )
    people = ({"worker": f"W{at}", "skills": "Operating"} for at in range(count))
    return plan("makespan", Routes=routes, Workers=people)


def on_a_day_shift(document: Document) -> Document:
    """Eight hours from Monday to Friday, with an operator at each machine unless there are workers
    already. A unit of time becomes a working minute."""
    tables = {
        table.name: [dict(zip(table.columns, row, strict=True)) for row in table.rows]
        for table in document.tables
    }
    named = [{"machine": name} for name in dict.fromkeys(r["machine"] for r in tables["Routes"])]
    machines = tables.get("Machines", named)
    tables["Machines"] = [row | {"shifts": "Day"} for row in machines]
    if "Workers" not in tables:
        skills = [(row["machine"], f"Runs {row.get('group', row['machine'])}") for row in machines]
        tables["Workers"] = [{"worker": f"At {name}", "skills": skill} for name, skill in skills]
        tables["Routes"] = [row | {"skills": f"Runs {row['machine']}"} for row in tables["Routes"]]
    tables["Workers"] = [row | {"shifts": "Day"} for row in tables["Workers"]]
    for row in tables.get("Jobs", ()):
        row["due"] = f"{_MONDAY + timedelta(minutes=_elapsed(int(row['due']))):%Y-%m-%d %H:%M}"
    tables["Shifts"] = [{"shift": "Day", "days": "Mon-Fri", "from": "08:00", "to": "16:00"}]
    tables["Settings"].append({"setting": "start", "value": f"{_MONDAY:%Y-%m-%d %H:%M}"})
    return Document(tuple(_table(name, rows) for name, rows in tables.items()))


def working_minutes(elapsed: int) -> int:
    """Of the day shift, from the plan's start."""
    days, minutes = divmod(elapsed, _DAY)
    weeks, day = divmod(days, 7)
    return (5 * weeks + min(day, 5)) * _SHIFT + (min(minutes, _SHIFT) if day < 5 else 0)


def _elapsed(working: int) -> int:
    days, minutes = divmod(max(0, working - 1), _SHIFT)
    return (days + 2 * (days // 5)) * _DAY + minutes + (working > 0)


def plan(
    objective: str, settings: Mapping[str, str] | None = None, **tables: Iterable[Row]
) -> Document:
    values = {"objective": objective, **(settings or {})}
    tables = {"Settings": [{"setting": k, "value": v} for k, v in values.items()]} | tables
    listed = {name: list(rows) for name, rows in tables.items()}
    return Document(tuple(_table(name, rows) for name, rows in listed.items() if rows))


def _table(name: str, rows: Iterable[Row]) -> Table:
    rows = list(rows)
    columns = list(dict.fromkeys(column for row in rows for column in row))
    return Table.of(name, columns, [[row.get(column, "") for column in columns] for row in rows])


def _numbers(path: Path) -> Iterator[int]:
    return map(int, path.read_text().split())
