"""Branch and bound on the formulations of de Souza and Wolsey, sections 2 and 3.1.

A better schedule means a new model, with narrower windows.
"""

from ..best import Best
from .attempt import Attempt, Formulation


def minimise(best: Best, formulation: Formulation, *, cuts: bool) -> None:
    while best.is_open():
        attempt = Attempt(best, formulation)
        relaxed = attempt.relax()
        if cuts:
            attempt.cut(relaxed)
        attempt.branch()
