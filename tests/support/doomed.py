"""Real processes that are there to be killed, and the means to see what they leave behind."""

import ctypes
import os
import shlex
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
            subprocess.run(_stuck(self.sign))
        else:
            hold_the_interpreter(self.sign)


def hold_the_interpreter(sign):
    """One native call, which never releases the GIL, both makes the sign and waits."""
    if os.name == "nt":
        ctypes.PyDLL("msvcrt")._wsystem(f'"{subprocess.list2cmdline(_stuck(sign))}"')
    else:
        ctypes.PyDLL(None).system(os.fsencode(shlex.join(_stuck(sign))))


def _stuck(sign):
    script = "import sys, time; open(sys.argv[1], 'w').close(); time.sleep(600)"
    return [sys.executable, "-c", script, sign]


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


def kill(process, number=None):
    """Kill it outright or send a signal, and see that it and all that it started end."""
    family = psutil.Process(process.pid).children(recursive=True)
    process.send_signal(number) if number else process.kill()
    process.wait(PATIENCE)
    until(lambda: are_gone(family))
    return family


@contextmanager
def running(script, *arguments):
    """The script's process, once it has printed a line. It hears Ctrl+C even where the tests run
    as a background job, which ignores it."""
    hearing = "import signal; signal.signal(signal.SIGINT, signal.default_int_handler)"
    script = f"{hearing}; import sys; sys.path[:] = {sys.path!r}\n{dedent(script)}"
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
