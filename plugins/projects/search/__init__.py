"""The compiled search for projects: priority lists, bred and pulled tight from both ends.

It has a builder of its own, which knows no calendars or changeovers and can also build backwards.
In the same time, the shop's search ends with longer projects (`benchmarks/project_methods.py`).
numba loads only when the search is first asked for.
"""

from ganttry.engine.toolkit import Wanted

from ..best import Best
from ..project import Placement


def improve(best: Best, wanted: Wanted, thread: int = 0, seed: Placement | None = None) -> None:
    """Each `thread` searches with its own random numbers. Stocks descend from the `seed`, which
    need not be valid."""
    if wanted():
        from .rounds import Rounds

        Rounds(best, thread, seed).run(wanted)


def warm_up() -> None:
    from .nursery import compile_kernels

    compile_kernels()
