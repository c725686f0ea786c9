"""What stands in for the chart while there is none."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QPushButton, QVBoxLayout, QWidget

from ganttry.engine._study import errors_in

from ..plan.open_plan import OpenPlan
from ..widgets.parts import fill, label


class NoChart(QWidget):
    solve_asked = Signal()
    tables_asked = Signal()

    def __init__(self, plan: OpenPlan) -> None:
        super().__init__()
        self._plan = plan
        self.title, self.advice = label(scale=1.5, bold=True), label(tone="muted")
        self.button = QPushButton()
        self.button.setObjectName("primary")
        self.button.clicked.connect(self._go_on)
        column = fill(QVBoxLayout(self), [None, self.title, self.advice, self.button, None], gap=12)
        for widget in (self.title, self.advice, self.button):
            column.setAlignment(widget, Qt.AlignmentFlag.AlignHCenter)

    def refresh(self) -> None:
        if self._plan.locked:
            self._say("Solving…", "The first schedule appears in a moment.")
        elif self._is_faulty:
            advice = "The Problems panel lists what to mend, and leads to each cell."
            self._say("The tables have faults", advice, "Show the tables")
        elif errors_in(self._plan.last_read):
            advice = "Mend what the Problems panel lists, or solve the plan anew."
            self._say("The schedule no longer matches the tables", advice, "Solve")
        else:
            advice = "Solve finds one in seconds. Then drag it into shape."
            self._say("No schedule yet", advice, "Solve")

    @property
    def _is_faulty(self) -> bool:
        return self._plan.last_read.plan is None

    def _say(self, title: str, advice: str, button: str = "") -> None:
        self.title.setText(title)
        self.advice.setText(advice)
        self.button.setText(button)
        self.button.setVisible(bool(button))

    def _go_on(self) -> None:
        (self.tables_asked if self._is_faulty else self.solve_asked).emit()
