"""The orders that end later or earlier than in the baseline."""

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QFrame, QVBoxLayout, QWidget

from ...plan.what_if import WhatIf
from ...widgets.parts import fill, label
from ...wording.comparison import Move, state, tally
from .ranking import Rank, Ranking


class MovesPanel(QWidget):
    def __init__(self, what_if: WhatIf) -> None:
        super().__init__()
        self._what_if = what_if
        self._ranked: list[Move] | None = None
        self.title, self.words = label(scale=1.15, bold=True, wrap=True), label(wrap=True)
        self.ranking = Ranking(("Name", "Change", "Due date"))
        head = QFrame()
        head.setObjectName("strip")
        fill(QVBoxLayout(head), [self.title, self.words], margin=10, gap=4)
        fill(QVBoxLayout(self), [head, self.ranking]).setStretch(1, 1)
        what_if.changed.connect(self._refresh)

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def _refresh(self) -> None:
        what_if = self._what_if
        if not (self.isVisible() and what_if.active):
            return
        name, baseline = what_if.current, what_if.baseline
        found = what_if.moves
        if found is not self._ranked:
            most = max((abs(move.later) for move in found), default=0) or 1
            self.ranking.show_ranks([_rank(move, most) for move in found])
            self._ranked = found
        self.title.setText(name if name == baseline else f"{name} against {baseline}")
        self.words.setText(self._advice() or f"{tally(found).capitalize()}.")

    def _advice(self) -> str:
        what_if = self._what_if
        if len(what_if.names) == 1:
            return (
                "What would another shift, one more machine or another solver bring? "
                "Make a new scenario, and what gets later or earlier is listed here."
            )
        if what_if.current == what_if.baseline:
            return "This is the baseline. Click another scenario to compare it with this one."
        for name in (what_if.current, what_if.baseline):
            if (study := what_if.studies[name]).schedule is None:
                return f"{name}: {state(study).lower()}."
        return ""


def _rank(move: Move, most: int) -> Rank:
    tone = "danger" if move.later > 0 else "good" if move.later else "muted"
    cells, keys = (move.name, move.change, move.remark), (move.name, -move.later, move.remark)
    facts = [("Ends", move.detail)] if move.detail else []
    return Rank(move.items, cells, keys, abs(move.later) / most, tone, facts)
