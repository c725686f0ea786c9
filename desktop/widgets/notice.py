"""The line at the foot of the window, which says what has just happened."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QApplication, QFrame, QHBoxLayout, QLabel, QPushButton, QSizePolicy

from ganttry.engine import InputError

from . import theme
from .parts import fill, label, literal, set_tone, tip

Offer = tuple[str, Callable[[], object]]
"""A button's text, and what it does."""
_ICONS = {"good": "good", "danger": "error"}


class Notice(QFrame):
    unforeseen = Signal(object)
    """A complaint about an exception that is no fault of the input."""

    def __init__(self) -> None:
        super().__init__()
        self.setObjectName("notice")
        self._take_offer: Callable[[], object] | None = None
        self._standing: tuple[str, str, Offer | None] = "", "", None
        self._icon = QLabel()
        self.words = label(wrap=True)
        self.words.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self.button = QPushButton()
        self.button.setObjectName("primary")
        self.button.setVisible(False)
        self.button.clicked.connect(self.take_offer)
        row = fill(QHBoxLayout(self), [self._icon, self.words, self.button], gap=8)
        row.setContentsMargins(10, 1, 8, 0)
        row.setStretch(1, 1)
        self.setFixedHeight(2 * self.fontMetrics().height() + 6)  # the chart must not jump

    def keep(self, text: str, tone: str = "", offer: Offer | None = None) -> None:
        """Say something that stays true, and so comes back whenever the line is cleared."""
        self._standing = text, tone, offer
        self.clear()

    def clear(self) -> None:
        self.say(*self._standing)

    def say(self, text: str, tone: str = "", offer: Offer | None = None) -> None:
        """`tone` is `good`, `danger` or blank."""
        self.words.setText(text)
        self.words.setToolTip(tip(text))
        set_tone(self.words, "danger" if tone == "danger" else "")
        ink = getattr(theme.current(), tone or "muted")
        self._icon.setPixmap(theme.icon(_ICONS.get(tone, "info"), ink).pixmap(18))
        self._icon.setVisible(bool(text))
        title, self._take_offer = offer or ("", None)
        self.button.setText(literal(title))
        self.button.setVisible(offer is not None)

    def complain(self, error: BaseException) -> None:
        if isinstance(error, InputError):
            self.say(str(error), "danger")
        else:
            self.unforeseen.emit(error)

    @contextmanager
    def busy(self, text: str) -> Iterator[None]:
        """Show at once what the window is doing, while it does not answer."""
        QApplication.setOverrideCursor(Qt.CursorShape.WaitCursor)
        self.say(text)
        if layout := self.layout():
            layout.activate()
        self.repaint()
        try:
            yield
        finally:
            QApplication.restoreOverrideCursor()
            if self.words.text() == text:
                self.clear()

    def take_offer(self) -> None:
        if take := self._take_offer:
            self.clear()
            take()
