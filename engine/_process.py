"""The application's end of a solver's process."""

import logging
import pickle
import subprocess
import sys
import tempfile
from contextlib import suppress
from queue import SimpleQueue
from threading import Thread
from typing import Any

_log = logging.getLogger("ganttry.solver")
_LOG_BYTES = 20_000


class Process:
    """A fresh interpreter. Neither `send` nor reading `messages` can hang with the process.

    The last message is always `("exited", status)`.
    """

    def __init__(self, task: str) -> None:
        self.messages: SimpleQueue[tuple[str, Any]] = SimpleQueue()
        self._outgoing: SimpleQueue[bytes | None] = SimpleQueue()
        self._output = tempfile.TemporaryFile()  # noqa: SIM115 - closed once the process exits
        self._child = subprocess.Popen(
            [sys.executable, "-P", "-m", "ganttry.engine._worker", task],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self._output,
            start_new_session=True,  # Ctrl+C is for the application, which then stops the solver
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
        Thread(target=self._write, name="solver input", daemon=True).start()
        Thread(target=self._read, name="solver output", daemon=True).start()

    def send(self, message: object) -> None:
        self._outgoing.put(pickle.dumps(message, pickle.HIGHEST_PROTOCOL))

    def kill(self) -> None:
        self._child.kill()
        self._child.wait()

    def _write(self) -> None:
        assert self._child.stdin is not None
        with suppress(OSError), self._child.stdin as pipe:
            while (message := self._outgoing.get()) is not None:
                pipe.write(message)
                pipe.flush()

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
        status = self._child.wait()
        self._outgoing.put(None)
        with self._output as output:
            output.seek(max(0, output.seek(0, 2) - _LOG_BYTES))
            if printed := output.read().decode(errors="replace").strip():
                _log.info("The solver printed:\n%s", printed)
        self.messages.put(("exited", status))


def warm_up() -> None:
    """Start compiling the solvers' code in the background. It ends with this process."""
    Process("warm-up")
