"""What the window asks of any chart widget."""

from collections.abc import Collection, Hashable, Sequence
from dataclasses import dataclass
from typing import Any

from PySide6.QtCore import QPoint, Signal
from PySide6.QtWidgets import QWidget

from ganttry.engine import Desk, Focus, Proposal, Reason
from ganttry.engine.charts import Gantt, Grid


@dataclass(frozen=True)
class Emphasis:
    """What stands out on a chart. `route` and `critical` are in order."""

    selected: Sequence[Hashable] = ()
    linked: Collection[Hashable] = ()
    """What belongs with items that are selected on another chart."""
    related: Collection[Hashable] = ()
    """What keeps its colour, with no outline, while the rest fades."""
    route: Sequence[Hashable] = ()
    critical: Sequence[Hashable] = ()
    changed: Collection[Hashable] = ()
    conflicts: Collection[Hashable] = ()
    waits: Sequence[Reason] = ()
    coloured: bool = True
    """Whether groups have their colours. Without them, only lateness has one."""
    baseline: Gantt | Grid | None = None
    """The same view of another scenario, to be drawn as ghosts where it differs."""


class ChartView(QWidget):
    """Draws one type of chart, and tells what the planner does on it. It changes nothing itself.

    A subclass implements `present`, and as much of the rest as its chart supports.
    """

    picked = Signal(object)
    """The items that the planner selects."""
    menu_asked = Signal(object, QPoint)
    """A `Focus`, and where on the screen."""
    dragged = Signal(object)
    """A `Drag` under way, for which a `preview` is wanted."""
    dropped = Signal(object)
    cancelled = Signal()
    refused = Signal(str)
    """Why something that the planner tries to drag cannot be."""
    confirmed = Signal()
    """Enter, with no drag under way."""
    panned = Signal()
    """Another stretch of time is on show."""
    row_toggled = Signal(str)
    """The row whose batches the planner opens or closes."""
    edited = Signal(object)
    """A `Document`, from a chart that edits the tables."""

    has_time = False
    """Whether its items follow each other in time, so that there can be a critical path."""

    def __init__(self) -> None:
        super().__init__()
        self.desk = Desk()
        self.view = ""
        self.draggable = False

    def present(self, chart: Any, /) -> None:
        """Show a chart, keeping the zoom of the one before."""
        raise NotImplementedError

    def emphasise(self, emphasis: Emphasis) -> None:
        """Make some items stand out."""

    def prepare_preview(self, proposal: Proposal) -> None:
        """Do the slow part of `preview` ahead of it, on another thread."""

    def preview(self, proposal: Proposal | None) -> None:
        """Show what a drag would do, or with None that this is not known yet."""

    def refuse(self, item: Hashable, row: str, state: str = "") -> None:
        """Say why an item cannot be dragged: in the desk's words or else by its `state`."""
        general = f"{item} {state}, so it" if state else str(item)
        why = self.desk.why_not(self.view, item, row, row)
        self.refused.emit(why or f"{general} cannot be dragged.")

    def end_drag(self) -> None:
        """Take the drag and its preview off the chart."""

    def rewind(self) -> None:
        """Forget the zoom, because another plan is coming."""

    def fit(self) -> None:
        """Show all of the chart."""

    def span_in_view(self) -> tuple[float, float] | None:
        """The times, columns or positions on show, if it has any."""
        return None

    def zoom(self, factor: float) -> None:
        """Magnify, or below 1 reduce."""

    def keep_time_with(self, leader: "ChartView") -> None:
        """Show the same times as the chart above or below, if the two are read together."""

    def stand_under(self, upper: "ChartView | None") -> None:
        """Do without a time axis, if that of the chart above serves both."""

    def reveal(self, items: Sequence[Hashable]) -> None:
        """Scroll to the items."""

    def show_whole(self, items: Sequence[Hashable]) -> None:
        """Scroll to the items, and zoom out if they need more room."""
        self.reveal(items)

    def items(self) -> Collection[Hashable]:
        """Everything on the chart that can be selected."""
        return ()

    def focus(self) -> Focus:
        """What a command from the menu bar applies to."""
        return Focus(self.view)
