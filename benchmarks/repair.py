"""How gently and how fast shop schedules are repaired, over seeded drags and breakdowns.

python benchmarks/repair.py CASES_FOLDER

Every repair is checked. The repair's prices were chosen on other schedules and other drags than
those of the default seed.
"""

import random
import time
from collections.abc import Iterator, Sequence
from pathlib import Path
from statistics import mean, median, quantiles
from typing import NamedTuple

import _harness as harness
from scale import shop

from ganttry.engine import Drag, Focus, Proposal, Study, load, solve
from ganttry.engine.tables import Table

PLANS = {"erp-week/clean": 3, "machine-shop": 1}
"""With the number of schedules of each."""
DRAGS, BREAKDOWNS = 80, 10
"""For each schedule."""
PREVIEWS = {10: 100, 100: 40}
"""By the number of copies of the machine shop example."""
METHODS = ("keep the order", "move as few as possible", "move each as little as possible")
TWO_HOURS, A_SHIFT, HOUR = 120, 480, 60


class Harm(NamedTuple):
    moved: int
    delay: float
    """The largest to an order that was not dragged, in hours from Monday to Friday."""
    tardiness: float
    """Added, in weighted hours."""


def harm(before: Study, proposal: Proposal, dragged: str = "") -> Harm:
    after = before.accept(proposal)
    if not after.valid:
        raise SystemExit(f"A repair is not valid: {after.problems[0]}")
    was, now = ({f.name: f.time for f in study.desk.finishes()} for study in (before, after))
    delays = [weekday_hours(before, end, now[job]) for job, end in was.items() if job != dragged]
    added = after.verdict.measures["tardiness"] - before.verdict.measures["tardiness"]
    return Harm(sum(c.moved for c in proposal.changes), max(delays), float(added) / HOUR)


def weekday_hours(study: Study, start: int, end: int) -> float:
    moment = study.plan.clock.moment
    return sum(min(10, end - t) for t in range(start, end, 10) if moment(t).weekday() < 5) / HOUR


def repaired_by(study: Study, method: str) -> Study:
    settings = study.document.get("Settings")
    rows = [*settings.rows, ("repair", method)]
    return study.edited(Table.of("Settings", settings.columns, rows))


def drag_row(studies: Sequence[Study], shift: int, seed: int) -> list[str]:
    """Any operation, along its own row. A refusal is in doubt unless it names a certain cause."""
    dice, harms, exact, doubtful = random.Random(seed), [], 0, 0
    for study in studies:
        for key in dice.sample(sorted(study.schedule.work), DRAGS):
            first = study.schedule.work[key][0]
            row, start = first.machine, first.start + shift
            proposal = study.desk.drag(Drag("Machines", key, start, row, row))
            doubtful += proposal.refusal.startswith("No repair was found")
            if not proposal.refusal:
                harms.append(harm(study, proposal, key.job))
                exact += proposal.schedule.work[key][0].start == start
    return [f"{len(harms)} ({exact}) of {DRAGS * len(studies)}", str(doubtful), *harm_cells(harms)]


def breakdown_row(studies: Sequence[Study], method: str, seed: int) -> list[str]:
    """The machine of any operation is out for two to eight hours from that operation's start."""
    dice, harms = random.Random(seed), []
    for study in studies:
        command = next(c for c in study.desk.commands(Focus()) if "breaks down" in c.title)
        for key in dice.sample(sorted(study.schedule.work), BREAKDOWNS):
            first, cell = study.schedule.work[key][0], study.plan.clock.cell
            end = first.start + dice.randint(TWO_HOURS, A_SHIFT)
            values = {"machine": first.machine, "from": cell(first.start), "to": cell(end)}
            proposal = command.perform({**values, "repair": method})
            if proposal.schedule is not None and not proposal.refusal:
                harms.append(harm(study, proposal))
    return [f"{len(harms)} of {BREAKDOWNS * len(studies)}", *harm_cells(harms)]


def harm_cells(harms: Sequence[Harm]) -> list[str]:
    moved, delays, tardiness = zip(*harms, strict=True)
    return [
        f"{median(moved):g}",
        f"{quantiles(delays, n=10)[-1]:.1f} h",
        f"{mean(tardiness):.1f} h",
    ]


def previews(study: Study, count: int, seed: int) -> Iterator[float]:
    """Any operation, to any machine that can take it, up to a shift earlier or later."""
    dice, keys = random.Random(seed), sorted(study.schedule.work)
    study.desk.prepare()
    for key in dice.sample(keys, count):
        first = study.schedule.work[key][0]
        row = dice.choice(sorted(study.desk.targets("Machines", key, first.machine)))
        start, began = first.start + dice.randint(-A_SHIFT, A_SHIFT), time.perf_counter()
        study.desk.drag(Drag("Machines", key, start, row, first.machine))
        yield time.perf_counter() - began


def print_previews(cases: Path, time_limit: float, threads: int, seed: int) -> None:
    def print_times(name: str, study: Study, count: int) -> None:
        seconds = list(previews(study, count, seed))
        times = (median(seconds), quantiles(seconds, n=20, method="inclusive")[-1])
        size = f"{len(study.plan.operations):,}"
        harness.print_row([name, size, str(count), *(f"{1e3 * t:.0f} ms" for t in times)])

    large = load(cases / "machine-shop-large")
    harness.warm_up(large)
    solved = solve(large, time_limit=time_limit, threads=threads).study
    columns = ["Plan", "Operations", "Drags", "Median", "95th percentile"]
    harness.print_header("Drag previews", columns)
    print_times("machine-shop-large, solved", solved, max(PREVIEWS.values()))
    for copies, count in PREVIEWS.items():
        print_times(f"{copies} machine shops", shop(copies, sharing=10), count)


def main() -> None:
    arguments = harness.parser(__doc__, [*PLANS, "previews"]).parse_args()
    sets, seed = arguments.sets or [*PLANS, "previews"], arguments.seed
    limit, threads = arguments.time_limit or 5, arguments.threads
    harness.print_machine()
    columns = ["Moved: median", "Largest delay: 90th percentile", "Added tardiness: mean"]
    landing = ["Drag", "Repair", "Landed (exactly)", "Refused in doubt"]
    for name in (name for name in sets if name in PLANS):
        study = load(arguments.data / name)
        harness.warm_up(study)
        seeds = range(seed, seed + PLANS[name])
        studies = [solve(study, time_limit=limit, threads=threads, seed=n).study for n in seeds]
        harness.print_header(f"Drags on {name}", [*landing, *columns])
        for words, shift in (("2 h later", TWO_HOURS), ("2 h earlier", -TWO_HOURS)):
            for method in METHODS[:2]:
                row = drag_row([repaired_by(study, method) for study in studies], shift, seed)
                harness.print_row([words, method, *row])
        harness.print_header(f"Breakdowns on {name}", ["Repair", "Repaired", *columns])
        for method in METHODS:
            harness.print_row([method, *breakdown_row(studies, method, seed)])
    if "previews" in sets:
        print_previews(arguments.data, limit, threads, seed)


if __name__ == "__main__":
    main()
