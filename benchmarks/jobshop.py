"""Ganttry beside PyJobShop on job shops, in about twelve minutes. Needs the `benchmark` extra.

The data folder holds jsp/ (classic/, large/) and fjsp/ (brandimarte/, dauzere/, hurink/), each
with a best_known.csv of "instance,lower,upper". Ganttry's time includes starting its process and
checking its result; PyJobShop's is that of its search alone.
"""

import argparse
from pathlib import Path
from typing import NamedTuple

import _harness as harness
from _harness import cell, gap, mean, percent
from _peer import peer_value

from ganttry.engine import Study, load
from ganttry.engine.tables import Table


class Sample(NamedTuple):
    title: str
    library: str
    pattern: str
    instances: str
    time_limit: float = 10


class Case(NamedTuple):
    name: str
    study: Study
    best: int


SAMPLES = {
    "taillard": Sample("Taillard", "jsp", "classic/{}", "ta01 ta11 ta21 ta31 ta41 ta51 ta61 ta71"),
    "brandimarte": Sample(
        "Brandimarte",
        "fjsp",
        "{}.txt",
        "brandimarte/mk02 brandimarte/mk06 brandimarte/mk10 brandimarte/mk15",
    ),
    "dauzere": Sample(
        "Dauzère-Pérès and Paulli",
        "fjsp",
        "{}.txt",
        "dauzere/01a dauzere/07a dauzere/12a dauzere/17a",
    ),
    "hurink": Sample(
        "Hurink",
        "fjsp",
        "{}.txt",
        "hurink/edata/abz7 hurink/rdata/la27 hurink/rdata/abz9 hurink/vdata/la31",
    ),
    "proof": Sample("A proof", "jsp", "classic/{}", "ft10"),
    "large": Sample(
        "10,000 operations",
        "jsp",
        "large/{}.txt",
        "tai_100_100_1 tai_1000_10_1 dct-short-100-10000-1 dct-long-100-10000-1",
        time_limit=30,
    ),
}
TARDINESS = {"abz5": 1403, "ft10": 1363, "orb01": 2568, "orb03": 2111}
"""The best known values at a due-date factor of 1.3, from García-León et al. (MISTA 2015)."""
COLUMNS = ("Instance", "Best known", "Ganttry", "Gap", "Status", "Time", "First", "Memory")


def main() -> None:
    parser = harness.parser(__doc__, [*SAMPLES, "tardiness"])
    parser.add_argument("--no-peer", action="store_true", help="do not run PyJobShop")
    options = parser.parse_args()
    harness.print_machine()
    for name in options.sets or [*SAMPLES, "tardiness"]:
        if name in SAMPLES:
            sample = SAMPLES[name]
            cases = makespan_cases(options.data / sample.library, sample)
            report(sample.title, cases, sample.time_limit, not options.no_peer, options)
        else:
            report("Weighted tardiness", tardiness_cases(options.data), 10, False, options)


def makespan_cases(library: Path, sample: Sample) -> list[Case]:
    best = harness.best_known(library)
    names = sample.instances.split()
    return [Case(name, load(library / sample.pattern.format(name)), best[name]) for name in names]


def tardiness_cases(data: Path) -> list[Case]:
    return [
        Case(name, with_due_dates(load(data / "jsp" / "classic" / name)), best)
        for name, best in TARDINESS.items()
    ]


def with_due_dates(study: Study) -> Study:
    """Singer and Pinedo's recipe for ten jobs: each is due at 1.3 times its work."""
    weights = (4, 4, 2, 2, 2, 2, 2, 2, 1, 1)
    rows = [
        (job.name, 13 * sum(step.modes[0].work for step in job.operations) // 10, weight)
        for job, weight in zip(study.plan.jobs.values(), weights, strict=True)
    ]
    jobs = Table.of("Jobs", ("job", "due", "weight"), rows)
    settings = Table.of("Settings", ("setting", "value"), [("objective", "tardiness")])
    return Study.of(study.document.with_tables(jobs, settings))


def report(
    title: str, cases: list[Case], seconds: float, with_peer: bool, options: argparse.Namespace
) -> None:
    seconds = options.time_limit or seconds
    harness.warm_up(cases[0].study)
    columns = [*COLUMNS, *(("PyJobShop", "Gap") if with_peer else ())]
    harness.print_header(f"{title}: {seconds:g} s, {options.threads} threads", columns)
    ours, theirs = [], []
    for name, study, best in cases:
        result, first, megabytes = harness.measure(
            study, time_limit=seconds, threads=options.threads, seed=options.seed
        )
        value = harness.first_term(result)
        ours.append(gap(value, best))
        row = [name, cell(best), cell(value), percent(ours[-1]), result.status]
        row += [cell(result.seconds, ".1f", " s"), cell(first, ".1f", " s")]
        row += [cell(megabytes, unit=" MB")]
        if with_peer:
            value = peer_value(study.plan, seconds, options.threads)
            theirs.append(gap(value, best))
            row += [cell(value), percent(theirs[-1])]
        harness.print_row(row)
    peer_cells = ["", mean(theirs)] if with_peer else []
    harness.print_row(["**Mean**", "", "", mean(ours), "", "", "", "", *peer_cells])


if __name__ == "__main__":
    main()
