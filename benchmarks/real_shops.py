"""Ganttry beside PyJobShop on public sets of shops with people, calendars and factory rules.

Each file becomes ordinary tables, and the default solver takes it as it would a planner's. The data
folder has a folder for each set, with a best_known.csv. Ganttry's time includes starting its
process and checking its result; PyJobShop's is that of its search alone. Needs the `benchmark`
extra.
"""

import argparse
import csv
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

import _harness as harness
from _harness import cell, gap, mean, percent
from _peer import peer_value
from sets import rules, shops

from ganttry.engine import Result, Status, adopt
from ganttry.engine.tables import Document


class Set(NamedTuple):
    folder: str
    convert: Callable[[Path], Document]
    pattern: str = "**/*"
    on_a_day_shift: bool = False


_FIRST = {
    "jsp": Set("jsp", shops.job_shop, "classic/ta*"),
    "fjsp": Set("fjsp", shops.job_shop),
    "workers": Set("fjssp-w", shops.with_workers),
    "setups": Set("tardiness-setups", shops.tardiness_setups),
    "lines": Set("flow-and-open-shops", shops.flow_or_open_shop),
}
SETS = {
    **_FIRST,
    **{f"{name}-day": some._replace(on_a_day_shift=True) for name, some in _FIRST.items()},
    "operators": Set("job-shop-operators", shops.with_operators),
    "aircraft": Set("aircraft-disassembly", rules.aircraft_disassembly_without_balance),
    "fabs": Set("complex-job-shop", rules.complex_job_shop),
    "ovens": Set("oven", rules.oven),
    "materials": Set("rcpsp-materials", rules.rcpsp_materials),
    "blocking": Set("blocking-job-shop", rules.blocking_job_shop),
    "just-in-time": Set("jit-job-shop", rules.jit_job_shop),
    "balance": Set("aircraft-disassembly", rules.aircraft_disassembly),
}


def main() -> None:
    parser = harness.parser(__doc__, SETS)
    parser.add_argument("--files", type=int, default=6, help="from each set, evenly spread")
    parser.add_argument("--only", help="a pattern that the files match")
    parser.add_argument("--no-peer", action="store_true", help="do not run PyJobShop")
    options = parser.parse_args()
    harness.print_machine()
    for name in options.sets or SETS:
        report(name, SETS[name], options)


def sample(folder: Path, pattern: str, count: int) -> list[tuple[Path, float | None]]:
    """The middle file of each of `count` equal parts of the list, with its best known value, which
    is None for a file without a schedule."""
    with (folder / "best_known.csv").open(newline="", encoding="utf-8") as file:
        values = {
            row["instance"]: row.get("best") or row.get("upper") for row in csv.DictReader(file)
        }
    paths = {}
    for path in filter(Path.is_file, folder.glob(pattern)):
        inside = path.relative_to(folder).as_posix()
        paths |= dict.fromkeys((inside, inside.removesuffix(".txt"), path.name), path)
    listed = [(paths[name], value) for name, value in values.items() if value and name in paths]
    count = min(count, len(listed))
    chosen = [listed[(2 * part + 1) * len(listed) // (2 * count)] for part in range(count)]
    return [(path, None if value.isalpha() else float(value)) for path, value in chosen]


def report(name: str, some: Set, options: argparse.Namespace) -> None:
    seconds, folder = options.time_limit or 10, options.data / some.folder
    columns = ("File", "Best known", "Ganttry", "Gap", "Status", "Time", "PyJobShop", "Gap")
    harness.print_header(f"{name}: {seconds:g} s, {options.threads} threads", columns)
    ours, theirs = [], []
    for path, best in sample(folder, options.only or some.pattern, options.files):
        document = some.convert(path)
        study = adopt(shops.on_a_day_shift(document) if some.on_a_day_shift else document)
        harness.warm_up(study)
        result = harness.measure(
            study, time_limit=seconds, threads=options.threads, seed=options.seed
        ).result
        value = in_working_minutes(result) if some.on_a_day_shift else harness.first_term(result)
        peer = None if options.no_peer else peer_value(study.plan, seconds, options.threads)
        if best is None:
            assert result.status not in (Status.FEASIBLE, Status.OPTIMAL), path
        else:
            ours.append(gap(value, best))
            theirs.append(gap(peer, best))
        gaps = [percent(gap(some_value, best)) for some_value in (value, peer)]
        row = [path.relative_to(folder).as_posix(), cell(best), cell(value), gaps[0], result.status]
        harness.print_row([*row, cell(result.seconds, ".1f", " s"), cell(peer), gaps[1]])
    harness.print_row(["**Mean**", "", "", mean(ours), "", "", "", mean(theirs)])


def in_working_minutes(result: Result) -> float | None:
    """The makespan or the tardiness, without the nights and weekends that the solver counts."""
    if not result.solved:
        return None
    plan, work = result.study.plan, result.study.schedule.work
    ends = {
        key.job: shops.working_minutes(pieces[-1].end)
        for key, pieces in sorted(work.items(), key=lambda item: item[1][-1].end)
    }
    if "makespan" in plan.objective.measures:
        return max(ends.values())
    jobs = plan.jobs.values()
    return float(sum(j.weight * max(0, ends[j.name] - shops.working_minutes(j.due)) for j in jobs))


if __name__ == "__main__":
    main()
