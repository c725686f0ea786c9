"""Sharing a run's time and threads between methods."""

from collections.abc import Callable, Sequence
from concurrent.futures import FIRST_EXCEPTION, Future, ThreadPoolExecutor, wait
from threading import Event, Thread
from time import monotonic
from typing import Any, TypeAlias

from .._compiling import is_cache_empty
from .._solver import Run

_LOADING_SECONDS = 1.5
"""Compiled code that is not there by then is being made, not loaded."""
_POLL_SECONDS = 0.02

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


def while_compiling(
    run: Run[Any, Any],
    warm_up: Callable[[], None],
    stand_in: Callable[[Wanted], None],
    wanted: Wanted,
) -> None:
    """Return once `warm_up` has, or it is no longer wanted. On a new installation it takes a
    while, and the `stand_in` does what it can meanwhile."""
    outcome: Future[None] = Future()

    def compile_code() -> None:
        try:
            with run.compiling():
                warm_up()
            outcome.set_result(None)
        except Exception as error:
            outcome.set_exception(error)

    def is_waiting() -> bool:
        return not outcome.done() and wanted()

    def wait_while(waiting: Wanted) -> None:
        while waiting():
            wait([outcome], _POLL_SECONDS)

    if wanted():
        Thread(target=compile_code, daemon=True).start()
    if not is_cache_empty():
        wait_while(for_seconds(min(_LOADING_SECONDS, run.remaining / 2), is_waiting))
    if is_waiting():
        stand_in(is_waiting)
    wait_while(is_waiting)
    if outcome.done():
        outcome.result()
