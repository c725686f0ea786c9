"""Ending a process, and every process that it started, when this one ends in whatever way.

A process cannot see to that itself, since native code may hold its interpreter. Linux's
parent-death signal will not do either: it follows the thread that started the child, and spares
the child's children. So a shell stands by, and waits for a pipe that only this process writes to.
On Windows, the system ends all processes of a job when the last handle to the job closes.
"""

import subprocess
import sys
from contextlib import suppress

_WATCH = """
read -r seconds
while [ "${seconds:-0}" -gt 0 ] && kill -0 "$1"; do sleep 1; seconds=$((seconds - 1)); done
kill -s KILL -- "-$1"
"""


class _WatchedGroup:
    """For the leader of a process group."""

    name = ""

    def __init__(self, leader: int) -> None:
        self._watch = subprocess.Popen(
            ["/bin/sh", "-c", _WATCH, "ganttry-lifeline", str(leader)],
            bufsize=0,
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            start_new_session=True,  # a signal to this process's group must not reach it
        )

    @staticmethod
    def join(name: str) -> None:
        """The leader's first act, with its lifeline's `name`. Here it is in the group already."""

    def cut(self) -> None:
        """Kill the group now."""
        assert self._watch.stdin is not None
        self._watch.stdin.close()
        self._watch.wait()

    def pay_out(self, seconds: int) -> None:
        """Let the group outlive this process until its leader ends, for so long at most."""
        assert self._watch.stdin is not None
        with suppress(OSError, ValueError):  # it has just been cut
            self._watch.stdin.write(b"%d\n" % seconds)


if sys.platform == "win32":
    from .windows import Job as Lifeline
else:
    Lifeline = _WatchedGroup
