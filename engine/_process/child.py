"""The application's end of a worker process."""

import atexit
import logging
import pickle
import subprocess
import sys
import tempfile
from contextlib import suppress
from importlib import import_module
from queue import SimpleQueue
from threading import Lock, Thread
from typing import Any, NamedTuple

from .._garbage import without_collecting
from .lifeline import Lifeline

_log = logging.getLogger("ganttry.solver")
_LOG_BYTES = 20_000
LINGER_SECONDS = 120
_outliving: set[Lifeline] = set()
"""Of the processes that may finish a compilation after this one has ended in good order."""


class _Frames(NamedTuple):
    outgoing: SimpleQueue[bytes | None]

    def write(self, frame: bytes) -> None:
        """Being Python, it lets other threads run between the frames of a large plan. So the
        process unpacks the first ones while the rest are being packed."""
        self.outgoing.put(bytes(frame))


def pickling(by_value: bool) -> Any:
    """cloudpickle is slower on a large plan, so it is used only where it is needed."""
    return import_module("cloudpickle") if by_value else pickle


class Process:
    """A fresh interpreter. Neither `send` nor reading `messages` can hang with the process.

    The last message is always `("exited", status)`. Any process that it starts ends with it.
    """

    def __init__(self, task: str) -> None:
        self.messages: SimpleQueue[tuple[str, Any]] = SimpleQueue()
        self._outgoing: SimpleQueue[bytes | None] = SimpleQueue()
        self._output = tempfile.TemporaryFile()  # noqa: SIM115 - closed once the process exits
        self._child = subprocess.Popen(
            [sys.executable, "-P", "-u", "-m", "ganttry.engine._process.worker", task],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self._output,
            start_new_session=True,  # Ctrl+C is for the application, which then stops the solver
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
        self._lifeline = Lifeline(self._child.pid)
        self._clearing = Lock()
        Thread(target=self._write, name="solver input", daemon=True).start()
        Thread(target=self._read, name="solver output", daemon=True).start()
        self.send(self._lifeline.name)

    def send(self, message: object, *, by_value: bool = False) -> None:
        """`by_value` takes along the code that the process could not import, as a script's. After
        an error, a part of the message may have gone, so kill the process."""
        with without_collecting():
            pickling(by_value).dump(message, _Frames(self._outgoing), pickle.HIGHEST_PROTOCOL)

    def kill(self) -> None:
        self._child.kill()
        self._clear_up()

    def linger(self, *, outlive: bool) -> None:
        """Have it end once its compilation is in the cache. It never outlives a crash or a kill."""
        self.send("linger")
        if outlive:
            _outliving.add(self._lifeline)

    def _write(self) -> None:
        assert self._child.stdin is not None
        with suppress(OSError), self._child.stdin as pipe:
            while (message := self._outgoing.get()) is not None:
                frames = [message]  # all that waits, as each write waits for the interpreter
                while not self._outgoing.empty() and (message := self._outgoing.get()):
                    frames.append(message)
                pipe.write(b"".join(frames))
                pipe.flush()
                if message is None:
                    break

    def _read(self) -> None:
        assert self._child.stdout is not None
        with self._child.stdout as pipe:
            try:
                while True:
                    self.messages.put(pickle.load(pipe))
            except EOFError:
                pass
            except Exception as error:
                self.messages.put(("crashed", f"its answer cannot be read ({error})"))
        self._clear_up()
        self.messages.put(("exited", self._child.returncode))

    def _clear_up(self) -> None:
        self._child.wait()
        self._outgoing.put(None)
        with self._clearing:
            self._lifeline.cut()
            _outliving.discard(self._lifeline)
            if not self._output.closed:
                self._log_output()

    def _log_output(self) -> None:
        with self._output as output:
            output.seek(max(0, output.seek(0, 2) - _LOG_BYTES))
            if printed := output.read().decode(errors="replace").strip():
                _log.info("The solver printed:\n%s", printed)


def leave_nothing_running() -> None:
    """Have even the processes that are still compiling end with this one."""
    _outliving.clear()


@atexit.register
def _let_compilations_finish() -> None:
    """Or else a command with a short time limit would never get its code into the cache."""
    for lifeline in _outliving.copy():
        lifeline.pay_out(LINGER_SECONDS)
