"""One attempt to beat the best schedule with a time-indexed model: what all the methods share.

As section 5 of de Souza and Wolsey advises, a model holds only schedules shorter than the best, and
relaxed solutions are rounded by list scheduling.
"""

from math import inf
from typing import Protocol

from ganttry.engine.toolkit import Wanted, for_seconds
from ganttry.engine.toolkit.highs import Outcome

from ..best import Best
from ..indexed import Indexed, Values
from ..listing import Lister
from ..project import Placement, Project
from .covers import Covers

_SHARES = (0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9)
_CUT_ROUNDS = 10
_CUT_SHARE = 0.2
"""Of the time left, what cutting may take."""


class Formulation(Protocol):
    def __call__(self, project: Project, horizon: int, *, least: int, seed: int) -> Indexed: ...


class Attempt:
    def __init__(self, best: Best, formulation: Formulation) -> None:
        self._best, self._lister = best, Lister(best.project)
        self._is_priced = False
        self.model = formulation(
            best.project, best.makespan - 1, least=best.bound, seed=best.run.seed
        )

    def is_current(self) -> bool:
        """Whether there is time left, and the schedule to beat is still the best."""
        return self._best.is_open() and self._best.makespan > self.model.horizon

    def price_starts(self) -> None:
        """Add the activities' starts to the objective, which then no longer bounds the makespan."""
        self._is_priced = True
        for lane in self.model.lanes.values():
            self.model.program.set_costs(*zip(*lane.start(), strict=True))

    def relax(self) -> Values | None:
        """From cold, the interior-point method is several times quicker here than the simplex."""
        self.model.program.configure(solver="ipm")
        values = self._relax(self.is_current)
        self.model.program.configure(solver="choose")
        return values

    def cut(self, values: Values | None) -> None:
        """Add rounds of cover cuts, beginning with those that this relaxed solution breaks."""
        covers = Covers(self.model)
        wanted = for_seconds(_CUT_SHARE * self._best.remaining(), self.is_current)
        for _ in range(_CUT_ROUNDS):
            if values is None or not covers.cut_off(values, wanted):
                return
            values = self._relax(wanted)

    def branch(self) -> None:
        """Until there is a better schedule, or proof that there is none."""
        if self.is_current():
            program, seconds = self.model.program, self._best.remaining()
            self.learn(program.minimise(self.offer_whole, self.is_current, seconds=seconds))

    def learn(self, outcome: Outcome) -> None:
        """Take the bound from a solve in which nothing was fixed."""
        if outcome.bound == inf or not self._is_priced:
            self._best.raise_bound(min(outcome.bound, self.model.horizon + 1))

    def offer_whole(self, values: Values) -> None:
        """Packed, and as it stands: with profiles, packing can make a schedule longer."""
        starts = self.model.starts(values)
        self._best.offer(self._lister.place(starts))
        self._best.offer(Placement(starts, [0] * len(starts), [()] * len(starts)))

    def offer_rounded(self, values: Values) -> None:
        """List the activities by the time when some share of each has started."""
        for share in _SHARES:
            if self._best.is_open():
                self._best.offer(self._lister.place(self.model.starts(values, share)))

    def _relax(self, wanted: Wanted) -> Values | None:
        outcome = self.model.program.relax(wanted, seconds=self._best.remaining())
        self.learn(outcome)
        if outcome.values is not None:
            self.offer_rounded(outcome.values)
        return outcome.values
