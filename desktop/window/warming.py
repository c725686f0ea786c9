"""Compiling the solvers at the first start, with its progress at the foot of the window."""

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QHBoxLayout, QProgressBar, QWidget

from ganttry.engine._plugins.registry import installed
from ganttry.engine._solving.warming import Warming

from ..plan.open_plan import OpenPlan
from ..widgets.parts import fill, label, tip

_POLL_MS = 200
_ABOUT = (
    "The solvers are being compiled for this computer, which happens once. "
    "You can work and solve meanwhile, but a solve will do better afterwards."
)


class WarmingUp(QWidget):
    """It shows only while something is being compiled, and so never at an ordinary start."""

    def __init__(self, plan: OpenPlan) -> None:
        super().__init__()
        self._plan = plan
        self.warming: Warming | None = None
        self._is_plan_told = False
        self.words = label(tone="muted")
        self.bar = QProgressBar(textVisible=False)
        self.bar.setFixedWidth(100)
        fill(QHBoxLayout(self), [self.words, self.bar], gap=10)
        self.setToolTip(tip(_ABOUT))
        self._timer = QTimer(self, interval=_POLL_MS)
        self._timer.timeout.connect(self._refresh)
        plan.opened.connect(self._forget_plan)
        self.hide()

    def begin(self) -> None:
        self.warming = Warming(installed().solvers, self._plan.last_read.kind.name)
        self._timer.start()
        self._refresh()

    def stop(self) -> None:
        if self.warming:
            self.warming.stop()

    def _forget_plan(self) -> None:
        self._is_plan_told = False

    def _refresh(self) -> None:
        assert self.warming is not None
        study, is_open = self._plan.last_read, bool(self._plan.name)
        if is_open and study.plan is not None and not self._is_plan_told:
            self.warming.prefer(study)
            self._is_plan_told = True
        if self.warming.finished.is_set():
            self._timer.stop()
        done, total, is_compiling, is_plan_ready = self.warming.warmth
        self.setVisible(is_compiling and self._timer.isActive())
        if is_open and self._is_plan_told:
            doing = "Ready for this plan. Preparing other solvers"
            doing = doing if is_plan_ready else "Preparing this plan's solver"
        else:
            doing = "Preparing the solvers"
        self.words.setText(f"{doing}…")
        self.bar.setMaximum(total + 1 + self._is_plan_told)
        self.bar.setValue(done + 1 + is_plan_ready)
