"""The plot as a widget, with the mouse and the keyboard attached."""

from .gestures import Gestures
from .panels import PanelsView


class PlotView(PanelsView):
    def __init__(self) -> None:
        super().__init__()
        self._gestures = Gestures(self)

    def end_drag(self) -> None:
        self._gestures.release()
        super().end_drag()
