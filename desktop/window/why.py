"""The Why panel: the facts about the selection, what it waited for, and what would help."""

from collections.abc import Hashable, Iterator, Sequence
from functools import partial

from PySide6.QtCore import QEvent, QRectF, Qt, QTimer, Signal
from PySide6.QtGui import (
    QColor,
    QHelpEvent,
    QHideEvent,
    QIcon,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QPixmap,
    QShowEvent,
)
from PySide6.QtWidgets import QFormLayout, QFrame, QToolTip, QVBoxLayout, QWidget

from ganttry.engine import Explanation, Study
from ganttry.engine._desk import Portion, Remedy, remedies_for
from ganttry.engine.words import counted

from ..plan.open_plan import OpenPlan
from ..plan.prepared import Need, second_desk
from ..widgets import theme
from ..widgets.entries import Entry, EntryList
from ..widgets.parts import empty, fill, label, tip

_PAUSE_BEFORE_REMEDIES_MS = 1200
"""Trying them takes seconds of a core, so it waits until the planner stops to read."""
_COLOURS = {
    "work": "#4477aa",
    "setup": "#99ccee",
    "changeover": "#99ccee",
    "machine": "#ee8866",
    "skill": "#eecc66",
    "pool": "#aaaa33",
    "material": "#aaaa33",
    "absence": "#bb4455",
    "outside": "#44bb99",
    "wait": "#44bb99",
    "other order": "#b08fd8",
    "pin": "#b08fd8",
    "frozen": "#b08fd8",
    "rule": "#b08fd8",
    "idle": "#f4b6c9",
}


class CauseBar(QWidget):
    """An order's whole time as one bar, with a part for each cause."""

    chosen = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self.setFixedHeight(self.fontMetrics().height() + 2)
        self.setAccessibleName("Causes")
        self.portions: Sequence[Portion] = ()

    def show_portions(self, portions: Sequence[Portion]) -> None:
        self.portions = portions
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            for portion, box in self._parts():
                painter.fillRect(box.adjusted(0, 0, -(box.width() > 2), 0), _colour(portion))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if portion := self._at(event.position().x()):
            self.chosen.emit(portion)

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and (portion := self._at(event.x())):
            QToolTip.showText(event.globalPos(), tip(portion.text), self)
            return True
        return super().event(event)

    def _at(self, x: float) -> Portion | None:
        return next((portion for portion, box in self._parts() if x <= box.right()), None)

    def _parts(self) -> Iterator[tuple[Portion, QRectF]]:
        times = [sum(end - start for start, end in each.spans) for each in self.portions]
        left = 0.0
        for portion, time in zip(self.portions, times, strict=True):
            width = self.width() * time / sum(times)
            yield portion, QRectF(left, 0, width, self.height())
            left += width


class WhyPanel(QWidget):
    explained = Signal(object)
    """The `Reason`s to draw on the chart."""
    reason_chosen = Signal(object)
    reason_opened = Signal(object)
    remedy_chosen = Signal(object)
    """A `Remedy`, for a new scenario."""

    def __init__(self, plan: OpenPlan) -> None:
        super().__init__()
        self._plan = plan
        self.title = label(scale=1.15, bold=True, wrap=True)
        self.facts = QFormLayout(horizontalSpacing=12, verticalSpacing=3)
        self.verdict, self.bar = label(bold=True, wrap=True), CauseBar()
        self.reasons = EntryList()
        self.remedies = EntryList()
        self.remedies.setStyleSheet("QListWidget { border-top: 1px solid palette(mid); }")
        self.remedies.hide()
        self._pause = QTimer(self, singleShot=True, interval=_PAUSE_BEFORE_REMEDIES_MS)
        self._pause.timeout.connect(self.try_remedies)
        head = QFrame()
        head.setObjectName("strip")
        fill(QVBoxLayout(head), [self.title, self.facts, self.verdict, self.bar], margin=10, gap=6)
        fill(QVBoxLayout(self), [head, self.reasons, self.remedies]).setStretch(1, 1)
        self.reasons.chosen.connect(self.reason_chosen)
        self.reasons.opened.connect(self.reason_opened)
        self.remedies.chosen.connect(self.remedy_chosen)
        self.bar.chosen.connect(self.reason_chosen)
        plan.needs.append(self._need)
        plan.changed.connect(self._refresh)
        plan.selected.connect(self._refresh)
        plan.status_changed.connect(self._resume)
        self._paused = False
        self._show_bar(None)

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def hideEvent(self, event: QHideEvent) -> None:
        self.stop_trying()
        self.explained.emit(())

    def try_remedies(self) -> None:
        self.stop_trying()
        study, item = self._plan.last_read, next(reversed(self._plan.selection), None)
        work = partial(self._plan.prepared.of, study, _remedies, item)
        self._plan.background.submit("remedies", work, self._show_remedies, can_wait=True)

    def stop_trying(self) -> None:
        self._pause.stop()
        self._plan.background.cancel("remedies")

    def _need(self) -> Need:
        """The first description from a study may have to index its schedule."""
        items = self._plan.selection[-1:]
        return lambda study: [study.desk.describe(item) for item in items]

    def _resume(self) -> None:
        if self._paused != self._plan.locked:
            self._refresh()

    def _refresh(self) -> None:
        study, selection = self._plan.last_read, self._plan.selection
        item = selection[-1] if selection else None
        more = f" and {counted(len(selection) - 1, 'other')}" if selection[1:] else ""
        self.title.setText(f"{item}{more}" if selection else "The whole schedule")
        empty(self.facts)
        for name, value in study.desk.describe(item) if selection else ():
            shown = label(value, wrap=True)
            shown.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
            self.facts.addRow(label(name, tone="muted"), shown)
        self.explained.emit(())
        self.stop_trying()
        self.remedies.hide()
        self._show_bar(None)
        self._paused = self._plan.locked
        if study.schedule is None or self._paused:
            self.reasons.show_entries((), "Reasons appear here once the plan is solved.")
        elif self.isVisible():
            self.reasons.clear()
            QTimer.singleShot(0, self, self._ask)  # once the other views are up to date

    def _ask(self) -> None:
        study, selection = self._plan.last_read, self._plan.selection
        desk = self._plan.prepared.of(study, second_desk)
        explain = partial(desk.explain, selection[-1] if selection else None)
        done = partial(self._show_reasons, study, selection)
        self._plan.background.cancel("explanation")
        self._plan.background.submit(
            "explanation", explain, done, lane=desk, can_wait=not selection
        )

    def _show_reasons(
        self, study: Study, selection: tuple[Hashable, ...], explanations: Sequence[Explanation]
    ) -> None:
        if study is self._plan.last_read and selection == self._plan.selection:
            in_order = sorted(explanations, key=lambda each: not _portions(each))
            hint = "" if selection else "Select something on the chart to see more about it."
            self.reasons.show_entries((line for each in in_order for line in _entries(each)), hint)
            self._show_bar(next(filter(_portions, explanations), None))
            if self.isVisible() and not self._plan.locked:
                self._pause.start()
            if selection and self.isVisible():
                reasons = (reason for each in explanations for reason in each.reasons)
                self.explained.emit([r for r in reasons if r.causes or not isinstance(r, Portion)])

    def _show_bar(self, explanation: Explanation | None) -> None:
        self.verdict.setText(explanation.title if explanation else "")
        self.bar.show_portions(_portions(explanation) if explanation else ())
        for part in (self.verdict, self.bar):
            part.setVisible(bool(explanation))

    def _show_remedies(self, remedies: Sequence[Remedy]) -> None:
        """At the foot, so that no reason moves under the pointer when they arrive."""
        if remedies:
            icon, view = theme.icon("what-if", theme.current().accent), self.remedies
            entries = (Entry(f"{each.scenario}. {each.summary}", each, icon) for each in remedies)
            view.show_entries([Entry("Click a remedy for a scenario", heading=True), *entries])
            view.resize(self.width(), self.height())
            view.show()
            wanted = sum(map(view.sizeHintForRow, range(view.count()))) + 4
            view.setFixedHeight(min(wanted, self.height() // 4))


def _remedies(study: Study, item: Hashable | None) -> Sequence[Remedy]:
    """With a desk to itself, so that no command waits for it."""
    return remedies_for(second_desk(study), item)


def _portions(explanation: Explanation) -> list[Portion]:
    return [reason for reason in explanation.reasons if isinstance(reason, Portion)]


def _entries(explanation: Explanation) -> Iterator[Entry]:
    """The title of one with portions stands over the bar."""
    if not _portions(explanation):
        yield Entry(explanation.title, heading=True)
    for reason in explanation.reasons:
        subject = reason if reason.item is not None or reason.causes else None
        yield Entry(reason.text, subject, _swatch(reason) if isinstance(reason, Portion) else None)


def _colour(portion: Portion) -> QColor:
    return QColor(_COLOURS.get(portion.sort, theme.current().neutral))


def _swatch(portion: Portion) -> QIcon:
    pixmap = QPixmap(12, 12)
    pixmap.fill(_colour(portion))
    return QIcon(pixmap)
