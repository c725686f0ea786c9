"""Bars on rows, with the mouse and the keyboard attached."""

from PySide6.QtWidgets import QWidget

from .canvas import Canvas
from .dragger import Dragger
from .keys import Keys
from .pointer import Pointer
from .rows import RowsView


class InteractiveRows(RowsView):
    keys_type: type[Keys] = Keys

    def __init__(self, canvas: Canvas, strip: QWidget) -> None:
        super().__init__(canvas, strip)
        self._dragger = Dragger(self)
        canvas.viewport().installEventFilter(Pointer(self, self._dragger))
        canvas.installEventFilter(self.keys_type(self, self._dragger))

    def end_drag(self) -> None:
        self._dragger.release()
        self.canvas.preview(None)
