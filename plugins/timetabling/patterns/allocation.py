"""The linear program that shares each period's people among the jobs."""

from math import inf

import numpy as np

from ganttry.engine.toolkit.highs import Program

from .workload import Floats, Integers, Workload


def add_allocation(
    program: Program, load: Workload, roster: Integers | None, *, overtime: bool = False
) -> Integers:
    """Returns the rows that limit each team's time, by team and period. They count the people who
    are there for certain, and those in the columns of the `roster`. With `overtime`, they may be
    exceeded at a cost of 1 for each unit of time.

    The matrix is that of a network, so a whole roster needs no other column to be whole.
    """
    periods = len(load.lengths)
    task, period = np.nonzero(load.windows)
    worked = program.add_columns(np.minimum(load.work[task], load.lengths[period]))
    program.add_rows((task, worked, 1), least=load.work, most=load.work)

    wanted = np.zeros((len(load.skills), periods), dtype=bool)
    wanted[load.skill[task], period] = True
    team, skill, when = np.nonzero(load.teams[:, :, None] & wanted)
    served = program.add_columns(np.full(len(team), inf))
    demand = (load.skill[task] * periods + period, worked, 1)
    program.add_rows(demand, (skill * periods + when, served, -1), most=np.zeros(wanted.size))

    cells = np.arange(load.certain.size)
    terms: list[tuple[Integers, Integers, Floats | int]] = [(team * periods + when, served, 1)]
    if roster is not None:
        moved = load.repeats * (load.joins != load.leaves)[:, None]
        for teams, change in (
            (load.joins, load.repeats - moved - load.covers),
            (load.leaves, moved),
        ):
            choice, at = np.nonzero(change)
            factors = change[choice, at] * load.lengths[at]
            terms.append((teams[choice] * periods + at, roster[choice], factors))
    if overtime:
        terms.append((cells, program.add_columns(np.full(len(cells), inf), cost=1), -1))
    limits = program.add_rows(*terms, most=(load.certain * load.lengths).ravel())
    return limits.reshape(load.certain.shape)
