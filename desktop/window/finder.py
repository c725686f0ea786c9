"""The Find box: orders by name, then customers and parts, then anything else on the chart."""

from collections.abc import Callable, Collection, Hashable, Sequence
from typing import NamedTuple

from PySide6.QtCore import QStringListModel, Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QCompleter, QLineEdit

from ganttry.engine import Study
from ganttry.engine._chart_extras import Facet
from ganttry.engine.words import counted

from ..plan.open_plan import OpenPlan
from ..widgets import theme
from ..widgets.notice import Notice


class Match(NamedTuple):
    name: str
    items: Sequence[Hashable]
    remark: str = ""


class Finder(QLineEdit):
    found = Signal(object)
    """The items to select and show."""
    left = Signal()
    """Esc: the planner is done with it."""

    def __init__(
        self,
        plan: OpenPlan,
        notice: Notice,
        on_chart: Callable[[], Collection[Hashable]],
        facets: Callable[[], Sequence[Facet]],
    ) -> None:
        super().__init__(placeholderText="Find", clearButtonEnabled=True)
        self._plan, self._notice, self._on_chart = plan, notice, on_chart
        self._facets = facets
        self._shown = -1
        self._names = QStringListModel(self)
        completer = QCompleter(self._names, self)
        completer.setCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)
        completer.setFilterMode(Qt.MatchFlag.MatchContains)
        self.setCompleter(completer)
        self.setAccessibleName("Find")
        self.setFixedWidth(9 * self.fontMetrics().height() + 15)
        self.addAction(theme.icon("find"), QLineEdit.ActionPosition.LeadingPosition)
        completer.activated.connect(self._find_first)
        self.textEdited.connect(self._list_names)
        self.textChanged.connect(self._start_over)
        self.returnPressed.connect(self._find_next)
        plan.opened.connect(self.clear)
        plan.changed.connect(self._forget_names)

    def begin(self) -> None:
        self._start_over()
        self.setFocus()
        self.selectAll()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self.clear()
            self.left.emit()
        super().keyPressEvent(event)

    def _orders(self) -> list[Match]:
        return self._plan.prepared.of(self._plan.last_read, _orders)

    def _by_facet(self) -> list[Match]:
        """Each customer, part and the like, with all its items."""
        items: dict[tuple[str, str], list[Hashable]] = {}
        for facet in self._facets():
            for item, value in () if facet.scale else facet.values.items():
                items.setdefault((value, facet.name.lower()), []).append(item)
        return [
            Match(value, found, f" is the {facet} of {counted(len(found), 'operation')}")
            for (value, facet), found in items.items()
        ]

    def _others(self, orders: Sequence[Match]) -> list[Match]:
        """An order of one item stands for that item."""
        alone = {order.items[0] for order in orders if len(order.items) == 1}
        return [Match(str(item), [item]) for item in self._on_chart() if item not in alone]

    def _forget_names(self) -> None:
        self._names.setStringList([])

    def _list_names(self) -> None:
        if not self._names.rowCount():
            found = [*(self._orders() or self._others(())), *self._by_facet()]
            self._names.setStringList(sorted({match.name for match in found}))

    def _start_over(self) -> None:
        self._shown = -1

    def _find_first(self) -> None:
        self._start_over()
        self._find_next()

    def _find_next(self) -> None:
        if not self.text().strip():
            return
        orders = self._orders()
        if matches := _matching(self.text(), [*orders, *self._by_facet(), *self._others(orders)]):
            self._shown = (self._shown + 1) % len(matches)
            name, items, remark = matches[self._shown]
            self.found.emit(items)
            more = f" Match {self._shown + 1} of {len(matches):,}: Enter finds the next."
            self._notice.say(f"{name}{remark}.{more if matches[1:] else ''}")
        else:
            self._notice.say(f'No order, and nothing on this chart, is called "{self.text()}".')


def _orders(study: Study) -> list[Match]:
    return [
        Match(end.name, end.items, f" ends {end.clock.show(end.time)}{', late' * end.late}")
        for end in study.desk.finishes()
    ]


def _matching(text: str, candidates: Sequence[Match]) -> list[Match]:
    """Those with every word in their name. One with just that name comes first."""
    words = text.casefold().split()
    found = (each for each in candidates if all(word in each.name.casefold() for word in words))
    return sorted(found, key=lambda each: each.name.casefold().split() != words)
