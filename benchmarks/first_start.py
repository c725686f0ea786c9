"""The first start: the real window on the example, with no compiled code in the cache.

python benchmarks/first_start.py       (under `xvfb-run` where there is no display)
"""

import os
import subprocess
import sys
import tempfile
import time

from _harness import print_header, print_machine, print_row

TARGETS = {
    "The window, with the example in it": 3,
    "Full strength on the example": 45,
    "Everything compiled": 100,
}
FOLDERS = (
    *("GANTTRY_KERNEL_CACHE", "WIN_PD_OVERRIDE_LOCAL_APPDATA"),
    *("XDG_CONFIG_HOME", "XDG_CACHE_HOME", "XDG_STATE_HOME"),
)
WATCHED = """
from PySide6.QtCore import QTimer
from PySide6.QtTest import QTest
from ganttry.desktop import cli
from ganttry.desktop.window.recovery import Recovery

def begin(self, path, begin=Recovery.begin):
    begin(self, path)
    window, told = self.parent(), set()
    QTest.qWaitForWindowExposed(window)
    window.repaint()

    def look():
        warming = window.warming_up.warming
        is_over = bool(warming and warming.finished.is_set())
        is_ready = is_over or (warming and warming.warmth.is_plan_ready)
        for at, is_reached in enumerate([True, is_ready, is_over]):
            if is_reached and at not in told:
                told.add(at)
                print(flush=True)
        assert not (warming and warming.failures)
        window.close() if is_over else QTimer.singleShot(100, window, look)

    look()

Recovery.begin = begin
cli.main()
"""


def main() -> None:
    print_machine()
    print_header("From an empty cache", ["Until", "Seconds", "Target"])
    with tempfile.TemporaryDirectory() as empty:
        command = [sys.executable, "-P", "-c", WATCHED, "example"]
        environment = os.environ | dict.fromkeys(FOLDERS, empty)
        began = time.monotonic()
        with subprocess.Popen(command, stdout=subprocess.PIPE, env=environment) as window:
            for (name, target), _ in zip(TARGETS.items(), window.stdout, strict=True):
                print_row([name, f"{time.monotonic() - began:.1f}", str(target)])


if __name__ == "__main__":
    main()
