"""For solvers: keeping the best so far, and sharing a run's time and threads between methods."""

from ._best import BestSoFar
from ._bounds import EXACT_UP_TO, one_machine_bound
from ._sharing import Wanted, for_seconds, side_by_side, while_compiling

__all__ = [
    "EXACT_UP_TO",
    "BestSoFar",
    "Wanted",
    "for_seconds",
    "one_machine_bound",
    "side_by_side",
    "while_compiling",
]
