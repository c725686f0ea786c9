"""Ending a process, and every process that it started, when this one ends in whatever way.

A process cannot see to that itself, since native code may hold its interpreter. Linux's
parent-death signal will not do either: it follows the thread that started the child, and spares
the child's children. So a shell stands by, and waits for a pipe that only this process writes to.
"""

import os
import subprocess
from contextlib import suppress

_WATCH = """
read -r seconds
while [ "${seconds:-0}" -gt 0 ] && kill -0 "$1"; do sleep 1; seconds=$((seconds - 1)); done
kill -s KILL -- "-$1"
"""


class Lifeline:
    """For the leader of a process group. It does nothing on Windows, which has no such groups."""

    def __init__(self, leader: int) -> None:
        self._watch: subprocess.Popen[bytes] | None = None
        if os.name == "posix":
            self._watch = subprocess.Popen(
                ["/bin/sh", "-c", _WATCH, "ganttry-lifeline", str(leader)],
                bufsize=0,
                stdin=subprocess.PIPE,
                stdout=subprocess.DEVNULL,
                stderr=subprocess.DEVNULL,
                start_new_session=True,  # a signal to this process's group must not reach it
            )

    def cut(self) -> None:
        """Kill the group now."""
        if self._watch and self._watch.stdin:
            self._watch.stdin.close()
            self._watch.wait()

    def pay_out(self, seconds: int) -> None:
        """Let the group outlive this process until its leader ends, for so long at most."""
        if self._watch and self._watch.stdin:
            with suppress(OSError, ValueError):  # it has just been cut
                self._watch.stdin.write(b"%d\n" % seconds)
