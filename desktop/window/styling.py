"""The controls for how Gantt charts look: what colours them, the filter, and folded time."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QActionGroup
from PySide6.QtWidgets import QMenu, QWidget

from ganttry.engine._chart_extras import Facet, extras
from ganttry.engine.charts import Gantt

from ..charts.gantt.style import Style
from ..dialogs.filter import FilterDialog
from ..plan.open_plan import OpenPlan
from ..system.preferences import Preferences
from ..widgets import theme
from ..widgets.parts import action, literal, tip

_USUAL, _LATENESS = "Order or group", "Lateness"


class Styling(QObject):
    """Colours and folding are remembered. A filter ends with its plan."""

    changed = Signal()

    def __init__(self, plan: OpenPlan, preferences: Preferences, page: QWidget) -> None:
        super().__init__(page)
        self._plan, self._preferences, self._page = plan, preferences, page
        self._facets: Sequence[Facet] = ()
        self.style = Style(preferences.get("colour_by", ""), folded=preferences.get("fold", False))
        self.fold = action(
            self, "Fold nights and weekends", self._fold, "fold", "F4", checked=False
        )
        self.fold.setIconText("Fold")
        self.filter = action(self, "Filter…", self._ask, "filter", "Ctrl+L", checked=False)
        self.colours = QMenu("Colour by", page)
        self.colours.setIcon(theme.icon("colour"))
        self.colours.menuAction().setIconText("Colour")
        self.colours.aboutToShow.connect(self._list_colours)
        self._show()

    @property
    def is_coloured(self) -> bool:
        """Whether anything but lateness has a colour."""
        return self.style.colour_by != _LATENESS

    def rewind(self) -> None:
        self.style = Style(self.style.colour_by, folded=self.style.folded)
        self._show()

    def offer_for(self, charts: Sequence[Gantt]) -> None:
        self._facets = next((extras(chart).facets for chart in charts if extras(chart).facets), ())
        self.filter.setVisible(bool(self._facets))
        self.fold.setVisible(any(extras(chart).closed for chart in charts))

    def colour_by(self, name: str) -> None:
        self.choose(replace(self.style, colour_by=name))

    def open_or_close(self, row: str) -> None:
        self.choose(replace(self.style, opened=self.style.opened ^ {row}))

    def choose(self, style: Style) -> None:
        before, self.style = self.style, style
        if not self._plan.get_ready():
            self.style = before
        self._preferences.set("colour_by", self.style.colour_by)
        self._preferences.set("fold", self.style.folded)
        self._show()
        self.changed.emit()

    def _fold(self) -> None:
        self.choose(replace(self.style, folded=self.fold.isChecked()))

    def _ask(self) -> None:
        dialog = FilterDialog(self._page, self._facets, self.style)
        self.choose(dialog.chosen() if dialog.exec() else self.style)
        dialog.deleteLater()

    def _show(self) -> None:
        style = self.style
        self.fold.setChecked(style.folded)
        self.filter.setChecked(bool(style.filter_by))
        words = f"Only {style.filter_in_words}" if style.filter_by else "Filter"
        self.filter.setIconText(style.filter_by or "Filter")
        self.filter.setToolTip(tip(f"{words} (Ctrl+L)"))

    def _list_colours(self) -> None:
        self.colours.clear()
        group, names = QActionGroup(self.colours), ["", *(f.name for f in self._facets), _LATENESS]
        chosen = self.style.colour_by if self.style.colour_by in names else ""
        for name in names:
            choose, title = partial(self.colour_by, name), literal(name or _USUAL)
            entry = action(self.colours, title, choose, checked=name == chosen)
            self.colours.addAction(group.addAction(entry))
