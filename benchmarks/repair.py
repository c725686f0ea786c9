"""How fast and how gently schedules are repaired, over seeded random drags and breakdowns.

python benchmarks/repair.py CASES_FOLDER
"""

import random
import time
from collections.abc import Iterator
from statistics import median, quantiles

import _harness as harness

from ganttry.engine import Drag, Focus, Proposal, Study, load, solve

PLANS = {"machine-shop": 200, "machine-shop-large": 100}
"""With the number of drags."""
BREAKDOWNS, RESOLVES = 15, 1
METHODS = ("automatic", "Right Shift Affected", "STN-recovery")
FARTHEST_DRAG = 8 * 60


def drags(study: Study, dice: random.Random, count: int) -> Iterator[Drag]:
    """Any operation, to any machine that can take it, up to a shift earlier or later."""
    for _ in range(count):
        key, (first, *_) = dice.choice(list(study.schedule.work.items()))
        row = dice.choice(sorted(study.desk.targets("Machines", key, first.machine)))
        start = first.start + dice.randint(-FARTHEST_DRAG, FARTHEST_DRAG)
        yield Drag("Machines", key, start, row, first.machine)


def breakdown(study: Study, dice: random.Random, method: str) -> Proposal:
    """The machine of any operation is out for two to eight hours from that operation's start."""
    first = dice.choice(list(study.schedule.work.values()))[0]
    clock, end = study.plan.clock, first.start + dice.randint(120, 480)
    command = next(c for c in study.desk.commands(Focus()) if "breaks down" in c.title)
    values = {"machine": first.machine, "from": clock.cell(first.start), "to": clock.cell(end)}
    return command.perform({**values, "repair": method})


def moved(proposal: Proposal) -> int:
    return sum(change.moved for change in proposal.changes)


def largest_shift(before: Study, after: Study) -> int:
    old = before.schedule.work
    return max(abs(new[0].start - old[key][0].start) for key, new in after.schedule.work.items())


def checked(study: Study, proposal: Proposal) -> Study:
    repaired = study.accept(proposal)
    if not repaired.valid:
        raise SystemExit(f"A repair is not valid: {repaired.problems[0]}")
    return repaired


def drag_row(name: str, study: Study, seed: int) -> list[str]:
    seconds, counts, exact, harmless = [], [], 0, 0
    study.desk.prepare()
    for drag in drags(study, random.Random(seed), PLANS[name]):
        began = time.perf_counter()
        proposal = study.desk.drag(drag)
        seconds.append(time.perf_counter() - began)
        exact += not proposal.refusal
        if proposal.schedule:
            harmless += checked(study, proposal).score[0] <= study.score[0]
            counts.append(moved(proposal))
    times = (median(seconds), quantiles(seconds, n=20)[-1])
    return [
        f"{name} ({len(study.plan.operations):,})",
        *(f"{1000 * value:.0f} ms" for value in times),
        f"{exact} of {len(seconds)}",
        f"{median(counts):g}",
        f"{harmless} of {len(counts)}",
    ]


def breakdown_rows(name: str, study: Study, seed: int, threads: int) -> Iterator[list[str]]:
    for method in METHODS:
        dice = random.Random(seed)
        proposals = [breakdown(study, dice, method) for _ in range(BREAKDOWNS)]
        repaired = [checked(study, proposal) for proposal in proposals]
        yield breakdown_row(name, method, study, repaired)
    dice = random.Random(seed)
    broken = [Proposal(tables=breakdown(study, dice, METHODS[0]).tables) for _ in range(RESOLVES)]
    solved = [solve(study.accept(proposal), threads=threads).study for proposal in broken]
    yield breakdown_row(name, "solving again", study, solved)


def breakdown_row(name: str, method: str, study: Study, results: list[Study]) -> list[str]:
    counts = [sum(c.moved for c in study.desk.changes_to(after.schedule)) for after in results]
    shifts = [largest_shift(study, after) for after in results]
    added = [after.score[0] - study.score[0] for after in results]
    return [name, method, *(f"{median(values):,.0f}" for values in (counts, shifts, added))]


def main() -> None:
    arguments = harness.parser(__doc__, PLANS).parse_args()
    harness.print_machine()
    studies = {}
    for name in arguments.sets or PLANS:
        study = load(arguments.data / name)
        harness.warm_up(study)
        limit = arguments.time_limit or 10
        studies[name] = solve(study, time_limit=limit, threads=arguments.threads).study
    columns = ["Plan", "Median", "95th percentile", "Exact", "Median moved", "No added tardiness"]
    harness.print_header("Drag previews", columns)
    for name, study in studies.items():
        harness.print_row(drag_row(name, study, arguments.seed))
    columns = ["Plan", "Repair", "Moved", "Largest shift (min)", "Added tardiness (min)"]
    harness.print_header("Breakdowns, medians", columns)
    for name, study in studies.items():
        for row in breakdown_rows(name, study, arguments.seed, arguments.threads):
            harness.print_row(row)


if __name__ == "__main__":
    main()
