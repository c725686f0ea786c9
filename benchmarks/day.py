"""A planner's Tuesday in the manual's week: New day beside a free solve, and promising a date.

Every step is a `ganttry` command, timed from the start of its process.
"""

import argparse
import json
import subprocess
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from ganttry.engine import load
from ganttry.engine.shop._answers.searching import stands

WEEK = Path(__file__).parents[1] / "docs" / "week"
START, WANTED = "start=2027-01-11 06:00", "2027-01-18 12:00"


def ganttry(*arguments: object) -> tuple[float, Any]:
    command = [sys.executable, "-m", "ganttry.desktop", *map(str, arguments), "--json"]
    began = time.monotonic()
    answer = subprocess.run(command, capture_output=True, check=True, text=True)
    return time.monotonic() - began, json.loads(answer.stdout)


def row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def replan(monday: Path, seconds: float, number: int) -> None:
    """The free solve has the same progress and frozen shift, and begins from the mere repair."""
    calm, free = (monday.with_stem(f"{name}-{number}") for name in ("calm", "free"))
    morning = "new-day", monday, "--orders", WEEK / "tuesday.xlsx", "--time-limit"
    ganttry(*morning, 0.01, "--out", free)
    runs = {
        "New day": (calm, ganttry(*morning, seconds, "--out", calm)),
        "Free solve": (free, ganttry("solve", free, "--time-limit", seconds, "--out", free)),
    }
    for name, (path, (took, answer)) in runs.items():
        today = load(path)
        was, now = (stands(today.plan, each.schedule) for each in (load(monday), today))
        moved = f"{sum(now[key] != was[key] for key in was)} of {len(was)}"
        measures = answer["objective"]
        row(number, name, f"{took:.1f}", measures["tardiness"] // 60, measures["late jobs"], moved)


def promise(path: Path, routes: int) -> None:
    plan = load(path).plan
    for route in sorted({job.route for job in plan.jobs.values()})[:routes]:
        for due in ("", WANTED):
            took, answer = ganttry("promise", path, "--route", route, "--quantity=20", "--due", due)
            end = plan.clock.show(answer["end"])
            row(route, due, f"{took:.1f}", end, answer["moved"], len(answer["delayed"]))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=10)
    parser.add_argument("--runs", type=int, default=3, help="each from another Monday")
    parser.add_argument("--routes", type=int, default=3)
    arguments = parser.parse_args()
    with TemporaryDirectory() as folder:
        export = Path(folder) / "export.ganttry"
        ganttry("import", WEEK / "monday.xlsx", "--set", START, "--out", export)
        row("Run", "Tuesday by", "Seconds", "Tardiness (h)", "Late orders", "Moved")
        print("|---|---|---:|---:|---:|---:|")
        for number in range(1, max(1, arguments.runs) + 1):
            monday = export.with_stem(f"monday-{number}")
            limit = "--time-limit", arguments.seconds
            ganttry("solve", export, *limit, "--seed", number, "--out", monday)
            replan(monday, arguments.seconds, number)
        print(
            "\n| Route | Wanted | Seconds | Ends | Moved | Delayed |\n|---|---|---:|---|---:|---:|"
        )
        promise(monday, arguments.routes)


if __name__ == "__main__":
    main()
