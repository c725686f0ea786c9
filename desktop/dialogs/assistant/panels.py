"""Under the grids: the questions to answer, and the totals to check."""

from collections.abc import Iterator, Sequence
from functools import partial

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtWidgets import (
    QComboBox,
    QFrame,
    QHBoxLayout,
    QHeaderView,
    QScrollArea,
    QTreeWidget,
    QTreeWidgetItem,
    QVBoxLayout,
    QWidget,
)

from ganttry.engine._importing.account import Totals, counted
from ganttry.engine._importing.findings import Question
from ganttry.engine._importing.importing import Imported
from ganttry.engine._importing.values import Sort, sort_of
from ganttry.engine.tables import CellType, Column

from ...editors.value_editor import ValueEditor
from ...widgets.parts import empty, fill, label, set_tone

_MOST_MACHINES, _PAUSE_MS = 500, 300


class Questions(QScrollArea):
    answered = Signal(str, str)
    """A setting, and its value."""

    def __init__(self, start: str, *, asks_start: bool) -> None:
        super().__init__(widgetResizable=True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.choices: dict[str, QComboBox] = {}
        self.start = ValueEditor(Column("start", CellType.TIME), (), dated=True)
        self.start.setText(start)
        self.start.setPlaceholderText("No dates")
        self._start_words = label("The plan starts")
        for signal in (self.start.editingFinished, self.start.chosen):
            signal.connect(self._answer_start)
        self._pause = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        self._pause.timeout.connect(self._answer_start)
        self.start.textEdited.connect(self._answer_start_soon)
        first = QWidget()
        fill(QHBoxLayout(first), [self._start_words, self.start], gap=10)
        self._rows = fill(QVBoxLayout(), [], gap=6)
        self.setWidget(inside := QWidget())
        fill(QVBoxLayout(inside), [first, self._rows, None], gap=8).setContentsMargins(0, 0, 6, 0)
        first.setVisible(asks_start)

    def show_questions(self, questions: Sequence[Question]) -> None:
        lacks_start = any(question.setting == "start" for question in questions)
        set_tone(self._start_words, "danger" if lacks_start else "")
        self.start.setPlaceholderText("Type or pick a date" if lacks_start else "No dates")
        empty(self._rows)
        self.choices = {}
        for setting in dict.fromkeys(q.setting for q in questions if q.choices):
            same = [question for question in questions if question.setting == setting]
            self._rows.addWidget(self._row(same[0], " ".join(q.message for q in same[:3])))

    def _answer_start_soon(self, text: str) -> None:
        """Import has to light up while the typing is still in this field."""
        if sort_of(text.strip()) is Sort.DATE:
            self._pause.start()
        else:
            self._pause.stop()

    def _answer_start(self) -> None:
        self.answered.emit("start", self.start.text().strip())

    def _row(self, question: Question, message: str) -> QWidget:
        choice = self.choices[question.setting] = QComboBox(placeholderText="Choose…")
        choice.addItems(question.choices)
        choice.setCurrentIndex(choice.findText(question.taken))
        choice.textActivated.connect(partial(self.answered.emit, question.setting))
        words = label(message, tone="" if question.taken else "danger", wrap=True)
        fill(QHBoxLayout(row := QWidget()), [words, choice], gap=10).setStretch(0, 1)
        return row


class TotalsList(QTreeWidget):
    def __init__(self) -> None:
        super().__init__()
        self.setColumnCount(2)
        self.setHeaderHidden(True)
        self.setRootIsDecorated(False)
        self.setSelectionMode(QTreeWidget.SelectionMode.NoSelection)
        self.header().setStretchLastSection(False)
        self.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self.header().setSectionResizeMode(1, QHeaderView.ResizeMode.ResizeToContents)

    def show_totals(self, result: Imported, totals: Totals | None) -> None:
        self.clear()
        bold = self.font()
        bold.setWeight(bold.Weight.DemiBold)
        for name, value in _lines(result, totals):
            item = QTreeWidgetItem(self, [name, value])
            item.setTextAlignment(1, Qt.AlignmentFlag.AlignRight)
            for column in () if name.startswith(" ") else (0, 1):
                item.setFont(column, bold)


def _lines(result: Imported, totals: Totals | None) -> Iterator[tuple[str, str]]:
    readings = [reading for reading in result.readings if reading and reading.part.table]
    yield "Rows read", f"{sum(reading.count for reading in readings):,}"
    yield "Rows left out", f"{sum(len(reading.left_out) for reading in readings):,}"
    for reading in readings:
        for reason, count in reading.reasons.most_common():
            yield f"   {reading.block.name}: {reason}", f"{count:,}"
    if totals:
        yield "Orders", f"{totals.jobs:,}"
        yield "Operations", f"{totals.operations:,}"
        yield "Setup and work", totals.show(totals.work.total())
        for name, ticks in totals.work.most_common(_MOST_MACHINES):
            yield f"   {name}", totals.show(ticks)
        for name, count in totals.outside.most_common(_MOST_MACHINES):
            yield f"   {name}, outside", counted(count, "operation")
