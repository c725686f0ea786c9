"""Choosing what to print, on what paper, and how much of it."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QFormLayout,
    QListWidget,
    QListWidgetItem,
    QVBoxLayout,
    QWidget,
)

from ganttry.engine import Desk
from ganttry.engine.shop import ShopPlan

from ..charts.gantt.style import Style
from ..widgets.parts import fill
from .drawing import Span
from .printout import PAPERS, TRADE_OFF, Printout

CALENDARS = "A calendar for each worker"
_WIDTH = 240
_DAYS = {"Today": 1, "2 days": 2, "3 days": 3, "5 days": 5, "10 days": 10, "All": None}
_USUAL_DAYS = "2 days"


class Choices(QWidget):
    """`on_screen` has the views that the window shows, the one in use first, with their spans."""

    changed = Signal()

    def __init__(self, blank: Printout, on_screen: Mapping[str, Span | None]) -> None:
        super().__init__()
        self.setFixedWidth(_WIDTH)
        self._on_screen, desk = on_screen, blank.study.desk
        self._printouts: list[Printout | None] = []
        self.things = QListWidget()
        self.things.setSpacing(2)
        self.things.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._list("Reports", [replace(blank, name=n, is_report=True) for n in desk.reports()])
        self._list("Calendars", [replace(blank, name=CALENDARS)] * _offers_calendars(desk))
        views = [*desk.views(), *[TRADE_OFF] * bool(blank.trade_offs)]
        self._list("Charts", [replace(blank, name=name) for name in views])
        self.paper, self.period, self.subject = QComboBox(), QComboBox(), QComboBox()
        self.paper.addItems(list(PAPERS))
        self.paper.setCurrentText(blank.paper or "")
        self.period.addItems(["Everything", "What is on screen"])
        self.subject.setSizeAdjustPolicy(
            QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
        )
        self._form = QFormLayout()
        self._form.addRow("&Paper", self.paper)
        self._form.addRow("P&eriod", self.period)
        self.days = QComboBox()
        self.days.addItems(list(_DAYS))
        self.days.setCurrentText(_USUAL_DAYS)
        self._form.addRow("&Days", self.days)
        self.folded = QCheckBox("Fo&ld nights and weekends")
        self.folded.setChecked(bool(blank.style and blank.style.folded))
        self._form.addRow(self.folded)
        self._form.addRow("&For", self.subject)
        fill(QVBoxLayout(self), [self.things, self._form], gap=10)
        self._form.setSpacing(8)
        self.things.setCurrentRow(self._first_row())
        self._follow_thing()
        self.things.currentRowChanged.connect(self._follow_thing)
        for box in (self.paper, self.period, self.days, self.subject):
            box.activated.connect(self.changed)
        self.folded.clicked.connect(self.changed)

    @property
    def printout(self) -> Printout:
        span = self._span if self.period.currentIndex() else None
        subject = self.subject.currentText() if self.subject.currentIndex() > 0 else None
        paper = PAPERS[self.paper.currentText()]
        style = replace(self._thing.style or Style(), folded=self.folded.isChecked())
        days = _DAYS[self.days.currentText()] if self._is_by_day else None
        return replace(self._thing, style=style, paper=paper, span=span, subject=subject, days=days)

    def offer_subjects(self, subjects: Sequence[str]) -> None:
        """The pages of the chosen listing, once they are known."""
        if not self.subject.count() and subjects[1:]:
            self.subject.addItems([f"All {len(subjects):,}", *subjects])
            self._form.setRowVisible(self.subject, True)

    def offer_folding(self, can_fold: bool) -> None:
        self._form.setRowVisible(self.folded, can_fold)

    @property
    def _thing(self) -> Printout:
        thing = self._printouts[self.things.currentRow()]
        assert thing
        return thing

    @property
    def _is_by_day(self) -> bool:
        thing = self._thing
        is_dated = isinstance(thing.study.plan, ShopPlan) and thing.study.plan.clock.dated
        return is_dated and thing.is_report and thing.name.startswith("Dispatch")

    @property
    def _span(self) -> Span | None:
        return None if self._thing.is_report else self._on_screen.get(self._thing.name)

    def _list(self, heading: str, printouts: Sequence[Printout]) -> None:
        if printouts:
            item, bold = QListWidgetItem(heading, self.things), self.font()
            bold.setBold(True)
            item.setFont(bold)
            item.setFlags(Qt.ItemFlag.NoItemFlags)
            self.things.addItems([f"   {printout.name}" for printout in printouts])
            self._printouts += [None, *printouts]

    def _first_row(self) -> int:
        charts = {h.name: at for at, h in enumerate(self._printouts) if h and not h.is_report}
        return charts.get(next(iter(self._on_screen), ""), 1)

    def _follow_thing(self) -> None:
        self.subject.clear()
        self.offer_folding(False)
        self._form.setRowVisible(self.subject, False)
        self._form.setRowVisible(self.days, self._is_by_day)
        self._form.setRowVisible(self.period, self._span is not None)
        self._form.setRowVisible(self.paper, self._thing.name != CALENDARS)
        self.changed.emit()


def _offers_calendars(desk: Desk) -> bool:
    """Also where this plan has none, so that the planner is told why."""
    return type(desk).calendars is not Desk.calendars
