"""The first screen: examples, recent files, and the ways to begin."""

from collections.abc import Sequence
from functools import partial
from itertools import groupby
from pathlib import Path

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QAction, QIcon
from PySide6.QtWidgets import (
    QGridLayout,
    QHBoxLayout,
    QLabel,
    QPushButton,
    QScrollArea,
    QSizePolicy,
    QVBoxLayout,
    QWidget,
)

from ganttry.resources import EXAMPLES

from ..widgets import theme
from ..widgets.parts import empty, fill, label

_CARDS_ACROSS = 4


class Card(QPushButton):
    """Without an icon it is a low one, with a single line of detail."""

    def __init__(self, icon: QIcon | None, title: str, detail: str) -> None:
        super().__init__()
        self.setObjectName("card")
        self.setAccessibleName(title)
        self.setToolTip("" if icon else detail)
        pictures = [QLabel(pixmap=icon.pixmap(26))] if icon else []
        lines = [label(title, bold=True)]
        lines.append(label(detail, tone="muted", scale=1 if icon else 0.92, wrap=bool(icon)))
        for line in lines:
            line.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        words = fill(QVBoxLayout(), [None, *lines, None], gap=2)
        row = fill(QHBoxLayout(self), [*pictures, words], gap=12)
        row.setContentsMargins(14, 4, 10, 4)
        row.setStretch(len(pictures), 1)
        self.setFixedHeight(self.fontMetrics().height() * (4 if icon else 2) + (8 if icon else 16))
        self.setCursor(Qt.CursorShape.PointingHandCursor)


class Welcome(QScrollArea):
    chosen = Signal(object)
    """The path of a plan to open."""

    def __init__(self, beginnings: Sequence[tuple[QAction, str]]) -> None:
        super().__init__(widgetResizable=True)
        self.setFrameShape(QScrollArea.Shape.NoFrame)
        name = [label("Ganttry", scale=2.4, bold=True)]
        name.append(label("Solve a schedule in seconds, then drag it into shape.", tone="muted"))
        head = [QLabel(pixmap=theme.logo().pixmap(64)), fill(QVBoxLayout(), name), None]
        starts = [  # Qt 6.8 leaves the dots in
            Card(each.icon(), each.iconText().rstrip("…"), detail) for each, detail in beginnings
        ]
        for card, (each, _) in zip(starts, beginnings, strict=True):
            card.clicked.connect(each.trigger)
        self._recent = QGridLayout()
        self._recent_section = _section("Recent", self._recent)
        sections = [
            _section("Start", _deal(starts, QGridLayout())),
            self._recent_section,
            _section("Examples", self._examples()),
        ]
        head.append(label("Drop a workbook, a CSV file or a folder here to open it.", tone="muted"))
        page = QWidget()
        page.setMaximumWidth(1300)
        fill(QVBoxLayout(page), [fill(QHBoxLayout(), head, gap=16), *sections], 16, 14)
        middle = fill(QHBoxLayout(), [None, page, None])
        middle.setStretch(1, 100)
        ground = QWidget()
        fill(QVBoxLayout(ground), [None, middle, None])
        self.setWidget(ground)

    def show_recent(self, paths: Sequence[Path]) -> None:
        empty(self._recent)
        cards = [self._card("recent", p.name, str(p.parent), p) for p in paths[:_CARDS_ACROSS]]
        _deal(cards, self._recent)
        self._recent_section.setVisible(bool(cards))

    def _examples(self) -> QGridLayout:
        """A column for each group."""
        grid = QGridLayout()
        grid.setHorizontalSpacing(8)
        grid.setVerticalSpacing(4)
        for column, (group, examples) in enumerate(groupby(EXAMPLES, lambda each: each.group)):
            grid.setColumnStretch(column, 1)
            grid.addWidget(label(group, tone="muted"), 0, column)
            for row, example in enumerate(examples, start=1):
                card = Card(None, example.title, example.summary)
                card.clicked.connect(partial(self._choose, example.path))
                grid.addWidget(card, row, column)
        return grid

    def _choose(self, path: Path) -> None:
        self.chosen.emit(path)

    def _card(self, icon: str, title: str, detail: str, path: Path) -> Card:
        card = Card(theme.icon(icon), title, detail)
        card.clicked.connect(partial(self._choose, path))
        return card


def _section(title: str, cards: QGridLayout) -> QWidget:
    section = QWidget()
    fill(QVBoxLayout(section), [label(title, scale=1.15, bold=True), cards], gap=6)
    return section


def _deal(cards: Sequence[QWidget], grid: QGridLayout) -> QGridLayout:
    grid.setSpacing(8)
    for column in range(_CARDS_ACROSS):
        grid.setColumnStretch(column, 1)
    for at, card in enumerate(cards):
        grid.addWidget(card, *divmod(at, _CARDS_ACROSS))
    return grid
