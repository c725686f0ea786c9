"""Time `ganttry promise` as a planner waits for it, on a solved plan, for a few of its routes."""

import argparse
import json
import subprocess
import sys
import time
from pathlib import Path

from ganttry.engine import load


def promise(plan: Path, route: str, quantity: str, due: str) -> tuple[float, dict[str, object]]:
    command = [sys.executable, "-m", "ganttry.desktop", "promise", str(plan), "--json"]
    began = time.monotonic()
    flags = ["--route", route, "--quantity", quantity, "--due", due]
    answer = subprocess.run([*command, *flags], capture_output=True, check=True, text=True)
    return time.monotonic() - began, json.loads(answer.stdout)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("plan", type=Path)
    parser.add_argument("--routes", type=int, default=2)
    parser.add_argument("--quantity", default="20")
    parser.add_argument("--due", action="append", default=[""], help="repeatable")
    arguments = parser.parse_args()
    plan = load(arguments.plan).plan
    print("| Route | Wanted | Seconds | Ends | Moved | Delayed |\n|---|---|---:|---|---:|---:|")
    for route in sorted({job.route for job in plan.jobs.values()})[: arguments.routes]:
        for due in arguments.due:
            seconds, answer = promise(arguments.plan, route, arguments.quantity, due)
            end, delayed = plan.clock.show(answer["end"]), answer["delayed"]
            assert isinstance(delayed, list)
            cells = route, due, f"{seconds:.1f}", end, answer["moved"], len(delayed)
            print("|", " | ".join(map(str, cells)), "|")


if __name__ == "__main__":
    main()
