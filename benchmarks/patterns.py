"""Work patterns: Automatic against the compact MIP, on plans generated at Guyon's sizes.

python benchmarks/patterns.py [--plans N] [--against SOLVER]
"""

import argparse
import time
from itertools import product
from random import Random
from statistics import geometric_mean
from threading import Event
from typing import NamedTuple

import _harness as harness

from ganttry.engine import Result, Run, Solving, Status, Study, adopt, load, solvers
from ganttry.engine.tables import Document, Table
from ganttry.resources import FOLDER

DAY, SHIFT, HORIZON = 96, 32, 480
"""In quarters of an hour: three shifts a day, for five days."""
RATES = {"Early": 1.0, "Late": 1.15, "Night": 1.4}
PATTERNS = {
    f"{name}+{offset}": [
        (start, min(start + SHIFT, HORIZON)) for start in range(turn * SHIFT + offset, HORIZON, DAY)
    ]
    for turn, name in enumerate(RATES)
    for offset in (0, 4, 8, 12)
}
OPTIONS_EACH = 6
LONGEST_JOB = 30


class Size(NamedTuple):
    workers: int
    jobs: int
    skills: int
    margin: int
    """The most by which a job's window is longer than its work."""


def sizes(count: int, seed: int) -> list[Size]:
    """A sample of the paper's 90 settings, even in the numbers of workers and of skills."""
    random = Random(seed)
    strata = [
        random.sample([Size(w, w * n, skills, m) for n in (4, 5, 6) for m in (30, 60, 90)], 9)
        for skills, w in product(range(1, 6), (15, 25))
    ]
    return [size for turn in zip(*strata, strict=True) for size in turn][:count]


def generate(size: Size, seed: int) -> Study:
    """As in the paper: uniform releases, and binomial durations and margins. A job is kept only
    if it fits into the time left in one hidden roster, so the plan has a schedule."""
    random = Random(f"{size} {seed}")
    skills = [f"S{number + 1}" for number in range(size.skills)]
    workers, options, free = [], [], {skill: [] for skill in skills}
    for number in range(size.workers):
        name, first = f"W{number + 1:02}", skills[number % size.skills]
        own = sorted({first, *random.choices(skills, k=random.randint(0, 2))})
        workers.append((name, "; ".join(own)))
        salary = random.uniform(80, 140) + 10 * len(own)
        offered = random.sample(list(PATTERNS), OPTIONS_EACH)
        for pattern in offered:
            rate = RATES[pattern.partition("+")[0]] * random.uniform(0.92, 1.08)
            options.append((name, pattern, round(salary * rate)))
        hidden = {tick for span in PATTERNS[random.choice(offered)] for tick in range(*span)}
        for skill in own:
            free[skill].append(hidden)

    def binomial(most: int) -> int:
        return sum(random.random() < 0.5 for _ in range(most))

    jobs, routes = [], []
    while len(jobs) < size.jobs:
        skill, work = random.choice(skills), max(1, binomial(LONGEST_JOB))
        window = work + binomial(size.margin)
        release = random.randint(0, HORIZON - window)
        ticks = range(release, release + window)
        places = {tick: hours for hours in free[skill] for tick in ticks if tick in hours}
        if len(places) >= work:
            for tick in sorted(places)[:work]:
                places[tick].remove(tick)
            jobs.append((name := f"J{len(jobs) + 1}", release, release + window))
            routes.append((name, 1, work, skill, "any"))
    shifts = [(name, *span) for name, spans in PATTERNS.items() for span in spans]
    return study_of(
        Settings=("setting value", [("objective", "labour cost"), ("options", "one")]),
        Shifts=("shift from to", shifts),
        Workers=("worker skills", workers),
        Options=("worker shift cost", options),
        Routes=("route step duration skills interrupt", routes),
        Jobs=("job release deadline", jobs),
    )


def study_of(**tables: tuple[str, list[tuple[object, ...]]]) -> Study:
    made = (
        Table.of(name, header.split(), [tuple(map(str, row)) for row in rows])
        for name, (header, rows) in tables.items()
    )
    return adopt(Document(tuple(made)))


def timed(study: Study, solver: str, arguments: argparse.Namespace) -> tuple[Result, float | None]:
    """The result as a planner gets it, and the seconds until the first checked schedule."""
    how = {"time_limit": arguments.time_limit, "threads": arguments.threads}
    first = harness.first_schedule(solving := Solving(study, solver, **how))
    return solving.wait(), first.seconds if first.solved else None


def seconds_without_start_up(study: Study, arguments: argparse.Namespace) -> float:
    """Automatic in this process, where everything is imported already."""
    automatic = solvers(study)[0].solver
    how = {"time_limit": arguments.time_limit, "threads": arguments.threads, "seed": 0}
    began = time.perf_counter()
    automatic.solve(Run(study.plan, start=None, send=lambda *_: None, stop=Event(), **how))
    return time.perf_counter() - began


class Trial(NamedTuple):
    automatic: Result
    rival: Result
    first_seconds: float | None
    net_seconds: float

    @property
    def speed_up(self) -> float:
        return self.rival.seconds / self.automatic.seconds

    @property
    def net_speed_up(self) -> float:
        """The rival is spared all of Automatic's start-up, although it may import less."""
        start_up = self.automatic.seconds - self.net_seconds
        return max(0.01, self.rival.seconds - start_up) / self.net_seconds


def trial(size: Size, arguments: argparse.Namespace) -> Trial:
    """Each solver gets a fresh study, so that neither gains from what the other has cached."""
    automatic, first = timed(generate(size, arguments.seed), "automatic", arguments)
    rival, _ = timed(generate(size, arguments.seed), arguments.against, arguments)
    for one, other in ((automatic, rival), (rival, automatic)):
        if one.solved and (other.bound or 0) > one.study.score[0]:
            raise SystemExit(f"{other.solver} has a bound above the cost of {one.solver}: {size}")
    return Trial(automatic, rival, first, seconds_without_start_up(automatic.study, arguments))


def outcome(result: Result) -> list[str]:
    cost = harness.cell(harness.first_term(result))
    return [cost + ("" if result.status is Status.OPTIMAL else "?"), f"{result.seconds:.2f} s"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--plans", type=int, default=20)
    parser.add_argument("--against", default="patterns-mip", help="the solver to compare with")
    parser.add_argument("--time-limit", type=float, default=60, help="seconds for each solve")
    parser.add_argument("--threads", type=int, default=2)
    parser.add_argument("--seed", type=int, default=0, help="picks the sample")
    arguments = parser.parse_args()
    harness.print_machine()
    seconds_without_start_up(load(FOLDER / "examples" / "guyon-example"), arguments)
    columns = ["Workers, jobs, skills, margin", "Automatic", "Time", "Net", "First schedule"]
    harness.print_header("Work patterns", [*columns, arguments.against, "Time"])
    trials = []
    for size in sizes(arguments.plans, arguments.seed):
        trials.append(done := trial(size, arguments))
        times = (harness.cell(s, ".2f", " s") for s in (done.net_seconds, done.first_seconds))
        name = ", ".join(map(str, size))
        harness.print_row([name, *outcome(done.automatic), *times, *outcome(done.rival)])
    print("\nTimes are end to end; Net leaves out starting the process. A ? marks no proof.\n")
    for results in ([t.automatic for t in trials], [t.rival for t in trials]):
        proven = sum(result.status is Status.OPTIMAL for result in results)
        mean = geometric_mean(result.seconds for result in results)
        print(
            f"- {results[0].solver}: {proven} of {len(trials)} proven, geometric mean {mean:.2f} s"
        )
    print(f"- Speed-up end to end: {geometric_mean(t.speed_up for t in trials):.1f}")
    print(f"- Speed-up net of start-up: {geometric_mean(t.net_speed_up for t in trials):.1f}")


if __name__ == "__main__":
    main()
