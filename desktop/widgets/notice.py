"""The line at the foot of the window, which says what has just happened."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QFrame, QHBoxLayout, QLabel, QPushButton, QSizePolicy, QWidget

from ganttry.engine import InputError

from . import theme
from .parts import fill, label, literal, set_tone, tip
from .progress import Progress

Offer = tuple[str, Callable[[], object]]
"""A button's text, and what it does."""
_ICONS = {"good": "good", "warning": "warning", "danger": "error"}
_MOST_OFFERS = 3


class Notice(QFrame):
    unforeseen = Signal(object)
    """A complaint about an exception that is no fault of the input."""

    def __init__(self) -> None:
        super().__init__()
        self.setObjectName("notice")
        self.offers: list[Offer] = []
        self._standing: tuple[str, str, Offer | None] = "", "", None
        self._icon = QLabel()
        self.words = label(wrap=True)
        self.words.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self._buttons = [QPushButton() for _ in range(_MOST_OFFERS)]
        for at, button in enumerate(self._buttons):
            button.hide()
            button.clicked.connect(partial(self._press, at))
        self.button = self._buttons[0]
        self.button.setObjectName("primary")
        self.progress = Progress()
        self._row = row = fill(
            QHBoxLayout(self), [self._icon, self.words, self.progress, *self._buttons], gap=8
        )
        row.setContentsMargins(10, 1, 8, 0)
        row.setStretch(1, 1)
        self.setFixedHeight(2 * self.fontMetrics().height() + 6)  # the chart must not jump

    def add_status(self, status: QWidget) -> None:
        """At the far end, where it stays whatever is said."""
        self._row.addWidget(status)

    def keep(self, text: str, tone: str = "", offer: Offer | None = None) -> None:
        """Say something that stays true, and so comes back whenever the line is cleared."""
        self._standing = text, tone, offer
        self.clear()

    def clear(self) -> None:
        self.say(*self._standing)

    def say(
        self, text: str, tone: str = "", offer: Offer | None = None, others: Sequence[Offer] = ()
    ) -> None:
        """`tone` is `good`, `warning`, `danger` or blank. The `others` follow the `offer`."""
        self.words.setText(text)
        self.words.setToolTip(tip(text))
        set_tone(self.words, "" if tone == "good" else tone)
        ink = getattr(theme.current(), tone or "muted")
        self._icon.setPixmap(theme.icon(_ICONS.get(tone, "info"), ink).pixmap(18))
        self._icon.setVisible(bool(text))
        self.offers = list(others)
        self.offer_first([offer] if offer else [])

    def offer_first(self, offers: Sequence[Offer]) -> None:
        """Put these before the offers that go with what is being said."""
        self.offers = [*offers, *self.offers][:_MOST_OFFERS]
        for at, button in enumerate(self._buttons):
            button.setText(literal(self.offers[at][0]) if self.offers[at:] else "")
            button.setVisible(bool(button.text()))

    def complain(self, error: BaseException) -> None:
        if isinstance(error, InputError):
            self.say(str(error), "danger")
        else:
            self.unforeseen.emit(error)

    def take_offer(self, at: int = 0) -> None:
        for _, take in self.offers[at : at + 1]:
            self.clear()
            take()

    def _press(self, at: int, _checked: bool = False) -> None:
        self.take_offer(at)
