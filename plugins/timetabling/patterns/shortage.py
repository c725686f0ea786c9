"""Why a plan has no schedule, in the planner's words."""

import numpy as np

from ganttry.engine.shop import RunRecord
from ganttry.engine.toolkit import for_seconds
from ganttry.engine.words import listed

from .allocation import add_allocation
from .cuts import hours_within, work_within
from .rules import add_roster, barest, exclusive, new_program
from .workload import Flags, Roster, Workload

_SEARCH_SECONDS = 2.0


def plain_obstacle(load: Workload) -> str | None:
    """A reason that no choice of shifts has any bearing on."""
    clock = load.plan.clock
    for task in load.tasks:
        if task.release + task.work > task.deadline:
            return (
                f"{task.key.job} takes {clock.show_duration(task.work)}, so it cannot start at "
                f"{clock.show(task.release)} and end by {clock.show(task.deadline)}."
            )
        if not load.teams[:, load.skills.index(task.skill)].any():
            return f"{task.key.job} needs {task.skill}, which nobody has."
    roster = barest(load)
    for group in exclusive(load) if any(c.option.pinned for c in load.choices) else ():
        if len(taken := [load.choices[index] for index in group if roster[index]]) > 1:
            shifts = listed([choice.option.shift for choice in taken])
            return f"{taken[0].worker.name} is pinned to {shifts}, and can take only one of them."
    return None


def shortage(load: Workload, record: RunRecord) -> str:
    """For a plan in which no roster is enough: the worst bottleneck of one that comes close."""
    from .flow import Network  # the compact model has no other use for OR-Tools

    roster = _closest(load, record)

    def hours(cells: Flags) -> tuple[int, int]:
        certain, gains = hours_within(load, cells)
        return int(work_within(load, cells).sum()), round(certain + float(gains @ roster))

    cells = max(Network(load).bottlenecks(roster), key=lambda cells: np.subtract(*hours(cells)))
    needed, there = map(load.plan.clock.show_duration, hours(cells))
    skills = [load.skills[skill] for skill in np.flatnonzero(cells.any(axis=1))]
    jobs = [load.tasks[task].key.job for task in np.flatnonzero(work_within(load, cells))]
    periods = np.flatnonzero(cells.any(axis=0))
    start, end = (load.plan.clock.show(int(load.edges[at])) for at in (periods[0], periods[-1] + 1))
    return (
        f"No roster meets every deadline. In the closest one found, too few people have "
        f"{listed(skills, joiner='or')} from {start} to {end}: the work on {listed(jobs)} needs "
        f"{needed} there, and can get {there}."
    )


def _closest(load: Workload, record: RunRecord) -> Roster:
    """The roster with the least overtime, as far as a short search can tell."""
    program, found = new_program(record.run.seed), [barest(load)]
    roster = add_roster(program, load, priced=False)
    program.set_whole(roster)
    add_allocation(program, load, roster, overtime=True)
    wanted = for_seconds(min(_SEARCH_SECONDS, record.remaining() / 2), record.is_open)
    program.minimise(
        lambda values: found.append(values[roster].round()), wanted, seconds=record.remaining()
    )
    return found[-1]
