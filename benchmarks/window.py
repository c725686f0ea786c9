"""How soon the window opens, and how long a frame takes while 20,000 bars are panned.

python benchmarks/window.py            (under `xvfb-run` where there is no display)
"""

import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from random import Random

from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest

from ganttry.desktop.charts.base import Emphasis
from ganttry.desktop.charts.gantt.view import GanttView
from ganttry.desktop.widgets import theme
from ganttry.desktop.window.app import application
from ganttry.engine import load, save, solve
from ganttry.engine.charts import Bar, Gantt, Row
from ganttry.engine.tables import Clock
from ganttry.resources import EXAMPLES

BARS, ROWS, FRAMES, OPENINGS = 20_000, 20, 120, 5

OPEN = """
import os, sys
from pathlib import Path
from PySide6.QtTest import QTest
from ganttry.desktop.system.preferences import Preferences
from ganttry.desktop.window.app import application
from ganttry.desktop.window.main_window import Window

app = application()
window = Window(Preferences(Path(sys.argv[1])))
window.show()
for path in sys.argv[2:]:
    window.files.open(Path(path))
QTest.qWaitForWindowExposed(window)
window.repaint()
os._exit(0)
"""


def seconds_to_open(*plan: Path) -> float:
    """From the start of a fresh interpreter to the painted window."""
    with tempfile.TemporaryDirectory() as folder:
        began = time.perf_counter()
        subprocess.run([sys.executable, "-c", OPEN, Path(folder, "window.ini"), *plan], check=True)
        return time.perf_counter() - began


def crowded_chart() -> Gantt:
    """Few enough rows for every bar to be on the screen at once."""
    random, bars, ends = Random(0), [], [0] * ROWS
    for number in range(BARS):
        row, job = number % ROWS, f"J{random.randrange(BARS // ROWS)}"
        start = ends[row] + random.randrange(10)
        ends[row] = start + random.randrange(1, 100)
        bars.append(Bar(number, f"M{row}", start, ends[row], job, job, late=number % 9 == 0))
    return Gantt(Clock(), [Row(f"M{row}") for row in range(ROWS)], bars)


def frame_times(view: GanttView) -> list[float]:
    """Milliseconds from each mouse move of a pan to the finished frame."""
    surface, grip, times = view.canvas.viewport(), QPoint(view.width() // 2, 5), []
    QTest.mousePress(surface, Qt.MouseButton.LeftButton, pos=grip)
    for frame in range(FRAMES):
        began = time.perf_counter()
        QTest.mouseMove(surface, grip - QPoint(10 + frame, 0))
        surface.repaint()
        times.append(1000 * (time.perf_counter() - began))
    QTest.mouseRelease(surface, Qt.MouseButton.LeftButton, pos=grip)
    return times


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        example, solved = EXAMPLES[0], Path(folder, "solved.ganttry")
        save(solve(load(example.path), "earliest-due").study, solved)
        for name, *plan in (
            ("the first screen",),
            (example.name, example.path),
            (f"{example.name} with a schedule", solved),
        ):
            seconds = statistics.median(seconds_to_open(*plan) for _ in range(OPENINGS))
            print(f"Opening {name}: {seconds:.2f} s (median of {OPENINGS})")
    application()
    theme.apply("Light")
    view = GanttView()
    view.resize(1366, 700)
    view.show()
    QTest.qWaitForWindowExposed(view)
    view.present(crowded_chart())
    route = Emphasis(selected=[0], route=range(0, BARS, 1001))
    for name, zoom, emphasis in (
        ("all in view", 1, Emphasis()),
        ("all in view, one job selected", 1, route),
        ("zoomed in to labels", 25, Emphasis()),
    ):
        view.fit()
        view.zoom(zoom)
        view.emphasise(emphasis)
        times = frame_times(view)
        median, slow = statistics.median(times), statistics.quantiles(times, n=20)[-1]
        print(f"Panning {BARS:,} bars, {name}: {median:.1f} ms, 95th percentile {slow:.1f} ms")


if __name__ == "__main__":
    main()
