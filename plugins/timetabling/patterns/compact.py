"""Roster and work in one integer program, by time intervals and skill patterns.

This is the model [P] of Guyon et al., section 2.2, on HiGHS with its default strategy.
"""

from .allocation import add_allocation
from .incumbent import Incumbent
from .rules import add_roster, new_program


def minimise(best: Incumbent) -> None:
    program = new_program(best.record.run.seed)
    roster = add_roster(program, best.load)
    program.set_whole(roster)
    add_allocation(program, best.load, roster)
    outcome = program.minimise(
        lambda values: best.take(values[roster].round()),
        best.is_open,
        seconds=best.record.remaining(),
        start=best.roster,
    )
    best.raise_bound(outcome.bound)
