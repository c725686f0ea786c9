"""The longest stall of the window's event loop during a planner's day, at 4,000 and 40,000 steps.

python benchmarks/stalls.py            (under `xvfb-run` where there is no display)

A timer ticks every 5 ms, and a stall is the time between two ticks. The window is set up as the
application's is, and each step counts until all that it began in the background has ended.
"""

import argparse
import os
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

from _harness import print_header, print_machine, print_row
from PySide6.QtCore import QEventLoop, QPoint, Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QFileDialog, QMenu, QPushButton
from scale import shop

from ganttry.desktop.plan.task import Task
from ganttry.desktop.printing.dialog import PrintDialog
from ganttry.desktop.system.preferences import Preferences
from ganttry.desktop.window.app import application, share_the_interpreter
from ganttry.desktop.window.main_window import Window
from ganttry.engine import Place, save
from ganttry.engine.charts import Look

LIMITS_MS = {10: 100, 100: 250}
"""By the number of copies of the machine shop example."""
LEFT = Qt.MouseButton.LeftButton


class Day:
    def __init__(self, folder: Path, plan: Path, time_limit: int) -> None:
        self.folder, self.file, self.time_limit = folder, plan, time_limit
        self.window = Window(Preferences(folder / f"{plan.stem}.ini"))
        self.plan, self.space = self.window.plan, self.window.workspace
        self.page = self.space.schedule
        self.window.resize(1366, 730)
        self.window.show()
        share_the_interpreter(self.window)
        self._last = self._longest = 0.0
        self._heart = QTimer(self.window, interval=5, timerType=Qt.TimerType.PreciseTimer)
        self._heart.timeout.connect(self._tick)
        self._heart.start()
        self.page.warm_up()
        self._until(lambda: True, 1000)
        self._settle()

    def steps(self) -> Iterator[tuple[str, Callable[[], object]]]:
        plan, space, page = self.plan, self.space, self.page
        yield "Open", partial(self.window.files.open, self.file)
        yield "Select a bar", self._select
        yield "Drag and drop", self._drag
        yield "Undo", plan.undo
        yield "A command: pin", self._pin
        yield "Another view", page.next_view.trigger
        yield "Two views, all in view", lambda: (page.two_views.trigger(), page.fit.trigger())
        yield "Fold nights", page.styling.fold.trigger
        yield "One view", page.two_views.trigger
        yield "Show the tables", space.show_both.trigger
        yield "Edit a cell", self._edit
        yield "Save", partial(plan.save, self.folder / "saved.ganttry")
        yield "Compare scenarios", lambda: (space.show_schedule.trigger(), space.compare.trigger())
        yield "New scenario", partial(space.what_if.add, "Other")
        yield "Solve", self._solve
        yield "Switch scenario", partial(space.what_if.switch, "Base")
        yield "Print to PDF", self._print

    def time(self, step: Callable[[], object]) -> tuple[float, float]:
        """The longest stall in milliseconds, and the seconds that it all took."""
        began = self._last = time.perf_counter()
        self._longest = 0
        step()
        self._settle()
        return 1000 * self._longest, time.perf_counter() - began

    def _tick(self) -> None:
        now = time.perf_counter()
        self._longest, self._last = max(self._longest, now - self._last), now

    def _until(self, condition: Callable[[], object], every_ms: int = 20) -> None:
        loop, timer = QEventLoop(), QTimer(interval=every_ms)
        timer.timeout.connect(lambda: loop.quit() if condition() else None)
        timer.start()
        loop.exec()
        timer.stop()

    def _settle(self) -> None:
        for _ in range(3):
            self._until(lambda: self.plan.background.is_idle and not self.window.run.running)

    def _grip(self) -> QPoint:
        canvas = self.page.chart.canvas
        layout = canvas.placed
        seen = layout.visible(canvas.frame)
        work = seen[layout.has_look(Look.WORK)[seen] & (layout.end[seen] < canvas.frame.end)]
        at = work[len(work) // 2]
        return canvas.point((layout.start[at] + layout.end[at]) / 2, layout.lane[at] + 0.5)

    def _select(self) -> None:
        QTest.mouseClick(self.page.chart.canvas.viewport(), LEFT, pos=self._grip())

    def _drag(self) -> None:
        surface, grip = self.page.chart.canvas.viewport(), self._grip()
        QTest.mousePress(surface, LEFT, pos=grip)
        for pixels in range(6, 30, 2):
            QTest.mouseMove(surface, grip + QPoint(pixels, 0))
            self._until(lambda: True)
        QTest.mouseRelease(surface, LEFT, pos=grip + QPoint(28, 0))
        self._settle()
        if not self.plan.modified:
            self.window.notice.take_offer()
            self._settle()
        assert self.plan.modified, self.window.notice.words.text()

    def _pin(self) -> None:
        self.space.commands.entries(menu := QMenu(), self.page.focus())
        offered = (entry for each in (menu, *menu.findChildren(QMenu)) for entry in each.actions())
        next(entry for entry in offered if entry.text().startswith("Pin ")).trigger()
        menu.deleteLater()
        self._settle()
        assert self.plan.study.plan.pins

    def _edit(self) -> None:
        self.space.tables.go_to(Place("Jobs", 0, "quantity"))
        self._until(lambda: True)
        grid = self.space.tables.grid
        grid.cells.setData(grid.currentIndex(), str(int(grid.currentIndex().data()) + 1))

    def _solve(self) -> None:
        self.window.controls.limit.setValue(self.time_limit)
        self.window.controls.go.trigger()

    def _print(self) -> None:
        def work_the_dialog() -> None:
            dialog = QApplication.activeModalWidget()
            if isinstance(dialog, PrintDialog) and not Task.awaited:
                timer.stop()
                self._until(lambda: dialog.preview.sheet.background.is_idle)
                next(b for b in dialog.findChildren(QPushButton) if b.text() == "PDF…").click()
                dialog.reject()

        target = self.folder / f"{self.file.stem}.pdf"
        QFileDialog.getSaveFileName = lambda *_: (str(target), "")
        timer = QTimer(interval=20)
        timer.timeout.connect(work_the_dialog)
        timer.start()
        self.window.menus.printing.trigger()
        assert target.exists()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--copies", type=int, choices=LIMITS_MS, default=10)
    parser.add_argument("--time-limit", type=int, default=5)
    parser.add_argument("--plans", type=Path, help="A folder in which to keep the made-up plans.")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        os.environ["XDG_STATE_HOME"], limit = name, LIMITS_MS[arguments.copies]
        file = (arguments.plans or Path(name)) / f"shop-{arguments.copies}.ganttry"
        if not file.exists():
            save(shop(arguments.copies, sharing=10), file)
        application()
        day, longest = Day(Path(name), file, arguments.time_limit), 0.0
        print_machine()
        print_header(f"{arguments.copies} machine shops", ("Step", "Longest stall, ms", "Seconds"))
        for title, step in day.steps():
            stall, seconds = day.time(step)
            print_row([title, f"{stall:.0f}", f"{seconds:.1f}"])
            longest = max(longest, stall)
        print(f"{len(day.plan.study.plan.operations):,} operations: at most {longest:.0f} ms")
        day.window.shut_down(keep_changes=False)
    if longest >= limit:
        sys.exit(f"The window stalled for {limit} ms or more.")


if __name__ == "__main__":
    main()
