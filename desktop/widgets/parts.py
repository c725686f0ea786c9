"""Small building blocks. Those that show text never read it as markup."""

from collections.abc import Callable, Iterable, Sequence
from html import escape
from typing import TypeVar

from PySide6.QtCore import QModelIndex, QObject, QPersistentModelIndex, Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import (
    QBoxLayout,
    QLabel,
    QLayout,
    QScrollBar,
    QWidget,
)

from . import theme

Index = QModelIndex | QPersistentModelIndex
LayoutT = TypeVar("LayoutT", bound=QBoxLayout)


def label(
    text: str = "", *, tone: str = "", scale: float = 1, bold: bool = False, wrap: bool = False
) -> QLabel:
    made = QLabel(text, textFormat=Qt.TextFormat.PlainText, wordWrap=wrap)
    made.setProperty("tone", tone)
    font = made.font()
    font.setPointSizeF(font.pointSizeF() * scale)
    font.setWeight(font.Weight.DemiBold if bold else font.Weight.Normal)
    made.setFont(font)
    return made


def set_tone(widget: QLabel, tone: str) -> None:
    """Colour a label `muted`, `good`, `warning` or `danger`, or with "" as usual."""
    if widget.property("tone") != tone:
        widget.setProperty("tone", tone)
        widget.style().polish(widget)


def tip(text: str, facts: Sequence[tuple[str, str]] = ()) -> str:
    """A tooltip that shows the text as it is. With facts, the text is their heading."""
    lines = escape(text).replace("\n", "<br>")
    if not facts:
        return f"<qt>{lines}</qt>" if text else ""
    muted = theme.current().muted
    rows = "".join(
        f'<tr><td style="color:{muted}; white-space:pre">{escape(name)}  </td>'
        f'<td style="white-space:{"normal" if value[60:] else "pre"}">{escape(value)}</td></tr>'
        for name, value in facts
    )
    return f"<qt><b>{lines}</b><table>{rows}</table></qt>"


def literal(text: str) -> str:
    """Text for a menu, a tab or a button, where `&` would mark a shortcut."""
    return text.replace("&", "&&")


def action(
    parent: QObject,
    text: str,
    slot: Callable[[], object],
    icon: str = "",
    keys: str | QKeySequence.StandardKey = "",
    *,
    checked: bool | None = None,
) -> QAction:
    made = QAction(text, parent, checkable=checked is not None, checked=bool(checked))
    made.triggered.connect(lambda: slot())
    if icon:
        made.setIcon(theme.icon(icon))
        made.setIconVisibleInMenu(checked is None)
    if keys:
        made.setShortcuts([QKeySequence(keys)] if isinstance(keys, str) else keys)
        shown = made.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
        made.setToolTip(f"{made.iconText()} ({shown})")
    return made


def size_scroll_bar(bar: QScrollBar, maximum: int, page: int) -> None:
    bar.setRange(0, maximum)
    bar.setPageStep(page)
    bar.setSingleStep(max(1, page // 12))


def fill(
    layout: LayoutT, parts: Iterable[QWidget | QLayout | None], margin: int = 0, gap: int = 0
) -> LayoutT:
    """None is a stretch."""
    layout.setContentsMargins(margin, margin, margin, margin)
    layout.setSpacing(gap)
    for part in parts:
        if part is None:
            layout.addStretch(1)
        elif isinstance(part, QLayout):
            layout.addLayout(part)
        else:
            layout.addWidget(part)
    return layout


def empty(layout: QLayout) -> None:
    """Remove a layout's widgets."""
    while layout.count():
        if (item := layout.takeAt(0)) and (widget := item.widget()):
            widget.hide()
            widget.deleteLater()
