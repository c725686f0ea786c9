"""Asking HiGHS for an answer that the method cannot go on without."""

from math import inf

from ganttry.engine.toolkit.highs import Program

from ..best import Best
from ..indexed import Values


class Closed(Exception):
    """The time is up, or nothing is left to find."""


def check_open(best: Best) -> None:
    if not best.is_open():
        raise Closed


def tuned(program: Program) -> Program:
    """HiGHS's feasibility jump takes longer than the whole of most solves here."""
    program.configure(mip_heuristic_run_feasibility_jump=False, mip_detect_symmetry=False)
    return program


def any_solution(program: Program, best: Best) -> Values | None:
    """None only if there is proven to be no solution."""
    check_open(best)
    outcome = program.minimise(lambda _: None, best.is_open, seconds=best.remaining())
    if outcome.values is None and outcome.bound < inf:
        raise Closed
    return outcome.values
