"""The modified-objective heuristic of de Souza and Wolsey, section 4.2.

The makespan is a poor guide to branching, since few starts change it. So it becomes a limit, just
short of the best schedule, and a price on every start guides HiGHS to any schedule within it.
If there is none, the best one is optimal.
"""

from ..best import Best
from .attempt import Attempt
from .weak import formulate_weak


def shorten(best: Best) -> None:
    while best.is_open():
        attempt = Attempt(best, formulate_weak)
        attempt.price_starts()
        attempt.cut(attempt.relax())
        attempt.branch()
