"""The compiled search for projects: priority lists, bred and pulled tight from both ends.

It has a builder of its own, which knows no calendars or changeovers and can also build backwards.
In the same time, the shop's search ends with longer projects (`benchmarks/project_methods.py`).
numba loads only when the search is first asked for.
"""

from ganttry.engine.toolkit import Wanted

from ..best import Best


def improve(best: Best, wanted: Wanted, thread: int = 0) -> None:
    """Each `thread` searches with its own random numbers."""
    if wanted():
        from .rounds import Rounds

        Rounds(best, thread).run(wanted)


def warm_up() -> None:
    from .nursery import compile_kernels

    compile_kernels()
