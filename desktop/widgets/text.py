"""Text for charts, which paint thousands of short labels in a frame."""

from collections.abc import Callable
from functools import lru_cache, wraps
from threading import local
from typing import Any, TypeVar, cast

from PySide6.QtCore import Qt
from PySide6.QtGui import QFont, QFontMetricsF, QStaticText

F = TypeVar("F", bound=Callable[..., Any])


def cached_per_thread(most: int) -> Callable[[F], F]:
    """Text that Qt has laid out belongs to its thread, and pages are painted on others."""

    def decorate(function: F) -> F:
        own = local()

        @wraps(function)
        def cached(*arguments: object) -> object:
            if not hasattr(own, "function"):
                own.function = lru_cache(most)(function)
            return own.function(*arguments)

        return cast(F, cached)

    return decorate


def scaled(font: QFont, scale: float) -> QFont:
    made = QFont(font)
    if font.pixelSize() > 0:
        made.setPixelSize(round(font.pixelSize() * scale))
    else:
        made.setPointSizeF(font.pointSizeF() * scale)
    return made


@cached_per_thread(50_000)
def lettered(words: str, font_name: str) -> tuple[QStaticText, float]:
    """Plain text laid out once and for all, and its width."""
    text = QStaticText(words)
    text.setTextFormat(Qt.TextFormat.PlainText)
    return text, _metrics(font_name).horizontalAdvance(words)


@cached_per_thread(20_000)
def fitted(words: str, font_name: str, room: int) -> tuple[QStaticText, float]:
    """The same, cut short to some pixels: to its first letter if little more would be left."""
    shown = _metrics(font_name).elidedText(words, Qt.TextElideMode.ElideRight, room)
    return lettered(shown if shown == words or len(shown) > 3 else words[:1], font_name)


@cached_per_thread(16)
def _metrics(font_name: str) -> QFontMetricsF:
    font = QFont()
    font.fromString(font_name)
    return QFontMetricsF(font)
