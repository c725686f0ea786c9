"""Seeded plans small enough for brute force, with tight limits, pins, progress and a baseline."""

from dataclasses import replace
from random import Random

from ganttry.engine import Objective
from ganttry.engine.shop import Interrupt, Pin, Progress, Staffing, build, check
from support.random_plans import random_study


def tiny_plan(seed):
    dice = Random(f"tiny {seed}")
    jobs, steps = dice.choice([(2, 2), (2, 2), (3, 1), (3, 2), (4, 1)])
    plan = random_study(seed, jobs=jobs, steps=steps, longest=dice.choice([3, 3, 4])).plan
    schedule = build(plan)
    if check(plan, schedule).valid:
        for twist in (_with_progress, _with_pins, _with_baseline, _with_deadlines):
            if dice.random() < 0.3:
                plan = twist(plan, schedule, dice)
        if dice.random() < 0.2:
            plan = _with_budget(plan, dice)
    return plan


def as_cell(plan):
    """The plan with only what the time-indexed model has, but for routes that branch."""

    def unbroken(operation):
        modes = tuple(replace(m, interrupt=Interrupt.NO, spends=()) for m in operation.modes)
        return replace(operation, modes=modes)

    def straight(job):
        first, *rest = map(unbroken, job.operations)
        return replace(job, operations=(first, *(step for step in rest if step.after)))

    terms = tuple(term for term in plan.objective.terms if "changes" not in term)
    return replace(
        plan,
        jobs={name: straight(job) for name, job in plan.jobs.items()},
        machines={name: replace(m, changeovers={}) for name, m in plan.machines.items()},
        objective=Objective(terms or ({"completion": 1},)),
        staffing=Staffing.HANDOVER,
        progress={},
        baseline={},
        budgets={},
    )


def _with_progress(plan, schedule, dice):
    now, progress = dice.randint(1, 5), {}
    for key, pieces in schedule.work.items():
        machine, started, end = pieces[0].machine, pieces[0].start, pieces[-1].end
        left = sum(max(0, piece.end - max(now, piece.start)) for piece in pieces)
        if started < now and left:
            progress[key] = Progress(machine, started, remaining=left + dice.choice([0, 0, 1]))
        elif started < now:
            progress[key] = Progress(machine, started, end)
    return replace(plan, now=now, progress=progress)


def _with_pins(plan, schedule, dice):
    pins = {}
    for key, (first, *_) in schedule.work.items():
        start = first.start + dice.choice([0, 0, 1, 2])
        if dice.random() < 0.5:
            pins[key] = dice.choice(
                [Pin(start), Pin(start, first.machine), Pin(None, first.machine)]
            )
    return replace(plan, pins=pins)


def _with_baseline(plan, schedule, dice):
    baseline = {
        key: Pin(first.start + dice.choice([0, 0, -1, 2]), first.machine)
        for key, (first, *_) in schedule.work.items()
    }
    terms = dice.choice([({"changes": 1}, {"makespan": 1}), ({"changes": 3, "completion": 1},)])
    return replace(plan, baseline=baseline, objective=Objective(terms))


def _with_budget(plan, dice):
    """Quick modes are dear, and there is little more than the cheapest ones need."""

    def priced(operation):
        modes = (replace(m, spends=(("Cash", max(1, 5 - m.work)),)) for m in operation.modes)
        return replace(operation, modes=tuple(modes))

    jobs = {
        n: replace(j, operations=tuple(map(priced, j.operations))) for n, j in plan.jobs.items()
    }
    steps = [step for job in jobs.values() for step in job.operations]
    least = sum(min(mode.spends[0][1] for mode in step.modes) for step in steps)
    return replace(plan, jobs=jobs, budgets={"Cash": least + dice.randint(0, 1)})


def _with_deadlines(plan, schedule, dice):
    end = schedule.extent[1]
    jobs = {
        name: replace(job, deadline=end - dice.randint(0, 3)) for name, job in plan.jobs.items()
    }
    return replace(plan, jobs=jobs)
