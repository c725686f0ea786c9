"""Each order's chance of being on time when work overruns."""

import math
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QFrame, QHBoxLayout, QSpinBox, QVBoxLayout, QWidget

from ganttry.engine import InputError, Study

from ...plan.open_plan import OpenPlan
from ...widgets.parts import fill, label
from ...wording.risk import COLUMNS, headline, percent, risk_cells
from .ranking import Rank, Ranking

if TYPE_CHECKING:
    from ganttry.engine.shop._robustness import OrderRisk, Robustness

_SAFE, _DOUBTFUL = 0.9, 0.5
_SHOWN = 4
"""How many of the columns are on show. The tooltip has them all."""


class RiskPanel(QWidget):
    """While it is in view, it follows every change of the schedule."""

    def __init__(self, plan: OpenPlan) -> None:
        super().__init__()
        self._plan = plan
        self._asked: tuple[Study, int] | None = None
        self.title = label(scale=1.15, bold=True, wrap=True)
        self.words = label(tone="muted", scale=0.9, wrap=True)
        self.overrun = QSpinBox(maximum=250, singleStep=10, suffix=" %")
        self.overrun.setKeyboardTracking(False)
        self.overrun.setValue(50)
        self.ranking = Ranking(COLUMNS[:_SHOWN])
        asking = [label("If work overruns by up to"), self.overrun, None]
        head = QFrame()
        head.setObjectName("strip")
        row = fill(QHBoxLayout(), asking, gap=8)
        fill(QVBoxLayout(head), [row, self.title, self.words], margin=10, gap=4)
        fill(QVBoxLayout(self), [head, self.ranking]).setStretch(1, 1)
        self.overrun.valueChanged.connect(self._ask)
        plan.changed.connect(self._ask)
        plan.status_changed.connect(self._ask)

    def showEvent(self, event: QShowEvent) -> None:
        self._ask()

    def _ask(self) -> None:
        asked = None if self._plan.locked else (self._plan.last_read, self.overrun.value())
        if not self.isVisible() or (asked and asked == self._asked):
            return
        self._asked = asked
        self._plan.background.cancel("robustness")
        self._say("Simulating…" if asked else "The chances follow once it is solved.")
        if asked:
            work, done = partial(_simulated, *asked), partial(self._show, asked)
            self._plan.background.submit("robustness", work, done)

    def _show(self, asked: tuple[Study, int], found: "Robustness | str") -> None:
        if asked != self._asked:
            return
        if isinstance(found, str):
            self._say(found)
            return
        study, overrun = asked
        self.title.setText(headline(found))
        self.words.setText(
            f"In {found.runs:,} runs, each step takes {1 - overrun / 250:.0%} to "
            f"{100 + overrun}% of its time, and on average as planned. The order of work is kept."
            + _about_waits(found)
        )
        self.ranking.show_ranks([_rank(study, at, order) for at, order in enumerate(found.orders)])

    def _say(self, words: str) -> None:
        self.title.setText(words)
        self.words.clear()
        self.ranking.show_ranks(())


def _simulated(study: Study, overrun: int) -> "Robustness | str":
    from ganttry.engine.shop._robustness import robustness

    try:
        return robustness(study, overrun / 100)
    except InputError as error:
        return str(error)


def _about_waits(found: "Robustness") -> str:
    worst = max(found.orders, key=lambda order: order.overdue_wait, default=None)
    if not (worst and worst.overdue_wait):
        return ""
    return f" {worst.job} exceeds a max wait in {percent(worst.overdue_wait)} of them."


def _rank(study: Study, place: int, order: "OrderRisk") -> Rank:
    cells = risk_cells(study.plan.clock, order)
    times = (math.inf if time is None else time for time in (order.likely, order.ninetieth))
    tone = "good" if order.chance >= _SAFE else "warning" if order.chance >= _DOUBTFUL else "danger"
    items = [operation.key for operation in study.plan.jobs[order.job].operations]
    facts = [(name, cell) for name, cell in zip(COLUMNS[1:], cells[1:], strict=True) if cell]
    return Rank(items, cells[:_SHOWN], (order.job, place, *times), order.chance, tone, facts)
