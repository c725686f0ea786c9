"""Quality and speed on the machine shop plans, beside the earliest-due rule.

python benchmarks/shop.py CASES_FOLDER
"""

import random
import time
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import _harness as harness

from ganttry.engine import Study, load, solve
from ganttry.engine.shop import Job, Material, ShopPlan
from ganttry.engine.shop._core import lower
from ganttry.engine.shop._placing.placer import Placer
from ganttry.engine.shop._placing.priorities import by_due_date, preferences_for
from ganttry.engine.shop._placing.steps import BY_THE_CLOCK

PLANS = {"machine-shop": 10, "machine-shop-overloaded": 10, "machine-shop-large": 30}
"""With their time limits."""
DAY = 24 * 60
FORTNIGHT = 14 * DAY


def quality_row(name: str, study: Study, time_limit: float, threads: int, seed: int) -> list[str]:
    rule = solve(study, "earliest-due", threads=threads).study
    runs = [
        harness.measure(study, time_limit=time_limit, threads=threads, seed=seed + run)
        for run in range(3 if time_limit <= 10 else 1)
    ]
    return [
        name,
        f"{time_limit:g} s",
        harness.cell(float(rule.score[0])),
        "; ".join(harness.cell(float(run.result.study.score[0])) for run in runs),
        harness.cell(max(run.first_seconds for run in runs), ".1f", " s"),
        harness.cell(max(run.peak_megabytes for run in runs), unit=" MB"),
    ]


def times_ten(plan: ShopPlan, interval: int) -> ShopPlan:
    """The same shop with each order ten times over, each copy an interval after the last."""
    jobs = {}
    for copy in range(10):
        for job in plan.jobs.values():
            name, shift = f"{job.name}.{copy}", copy * interval
            operations = tuple(
                replace(
                    step,
                    key=step.key._replace(job=name),
                    after=tuple(replace(a, before=a.before._replace(job=name)) for a in step.after),
                )
                for step in job.operations
            )
            times = {"release": job.release + shift, "due": job.due + shift}
            jobs[name] = replace(job, name=name, operations=operations, **times)
    return replace(plan, jobs=jobs)


def seconds_to_build(plan: ShopPlan) -> float:
    """The compiled builder alone, as the search runs it: the best of seven."""
    core = lower(plan)
    placer = Placer.empty(core, 2, must_compile=True)
    placer.prefer(preferences_for(core.shop, by_due_date(core.shop)))
    step = placer.stepper(placer.copy(), placer.copy(), placer.copy())
    seconds = []
    for _ in range(7):
        began = time.perf_counter()
        step(BY_THE_CLOCK, 0, 0, 0, 0, 0, 0.0)
        seconds.append(time.perf_counter() - began)
    if placer.costs()[0]:
        raise SystemExit("The builder left a rule broken.")
    return min(seconds)


def with_rules(study: Study) -> Study:
    """With a setup for each step, overlap on every other one, and 500 materials that orders' first
    steps consume and that are on order or can be bought."""
    plan, dice = study.plan, random.Random(0)
    materials = {
        f"Material {n}": Material(
            f"Material {n}", 10, 0, None, 3 * DAY, ((dice.randrange(DAY), 20),)
        )
        for n in range(500)
    }

    def extended(job: Job) -> Job:
        operations = []
        for position, step in enumerate(job.operations):
            consumes = () if position else ((dice.choice(list(materials)), job.quantity),)
            overlap = Fraction(1, 4) if position % 2 else None
            modes = tuple(
                replace(m, setup=15, setup_skills=m.skills, overlap=overlap, consumes=consumes)
                for m in step.modes
            )
            operations.append(replace(step, modes=modes))
        return replace(job, operations=tuple(operations))

    jobs = {name: extended(job) for name, job in plan.jobs.items()}
    return replace(study, plan=replace(plan, jobs=jobs, materials=materials))


def print_first_schedule(cases: Path, threads: int) -> None:
    run = harness.measure(
        with_rules(load(cases / "machine-shop-large")), time_limit=5, threads=threads, seed=0
    )
    harness.print_header("With setups, overlap and materials", ["Plan", "First schedule", "Memory"])
    first, memory = harness.cell(run.first_seconds, ".1f", " s"), f"{run.peak_megabytes:.0f} MB"
    harness.print_row(["machine-shop-large", first, memory])


def print_scaling(cases: Path) -> None:
    small = load(cases / "machine-shop").plan
    plans = {
        "machine-shop": small,
        "Ten times the orders, over ten times as long": times_ten(small, FORTNIGHT),
        "Ten times the orders, all at once": times_ten(small, 0),
        "Ten times the orders, machines and workers": load(cases / "machine-shop-large").plan,
    }
    harness.print_header("Building one schedule", ["Plan", "Operations", "Time", "Ratio"])
    seconds = {name: seconds_to_build(plan) for name, plan in plans.items()}
    for name, plan in plans.items():
        ratio = seconds[name] / seconds["machine-shop"]
        size, taken = f"{len(plan.operations):,}", f"{1000 * seconds[name]:.1f} ms"
        harness.print_row([name, size, taken, f"{ratio:.1f}"])


def main() -> None:
    arguments = harness.parser(__doc__, [*PLANS, "scaling", "rules"]).parse_args()
    sets = arguments.sets or [*PLANS, "scaling", "rules"]
    harness.print_machine()
    harness.warm_up(load(arguments.data / "machine-shop"))
    columns = ["Plan", "Limit", "Earliest due", "Automatic", "First schedule", "Memory"]
    harness.print_header("Tardiness in weighted minutes", columns)
    for name in (name for name in sets if name in PLANS):
        study, limit = load(arguments.data / name), arguments.time_limit or PLANS[name]
        harness.print_row(quality_row(name, study, limit, arguments.threads, arguments.seed))
    if "scaling" in sets:
        print_scaling(arguments.data)
    if "rules" in sets:
        print_first_schedule(arguments.data, arguments.threads)


if __name__ == "__main__":
    main()
