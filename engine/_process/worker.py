"""The worker process. Pickled messages come on standard input and leave on standard output.

It exits as soon as its input closes, and its `Lifeline` kills it should it be too busy to notice.
After the message `linger`, it exits once its compilation has reached the cache.
"""

import faulthandler
import gc
import os
import pickle
import sys
import threading
import time
import traceback
from contextlib import suppress
from pathlib import Path
from typing import Any, BinaryIO

from .. import _compiling
from .._compiling import Stage
from .._garbage import without_collecting
from .._solver import Run
from ..kernels import kernel
from .child import LINGER_SECONDS, pickling
from .lifeline import Lifeline

_ALLOCATIONS_PER_COLLECTION = 100_000
"""A large plan is many objects and no garbage. The usual 700 would double the time to load it."""


class _Line:
    """The connection to the application."""

    def __init__(self) -> None:
        self._incoming: BinaryIO = os.fdopen(os.dup(0), "rb")
        self._outgoing: BinaryIO = os.fdopen(os.dup(1), "wb")
        # On Windows, loading a library hangs while a thread waits on standard input.
        os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
        os.dup2(2, 1)  # what a solver prints must not land among the messages
        self.stop = threading.Event()
        self._lock = threading.Lock()
        self._compiling = 0
        self._stage = Stage.OVER
        self.by_value = False

    def receive(self) -> Any:
        return pickle.load(self._incoming)

    def send(self, topic: str, value: Any) -> None:
        message = pickling(self.by_value).dumps((topic, value), pickle.HIGHEST_PROTOCOL)
        with self._lock, suppress(OSError):
            if topic == "compiling":
                self._compiling += 1 if value else -1
            self._outgoing.write(message)
            self._outgoing.flush()

    def report(self, stage: Stage) -> None:
        """A kernel counts as `compiling` even if the solver has not said so."""
        if (stage is Stage.OVER) != (self._stage is Stage.OVER):
            self.send("compiling", stage is not Stage.OVER)
        self._stage = stage
        self.send("kernel", stage)

    def listen(self) -> None:
        with suppress(EOFError, OSError):
            while self.receive() == "stop":
                self.stop.set()
            self.finish_compiling()
        os._exit(0)

    def finish_compiling(self) -> None:
        give_up = time.monotonic() + LINGER_SECONDS
        while self._compiling and time.monotonic() < give_up:
            time.sleep(0.1)


def _solve(line: _Line) -> None:
    sys.path[:] = line.receive()
    line.by_value = line.receive()
    with without_collecting():
        solver, plan, start, threads, seed, options, kernels = line.receive()
    for function in kernels:  # a script's, which come without the file that names them in the cache
        file = function.__globals__.get("__file__", "")
        function.__code__ = function.__code__.replace(co_filename=file)
        kernel(function)
    deadline = line.receive()
    threading.Thread(target=line.listen, daemon=True).start()
    run = Run(
        plan,
        start=start,
        time_limit=deadline - time.time(),
        threads=threads,
        seed=seed,
        send=line.send,
        stop=line.stop,
        options=options,
    )
    solver.solve(run)


def _warm_up(line: _Line) -> None:
    """One job after the other: some solvers, and the plan that they are wanted for, if any."""
    sys.path[:] = line.receive()
    _give_way(is_urgent=line.receive())
    with suppress(EOFError):
        while True:
            solvers, plan = line.receive()
            failures = []
            for at, solver in enumerate(solvers):
                try:
                    solver.warm_up() if plan is None else solver.warm_up_for(plan)
                except (Exception, SystemExit) as error:
                    traceback.print_exc()
                    failures.append((at, f"{type(error).__name__}: {error}"))
            line.send("warm", failures)


def _give_way(is_urgent: bool) -> None:
    """To the window and to solves and, unless it is urgent, to what the open plan needs."""
    if sys.platform == "win32":
        from .windows import lower_priority

        lower_priority(to_idle=not is_urgent)
    else:
        niceness = os.nice(2 if is_urgent else 12)
        with suppress(OSError):  # Linux may weigh sessions, and this process has one to itself
            Path("/proc/self/autogroup").write_text(str(niceness))


def _trial(line: _Line) -> None:
    from .._plugins.loading import imported, listing
    from .._plugins.refusal import cause_of
    from .._plugins.registry import reload

    sys.path[:] = line.receive()
    plugin = line.receive()
    threading.Thread(target=line.listen, daemon=True).start()
    reload(outside=False)  # a plugin that opens a plan as it loads must not start more trials
    line.send("loading", None)
    try:
        listing(imported(plugin))
    except (Exception, SystemExit) as error:
        line.send("refused", cause_of(error))


def main() -> None:
    gc.set_threshold(_ALLOCATIONS_PER_COLLECTION)
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # its idle threads slow numpy's import
    line = _Line()
    faulthandler.enable()
    _compiling.listeners.append(line.report)
    try:
        Lifeline.join(line.receive())
        {"solve": _solve, "warm-up": _warm_up, "trial": _trial}[sys.argv[1]](line)
    except BaseException as error:
        traceback.print_exc()
        line.send("crashed", f"{type(error).__name__}: {error}")
    else:
        line.send("done", None)
    line.finish_compiling()
    os._exit(0)


if __name__ == "__main__":
    main()
