"""Real processes that are there to be killed, and the means to see what they leave behind."""

import ctypes
import os
import subprocess
import sys
import time
from contextlib import contextmanager, suppress
from pathlib import Path
from textwrap import dedent

import psutil

from ganttry.engine import Solver
from ganttry.engine.shop import FEATURES, build

PATIENCE = 60
_WINDOW = """
from PySide6.QtCore import QTimer
from ganttry.desktop import cli
from ganttry.desktop.window.recovery import Recovery

def begin(self, path, begin=Recovery.begin):
    begin(self, path)
    act(self.parent())

Recovery.begin = begin
cli.main()
"""


class Stubborn(Solver):
    """Offers a schedule, and gets stuck in some way. It makes the file `sign` once it is."""

    name, title, kind, features = "stubborn", "Stubborn", "shop", frozenset(FEATURES)

    def __init__(self, way, sign):
        self.way, self.sign = way, str(sign)

    def solve(self, run):
        run.offer(build(run.plan))
        print("Stuck.")
        if self.way == "compiling":
            with run.compiling():
                Path(self.sign).touch()
                until(Path(f"{self.sign}.go").exists, patience=600)
                Path(f"{self.sign}.compiled").touch()
        elif self.way == "in a child":
            subprocess.run(["sh", "-c", 'touch "$0"; sleep 600', self.sign])
        else:
            hold_the_interpreter(self.sign)


def hold_the_interpreter(sign):
    """One native call, which never releases the GIL, both makes the sign and waits."""
    ctypes.PyDLL(None).system(os.fsencode(f"touch '{sign}'; sleep 600"))


def until(condition, patience=PATIENCE):
    give_up = time.monotonic() + patience
    while not condition():
        assert time.monotonic() < give_up
        time.sleep(0.01)


def are_gone(processes):
    def is_gone(process):
        with suppress(psutil.NoSuchProcess):
            return not process.is_running() or process.status() == psutil.STATUS_ZOMBIE
        return True

    return all(map(is_gone, processes))


def kill(process, number):
    """Send a signal, and see that the process and all that it started end."""
    family = psutil.Process(process.pid).children(recursive=True)
    process.send_signal(number)
    process.wait(PATIENCE)
    until(lambda: are_gone(family))
    return family


@contextmanager
def running(script, *arguments):
    """The script's process, once it has printed a line."""
    script = f"import sys; sys.path[:] = {sys.path!r}\n{dedent(script)}"
    command = [sys.executable, "-c", script, *map(str, arguments)]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        try:
            assert process.stdout.readline()
            yield process
        finally:
            process.kill()


def application(script, *arguments):
    """The real application. The script defines `act(window)`, for once the plan is open."""
    return running(dedent(script) + _WINDOW, *arguments)
