"""The order in which the methods work, and the time that each gets."""

from collections.abc import Iterator
from functools import cached_property
from typing import TYPE_CHECKING

from ganttry.engine.toolkit import Wanted, for_seconds, while_compiling

from ..single_track import constructed
from .construction import first_in
from .incumbent import Incumbent
from .search import warm_up

if TYPE_CHECKING:
    from .exact import Exact

_SMALL_LEGS = 150
"""Up to here CP-SAT often has a proof within seconds."""
_MOST_LEGS_FOR_BOUNDS = 1500
_FIRST_PROOF_SECONDS = 1.0
_COOLING_SECONDS_PER_LEG = 0.002
_SHORTEST_COOLING_SECONDS = 0.2
_SIDE_SHARE = 0.05


def begin(best: Incumbent) -> None:
    """A first timetable, in plain Python."""
    if timetable := first_in(best.plan, best.is_open):
        best.take_timetable(timetable, is_tight=True)
    if best.run.start is not None:
        best.take_timetable(best.run.start)
    if best.score is None:
        from .pins import settle_pins

        settle_pins(best)


class Strategy:
    """The ways to improve on a first timetable."""

    def __init__(self, best: Incumbent) -> None:
        self._best, self._threads = best, best.run.threads
        self._legs = len(best.line.train)

    def search(self) -> None:
        while_compiling(self._best.run, warm_up, lambda _: None, self._best.is_open)
        for _ in self._coolings(share=1):
            pass

    def prove(self, wanted: Wanted) -> None:
        if wanted():
            self._exact.solve_whole(self._threads, wanted)

    def search_and_prove(self) -> None:
        best, is_small = self._best, self._legs <= _SMALL_LEGS
        if "makespan" in best.plan.objective.measures and (timetable := constructed(best.plan)):
            best.take_timetable(timetable)
        if is_small:
            self.prove(for_seconds(min(_FIRST_PROOF_SECONDS, best.run.remaining / 3), best.is_open))
        stand_in = self.prove if is_small else self._solve_groups
        while_compiling(best.run, warm_up, stand_in, best.is_open)
        proof_share = 1 if is_small else _SIDE_SHARE * (self._legs <= _MOST_LEGS_FOR_BOUNDS)
        for seconds in self._coolings(share=1 / (1 + _SIDE_SHARE + proof_share)):
            self._solve_groups(for_seconds(_SIDE_SHARE * seconds, best.is_open))
            if proof_share:
                self.prove(for_seconds(proof_share * seconds, best.is_open))

    def _solve_groups(self, wanted: Wanted) -> None:
        if wanted():
            self._exact.solve_groups(wanted)

    def _coolings(self, share: float) -> Iterator[float]:
        """Cool for ever longer, and for this share of the time. Each yields how long it took."""
        best = self._best
        if not best.is_open():
            return
        from .search.cooling import Cooling

        cooling = Cooling(best)
        seconds = max(_SHORTEST_COOLING_SECONDS, _COOLING_SECONDS_PER_LEG * self._legs)
        while best.is_open():
            if (left := share * best.run.remaining) < 3 * seconds:
                seconds = max(left, _SHORTEST_COOLING_SECONDS)
            yield cooling.cool(seconds)
            seconds *= 3

    @cached_property
    def _exact(self) -> "Exact":
        from .exact import Exact

        return Exact(self._best)
