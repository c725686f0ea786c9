"""One page at a time, as it will be printed."""

from functools import partial

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QImage, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QHBoxLayout, QPushButton, QVBoxLayout, QWidget

from ..plan.background import Background
from ..widgets import theme
from ..widgets.parts import fill, label
from .devices import picture
from .pages import PagedDrawing

_BORDER = 14
_SMOOTHING = 2
"""A page is drawn larger and then shrunk, so that no thin line is lost."""


class _Sheet(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.setMinimumSize(420, 320)
        self.words = ""
        self._page: tuple[PagedDrawing, int] | None = None
        self._image: QImage | None = None
        self.background = Background(self)

    def show_page(self, page: tuple[PagedDrawing, int] | None) -> None:
        self._page = page
        self._show(None)
        self._draw()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._draw()

    def paintEvent(self, event: QPaintEvent) -> None:
        room = self._room
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(theme.current().line))
            if self._image is None:
                flags = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap
                painter.drawText(room, flags, self.words)
            else:
                size = self._image.deviceIndependentSize()
                corner = room.center() - QPointF(size.width(), size.height()) / 2
                painter.drawImage(corner.toPoint(), self._image)

    @property
    def _room(self) -> QRectF:
        return QRectF(self.rect()).adjusted(_BORDER, _BORDER, -_BORDER, -_BORDER)

    def _draw(self) -> None:
        self.background.cancel("page")
        if self._page:
            draw = partial(_shrunk, *self._page, self._room, self.devicePixelRatio())
            self.background.submit("page", draw, self._show, self._fail)

    def _show(self, image: QImage | None) -> None:
        self._image = image
        self.update()

    def _fail(self, error: Exception) -> None:
        raise error


def _shrunk(paged: PagedDrawing, number: int, room: QRectF, density: float) -> QImage:
    size = paged.size.scaled(room.size(), Qt.AspectRatioMode.KeepAspectRatio)
    width = max(1, round(size.width() * density))
    large = picture(paged, number, _SMOOTHING * width / paged.size.width())
    image = large.scaledToWidth(width, Qt.TransformationMode.SmoothTransformation)
    image.setDevicePixelRatio(density)
    return image


class Preview(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.paged: PagedDrawing | None = None
        self.number = 0
        self.sheet, self.place = _Sheet(), label()
        self._back, self._on = QPushButton("Previous"), QPushButton("Next")
        for button, step, key in ((self._back, -1, "PgUp"), (self._on, 1, "PgDown")):
            button.setAutoDefault(False)
            button.setShortcut(key)
            button.clicked.connect(lambda *_, step=step: self._turn_to(self.number + step))
        steps = fill(QHBoxLayout(), [None, self._back, self.place, self._on, None], gap=12)
        fill(QVBoxLayout(self), [self.sheet, steps], gap=8).setStretch(0, 1)

    def present(self, paged: PagedDrawing | None, words: str = "") -> None:
        """The words stand in for the pages if there are none."""
        self.paged, self.sheet.words = paged, words
        self._turn_to(0)

    def _turn_to(self, number: int) -> None:
        self.number, count = number, len(self.paged or ())
        self.sheet.show_page((self.paged, number) if self.paged else None)
        self.place.setText(f"Page {number + 1} of {count}" if count else "")
        self._back.setEnabled(number > 0)
        self._on.setEnabled(number + 1 < count)
