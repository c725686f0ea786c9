"""The master problem: the cheapest roster that keeps its own rules and the cuts found so far."""

from collections.abc import Callable, Iterable, Sequence
from math import inf
from time import monotonic
from typing import TypeAlias

import numpy as np

from ganttry.engine.toolkit import Wanted

from .cuts import Cut
from .incumbent import Incumbent
from .rules import add_roster, new_program
from .workload import Floats, Roster

Separator: TypeAlias = Callable[[Roster], Sequence[Cut]]
"""Gives cuts that exclude a roster. For a whole roster, it gives none only if that is enough."""


class Master:
    def __init__(self, best: Incumbent, separate: Separator) -> None:
        self._best, self._separate = best, separate
        self.program = new_program(best.record.run.seed)
        self._columns = add_roster(self.program, best.load)
        self._cuts: dict[tuple[bytes, float], Cut] = {}

    def add(self, cuts: Iterable[Cut]) -> bool:
        """Returns whether any of them is new."""
        new = {key: c for c in cuts if (key := (c.gains.tobytes(), c.least)) not in self._cuts}
        if new:
            self._cuts |= new
            gains = np.array([cut.gains for cut in new.values()])
            rows, columns = np.nonzero(gains)
            least = [cut.least for cut in new.values()]
            self.program.add_rows((rows, columns, gains[rows, columns]), least=least)
        return bool(new)

    def cut_relaxation(self, separate: Separator) -> None:
        """Add cuts for as long as there are any that the linear relaxation breaks."""
        while self._best.is_open():
            relaxed = self.program.relax(seconds=self._best.record.remaining())
            bound, roster = relaxed.bound, relaxed.values
            self._best.raise_bound(bound)
            if roster is None or not self.add(separate(roster)):
                return

    def close(self, wanted: Wanted, patience: float = inf) -> None:
        """Solve it in whole numbers again and again, until its best roster is enough.

        A round ends early if its best roster falls short after `patience` seconds.
        """
        self.program.set_whole(self._columns)
        while wanted():
            self.add(self._round(wanted, monotonic() + patience))

    def _round(self, wanted: Wanted, patient_until: float) -> list[Cut]:
        """Every roster met on the way is either enough or a source of cuts."""
        best, cuts, seen = self._best, list[Cut](), set[bytes]()
        cheapest_short = inf

        def judge(values: Floats) -> None:
            nonlocal cheapest_short
            roster = (values > 0.5).astype(float)
            if roster.tobytes() in seen or not best.is_open():
                return
            seen.add(roster.tobytes())
            if found := self._separate(roster):
                cuts.extend(found)
                cheapest_short = min(cheapest_short, float(best.load.prices @ roster))
            else:
                best.take(roster)

        def is_useful() -> bool:
            return wanted() and (best.price <= cheapest_short or monotonic() < patient_until)

        outcome = self.program.minimise(
            judge,
            is_useful,
            seconds=best.record.remaining(),
            start=best.roster,
            improving_only=False,
        )
        best.raise_bound(outcome.bound)
        return cuts
