"""What the benchmark scripts share: arguments, measured runs and Markdown tables."""

import argparse
import csv
import gc
import os
import platform
import time
from collections.abc import Iterable, Sequence
from contextlib import suppress
from pathlib import Path
from statistics import fmean
from typing import NamedTuple

import psutil

from ganttry.engine import Result, Solving, Study, solvers
from ganttry.engine._bytecode import compile_source

_POLL_SECONDS = 0.05

gc.set_threshold(100_000)  # as the command line does


class Measured(NamedTuple):
    result: Result
    first_seconds: float | None
    """Until the first checked schedule."""
    peak_megabytes: float
    """Of this process and the solver's together."""


def parser(description: str | None, sets: Iterable[str]) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("data", type=Path, help="the folder of benchmark files")
    parser.add_argument(
        "--set", dest="sets", action="append", choices=list(sets), help="repeatable; default: all"
    )
    parser.add_argument("--time-limit", type=float, help="seconds; default: each set's own")
    parser.add_argument("--threads", type=int, default=2)
    parser.add_argument("--seed", type=int, default=0)
    return parser


def best_known(folder: Path) -> dict[str, int]:
    """The upper bounds in the folder's best_known.csv."""
    with (folder / "best_known.csv").open(newline="", encoding="utf-8") as file:
        return {row["instance"]: int(row["upper"]) for row in csv.DictReader(file) if row["upper"]}


def warm_up(study: Study) -> None:
    """Fill the caches of compiled code for every solver of the study's kind."""
    compile_source()
    for candidate in solvers(study):
        candidate.solver.warm_up()


def measure(study: Study, *, time_limit: float, threads: int, seed: int) -> Measured:
    """Run the default solver, as a planner would."""
    solving = Solving(study, time_limit=time_limit, threads=threads, seed=seed)
    first, peak = None, 0
    while not solving.finished:
        time.sleep(_POLL_SECONDS)
        if first is None and solving.result.solved:
            first = solving.result.seconds
        peak = max(peak, _resident_bytes())
    return Measured(solving.result, first, peak / 2**20)


def first_schedule(solving: Solving) -> Result:
    """Wait for the first checked schedule, or for the end of a run that finds none."""
    while not solving.finished and not solving.result.solved:
        time.sleep(_POLL_SECONDS / 2)
    return solving.result


def first_term(result: Result) -> float | None:
    return float(result.study.score[0]) if result.solved else None


def _resident_bytes() -> int:
    total = 0
    for process in (psutil.Process(), *psutil.Process().children()):
        with suppress(psutil.Error):
            total += process.memory_info().rss
    return total


def gap(value: float | None, best: float | None) -> float | None:
    """In percent. Above a best of nothing, it is 100."""
    if value is None or best is None:
        return None
    return 100 * (value - best) / best if best else 100.0 * (value > 0)


def percent(value: float | None) -> str:
    return cell(value, ".2f", "%")


def mean(gaps: list[float | None]) -> str:
    known = [value for value in gaps if value is not None]
    note = "" if len(known) in (0, len(gaps)) else f" ({len(known)} of {len(gaps)} solved)"
    return f"**{percent(fmean(known) if known else None)}**{note}"


def cell(value: float | None, form: str = ",.0f", unit: str = "") -> str:
    return "none" if value is None else f"{value:{form}}{unit}"


def print_machine() -> None:
    print(f"{platform.platform()}, {os.cpu_count()} cores, Python {platform.python_version()}")


def print_header(title: str, columns: Sequence[str]) -> None:
    print(f"\n### {title}\n")
    print_row(columns)
    print_row(["---", *["---:"] * (len(columns) - 1)])


def print_row(cells: Sequence[str]) -> None:
    print(f"| {' | '.join(cells)} |", flush=True)
