"""Loading, checking, saving and solving a shop of 4,000 operations, and one ten times its size.

Both are the machine shop example with more of everything: orders, machines, people and fixtures.
Each run is a fresh process. The API's figures leave out its start, and the command's include it.
"""

import argparse
import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from ganttry.engine import Solving, Study, adopt, load, read, save
from ganttry.engine._bytecode import compile_source
from ganttry.engine.shop import Search, build
from ganttry.engine.tables import Table
from ganttry.resources import EXAMPLES

COPIES = (10, 100)
FORMATS = {".ganttry": "plan.ganttry", ".xlsx": "plan.xlsx", "CSV folder": "plan"}
STEPS = ("load", "check", "save", "all three", "`ganttry check`", "`ganttry convert`")
MOST_TIMES_SLOWER = 12
TIME_LIMIT, MOST_OVERRUN = 5, 0.25

_NAMES = {
    "Jobs": ("job",),
    "Machines": ("machine",),
    "Workers": ("worker",),
    "Absences": ("resource",),
    "Maintenance": ("task", "machine"),
}
"""The tables that are copied, with the columns in which each copy has its own names."""


def shop(copies: int, sharing: int | None = None) -> Study:
    """With a valid schedule. A step runs on its machine in any copy or, with `sharing`, in any of
    so many, so that the choices of machine grow no faster than the plan."""
    example = adopt(read(next(e.path for e in EXAMPLES if e.name == "machine-shop"))).document
    tables = [_copied(table, copies) for table in example if table.name in _NAMES]
    pools, routes, machines = map(example.get, ("Pools", "Routes", "Machines"))
    assert pools and routes and machines
    size, rows, groups = sharing or copies, [], {group for _, group, *_ in machines.rows if group}
    for first in range(0, copies, size):
        own = range(first, first + size)
        each = {name: "; ".join(f"{name}.{n}" for n in own) for name, *_ in machines.rows}
        each |= {group: f"{group}.{first}" for group in groups}
        rows += [
            (f"{name}.{first}", *(each.get(c, c) for c in rest)) for name, *rest in routes.rows
        ]
    tables = [_sharing(t, size) if t.name in ("Jobs", "Machines") else t for t in tables]
    tables.append(routes.with_rows(rows))
    changeovers = example.get("Changeovers")
    assert changeovers
    tables.append(
        changeovers.with_rows(
            dict.fromkeys(
                (f"{machine}.{first}" if machine in groups else machine, *rest)
                for first in range(0, copies, size)
                for machine, *rest in changeovers.rows
            )
        )
    )
    larger = pools.with_rows((name, str(int(size) * copies)) for name, size in pools.rows)
    study = Study.of(example.with_tables(*tables, larger))
    study = study.with_schedule(build(study.plan))
    assert study.valid and not study.faults, study.problems[:3]
    return study


def _sharing(table: Table, size: int) -> Table:
    """With each job's route, or each machine's group, that of its `size` copies."""
    return table.with_rows(
        (name, shared and f"{shared}.{int(name.rpartition('.')[2]) // size * size}", *rest)
        for name, shared, *rest in table.rows
    )


def _copied(table: Table, copies: int) -> Table:
    named = [column in _NAMES[table.name] for column in table.columns]
    rows = (
        tuple(f"{c}.{copy}" if c and own else c for c, own in zip(row, named, strict=True))
        for copy in range(copies)
        for row in table.rows
    )
    return table.with_rows(dict.fromkeys(rows))


def time_the_api(path: Path, out: Path) -> list[float]:
    """As a script meets it, with Python's usual garbage collection. A tiny plan goes first, so
    that importing the formats is not counted in the smaller plan's favour."""
    tiny = out.with_stem("tiny")
    save(load(next(e.path for e in EXAMPLES if e.name == "house")), tiny)
    load(tiny)
    began = time.perf_counter()
    study = load(path)
    loaded = time.perf_counter()
    assert study.valid
    checked = time.perf_counter()
    save(study, out)
    saved = time.perf_counter()
    return [loaded - began, checked - loaded, saved - checked, saved - began]


def _run(*arguments: object, check: bool = True) -> tuple[str, float]:
    began = time.perf_counter()
    ended = subprocess.run([sys.executable, *map(str, arguments)], capture_output=True, check=check)
    return ended.stdout.decode(), time.perf_counter() - began


def _seconds(path: Path, repeats: int) -> list[float]:
    """For each of the steps. The API's are the least of several runs."""
    out = path.with_stem("out")
    runs = [json.loads(_run(__file__, "--time", path, out)[0]) for _ in range(repeats)]
    commands = (("check", path), ("convert", path, "--out", out))
    command_line = [_run("-m", "ganttry.desktop", *command)[1] for command in commands]
    return [*map(min, zip(*runs, strict=True)), *command_line]


def compare(folder: Path, repeats: int) -> bool:
    """Print the table, and say whether the larger plan stays within its allowance."""
    from _harness import print_header, print_machine, print_row

    sizes = []
    for copies in COPIES:
        study = shop(copies)
        sizes.append(f"{len(study.plan.operations):,}")
        for name in FORMATS.values():
            save(study, folder / str(copies) / name)
    print_machine()
    print_header(f"Seconds for {' and '.join(sizes)} operations", ("Format", *STEPS))
    holds = True
    for title, name in FORMATS.items():
        small, large = (_seconds(folder / str(copies) / name, repeats) for copies in COPIES)
        pairs = list(zip(small, large, strict=True))
        print_row([title, *(f"{a:.2f}, {b:.2f} (×{b / a:.1f})" for a, b in pairs)])
        holds = holds and all(b <= MOST_TIMES_SLOWER * a for a, b in pairs)
    return holds


def solve_in_time(folder: Path) -> bool:
    """Print the table, and say whether each plan gets a valid schedule within the time limit."""
    from _harness import cell, first_schedule, print_header, print_row

    compile_source()
    Search.warm_up()
    columns = ("Operations", "First schedule", "Solve ends", "Whole command", "Status")
    print_header(f"`ganttry solve --time-limit {TIME_LIMIT}`, without a schedule", columns)
    holds = True
    for copies in COPIES:
        path = folder / f"unsolved-{copies}.ganttry"
        save(shop(copies, sharing=10).with_schedule(None), path)
        study = load(path)
        first = first_schedule(solving := Solving(study, time_limit=TIME_LIMIT))
        solving.stop()
        solving.wait()
        command = ("-m", "ganttry.desktop", "solve", path, "--time-limit", TIME_LIMIT, "--json")
        printed, seconds = _run(*command, check=False)
        report = json.loads(printed)
        times = (first.seconds if first.solved else None, report["seconds"], seconds)
        size = f"{len(study.plan.operations):,}"
        print_row([size, *(cell(each, ".1f", " s") for each in times), report["status"]])
        is_on_time = report["seconds"] <= TIME_LIMIT + MOST_OVERRUN
        holds = holds and is_on_time and report["status"] in ("feasible", "optimal")
    return holds


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--only", choices=("files", "solving"))
    parser.add_argument("--time", nargs=2, type=Path, help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    if arguments.time:
        print(json.dumps(time_the_api(*arguments.time)))
        return
    with tempfile.TemporaryDirectory() as folder:
        scales = arguments.only == "solving" or compare(Path(folder), arguments.repeats)
        solves = arguments.only == "files" or solve_in_time(Path(folder))
    if not scales:
        sys.exit(f"A step took more than {MOST_TIMES_SLOWER} times as long.")
    if not solves:
        sys.exit("A solve did not give a valid schedule on time.")


if __name__ == "__main__":
    main()
