"""For solvers: sharing a run's time and threads between methods."""

from collections.abc import Callable, Sequence
from concurrent.futures import FIRST_EXCEPTION, ThreadPoolExecutor, wait
from threading import Event
from time import monotonic
from typing import TypeAlias

__all__ = ["Wanted", "for_seconds", "side_by_side"]

Wanted: TypeAlias = Callable[[], bool]
"""Whether a method should go on."""


def for_seconds(seconds: float, wanted: Wanted) -> Wanted:
    """For as long as that is wanted, but no longer than this."""
    until = monotonic() + seconds
    return lambda: monotonic() < until and wanted()


def side_by_side(workers: Sequence[Callable[[Wanted], None]], wanted: Wanted) -> None:
    """Run each on a thread of its own, for as long as that is wanted and none of them fails."""
    failed = Event()
    with ThreadPoolExecutor(len(workers)) as pool:
        futures = [pool.submit(work, lambda: wanted() and not failed.is_set()) for work in workers]
        wait(futures, return_when=FIRST_EXCEPTION)
        failed.set()
    for future in futures:
        future.result()
