"""PyJobShop on the shop plans that it can state."""

import multiprocessing
from concurrent.futures import ProcessPoolExecutor
from itertools import permutations
from math import isfinite
from typing import Any

from ganttry.engine.shop import ShopPlan
from ganttry.engine.shop._features import features

_STATED = {
    *("alternatives", "releases", "parallel steps", "no machine", "min waits", "max waits"),
    *("pools", "changeovers", "handover crews", "makespan", "tardiness"),
}


def peer_value(plan: ShopPlan, seconds: float, threads: int) -> float | None:
    """In a process of its own, so that its memory is not counted as Ganttry's later. None if it
    finds nothing, or cannot state the plan."""
    is_specialised = all(len(worker.skills) == 1 for worker in plan.workers.values())
    if not (features(plan).keys() - {"set up for"} <= _STATED and is_specialised):
        return None
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(_solve, plan, seconds, threads).result()


def _solve(plan: ShopPlan, seconds: float, threads: int) -> float | None:
    from pyjobshop import Model

    model = Model()
    machines = {name: model.add_machine() for name in plan.machines}
    pools = {name: model.add_renewable(size) for name, size in plan.pools.items()}
    skills = [worker.skills[0] for worker in plan.workers.values()]
    people = {skill: model.add_renewable(skills.count(skill)) for skill in set(skills)}
    jobs = {
        name: model.add_job(weight=int(job.weight), release_date=job.release, due_date=job.due)
        for name, job in plan.jobs.items()
    }
    tasks = {key: model.add_task(jobs[key.job]) for key in plan.operations}
    for key, operation in plan.operations.items():
        for mode in operation.modes:
            needs = [(machines[mode.machine], 0)] if mode.machine else []
            needs += [(pools[usage.pool], usage.amount) for usage in mode.uses]
            needs += [(people[skill], count) for skill, count in mode.skills]
            model.add_mode(tasks[key], [r for r, _ in needs], mode.work, [n for _, n in needs])
        for link in operation.after:
            model.add_end_before_start(tasks[link.before], tasks[key], link.min_wait)
            if link.max_wait is not None:
                model.add_start_before_end(tasks[key], tasks[link.before], -link.max_wait)
    _add_changeovers(model, plan, machines, tasks)
    if "tardiness" in plan.objective.measures:
        model.set_objective(weight_total_tardiness=1)
    result = model.solve(time_limit=seconds, num_workers=threads, display=False)
    return result.objective if isfinite(result.objective) else None


def _add_changeovers(model: Any, plan: ShopPlan, machines: Any, tasks: Any) -> None:
    """A task of no work at time 0 stands for what a machine is set up for."""
    for name, machine in plan.machines.items():
        modes = ((key, mode) for key, op in plan.operations.items() for mode in op.modes)
        families = [(tasks[key], mode.family) for key, mode in modes if mode.machine == name]
        if machine.set_up_for:
            families.append((model.add_task(latest_start=0), machine.set_up_for))
            model.add_mode(families[-1][0], machines[name], 0)
        for (one, before), (other, after) in (
            permutations(families, 2) if machine.changeovers else ()
        ):
            model.add_setup_time(
                machines[name], one, other, machine.changeovers.get((before, after), 0)
            )
