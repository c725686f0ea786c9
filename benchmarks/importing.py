"""The import assistant on an export of 100,000 rows: how long it takes, and how long it freezes.

python benchmarks/importing.py [ROWS]            (under `xvfb-run` where there is no display)
"""

import csv
import gc
import random
import sys
import tempfile
import time
from collections.abc import Callable
from datetime import date, timedelta
from pathlib import Path

from PySide6.QtCore import QEventLoop, QTimer
from PySide6.QtWidgets import QApplication, QWidget

from ganttry.desktop.dialogs.assistant import Assistant
from ganttry.desktop.widgets.progress import wait_for
from ganttry.desktop.window.app import _SWITCH_SECONDS, application
from ganttry.engine._importing.corrections import with_field
from ganttry.engine._importing.foreign import proposal_for

HEADERS = ("Work Order", "Part", "Qty", "Due Date", "Status", "Op Seq", "Op Description")
HEADERS += ("Work Center", "Setup Hrs", "Run Hrs/Pc")


def write_export(path: Path, rows: int) -> None:
    chance = random.Random(0)
    with path.open("w", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(HEADERS)
        for order in range(rows // 5):
            due = date(2027, 1, 11) + timedelta(chance.randrange(300))
            head = f"WO-{order}", f"P-{chance.randrange(500)}", chance.randint(1, 200), due, "Open"
            for step in range(10, 60, 10):
                centre, times = (
                    chance.randrange(60),
                    (chance.randrange(8) / 4, chance.randint(1, 40) / 100),
                )
                writer.writerow((*head, step, f"Work {centre}", f"WC-{centre}", *times))


class Watch:
    """The longest time for which the window's thread did not come round to a timer."""

    def __init__(self) -> None:
        self._timer = QTimer(interval=5)
        self._timer.timeout.connect(self._tick)
        self._timer.start()

    def _tick(self) -> None:
        now = time.perf_counter()
        self._last, self._longest = now, max(self._longest, now - self._last)

    def time(self, what: str, begin: Callable[[], object], is_over: Callable[[], object]) -> None:
        began = self._last = time.perf_counter()
        self._longest = 0.0
        begin()
        while not is_over():
            QApplication.processEvents(QEventLoop.ProcessEventsFlag.WaitForMoreEvents)
        self._tick()
        print(f"{what}: {self._last - began:.1f} s, longest pause {self._longest * 1000:.0f} ms")


def main() -> None:
    gc.disable()  # both as in the window, which collects in small steps of its own
    sys.setswitchinterval(_SWITCH_SECONDS)
    _, parent, watch, made = application(), QWidget(), Watch(), []
    with tempfile.TemporaryDirectory() as folder:
        write_export(
            path := Path(folder, "export.csv"), int(sys.argv[1]) if sys.argv[1:] else 100_000
        )

        def show() -> None:
            proposal = wait_for("Opening", lambda: proposal_for(path))
            assert proposal
            made.append((Assistant(parent, path, proposal.blocks, proposal.recipe), proposal))
            made[0][0].show()

        watch.time("Read and proposed", show, lambda: True)
    dialog, proposal = made[0]
    watch.time("Its tables shown", lambda: None, lambda: dialog.plan.grid.model().rowCount())
    watch.time("The plan checked", lambda: None, lambda: dialog.outcome)
    part = with_field(dialog.recipe.parts[0], proposal.blocks[0], "Setup Hrs", unit="min")
    change = dialog.recipe.with_part(0, part)
    watch.time(
        "A correction shown",
        lambda: dialog.change(change),
        lambda: "Check" in dialog.verdict.text() or dialog.outcome,
    )
    dialog.reject()


if __name__ == "__main__":
    main()
