"""Repair that keeps the order of the trains, and lets the queue slide.

Each conflict is settled by the order that the trains had, wherever that can be kept. So a train
that is ten minutes late delays no other by more than ten, unless one then meets a closure or a pin.

Another order is taken where that one cannot be kept, or where it is clearly better. To find it,
slides are tried under an ever lower limit on the worst shift, and one that fails is made again
without one of the rules to blame.
"""

from collections.abc import Collection, Iterator, Mapping
from heapq import heappop, heappush
from math import inf
from typing import NamedTuple

from ..pathing.records import NEVER, line_of
from ..plan import RailPlan
from .nearest import distance
from .slide import Slide, Start, Tactic
from .usage import Times


class _Effort(NamedTuple):
    """How many `moves` of a departure the search for another order may make, and the share of a
    slide's cost under which that is `clearly_better`."""

    moves: int
    clearly_better: float


_SLIGHT, _SERIOUS = _Effort(500, 0.5), _Effort(12_000, 0.9)
_PATIENCE, _NEXT_LIMIT = 4000, 0.9
"""The search ends after so many moves without getting under this share of the worst shift."""
_WORST_WEIGHT = 20
"""The largest shift counts as much as this many trains."""
_EARLIER = 1 / 3
"""What running earlier counts, against running later."""
_MOVES_PER_SLIDE = 20
"""What a slide costs before it has moved anything."""
_FIRST_TACTICS = (Tactic(keeps_order=True), Tactic(keeps_order=False))


class Sliding:
    """`wishes` has times for every train. Only those of the `unsound` ones may break a rule."""

    def __init__(
        self, plan: RailPlan, wishes: Mapping[str, Times], unsound: Collection[str]
    ) -> None:
        line, self._names, self._wishes = line_of(plan), list(plan.trains), wishes
        self._legs = dict(
            zip(plan.trains, map(range, line.first_leg, line.first_leg[1:]), strict=True)
        )
        before = [time for name in plan.trains for time in wishes[name]]
        legs = [leg for name in plan.trains if name in unsound for leg in self._legs[name]]
        self._start = Start(line, before, legs)
        self._short = 2 * sum(line.blocking_time) // max(1, len(line.train))
        """A shift of about two sections."""

    def repair(self, held: Mapping[str, Times], *, earlier: bool) -> dict[str, Times] | None:
        """New times for the other trains that need them; None if no way was found."""
        fixed = {
            leg: time
            for name, times in held.items()
            for leg, time in zip(self._legs[name], times, strict=True)
        }
        slides = [Slide(self._start, fixed, Tactic())]
        if earlier and any(time < self._start.before[leg] for leg, time in fixed.items()):
            slides.append(Slide(self._start, fixed, Tactic(direction=-1)))
        best = min(slides, key=_cost_of)
        effort = self._effort(best.worst if best.is_whole else NEVER, held)
        other = min(self._ever_shorter(fixed, slides[0], effort.moves), key=_cost_of, default=best)
        best = other if _cost_of(other) < effort.clearly_better * _cost_of(best) else best
        if not best.is_whole:
            return None
        names = (self._names[train] for train in sorted(best.shifts))
        return {name: tuple(best.times[leg] for leg in self._legs[name]) for name in names}

    def is_clearly_better(
        self, other: Mapping[str, Times], slid: Mapping[str, Times], held: Mapping[str, Times]
    ) -> bool:
        """Whether another repair is, than a slide. It never is if it moves a train further."""
        others, own = (
            [self._harm(n, new[n]) for n in new if n not in held] for new in (other, slid)
        )
        share = self._effort(max(own), held).clearly_better
        return max(others, default=0) <= max(own) and _cost(others) < share * _cost(own)

    def _effort(self, worst: float, held: Mapping[str, Times]) -> _Effort:
        """A slide is slight if it is short, and moves no train further than those held."""
        dragged = max((distance(times, self._wishes[n]) for n, times in held.items()), default=0)
        return _SLIGHT if worst <= min(self._short, dragged) else _SERIOUS

    def _harm(self, name: str, times: Times) -> float:
        shifts = [time - wish for time, wish in zip(times, self._wishes[name], strict=True)]
        return max(*shifts, -_EARLIER * min(shifts))

    def _ever_shorter(
        self, fixed: Mapping[int, int], last: Slide, most_moves: int
    ) -> Iterator[Slide]:
        """Whole slides, each with a smaller worst shift than the last."""
        moves = 0
        if last.is_whole and last.moves > most_moves:
            return
        while (most := int(_NEXT_LIMIT * last.worst) - 1 if last.is_whole else NEVER) >= 0:
            limit = min(most_moves, moves + _PATIENCE) if last.is_whole else most_moves
            for slide in self._attempts(fixed, most, last.tactic):
                moves += _MOVES_PER_SLIDE + slide.moves
                if slide.is_whole or moves > limit:
                    break
            if not slide.is_whole:
                return
            yield (last := slide)
            if moves > most_moves:
                return

    def _attempts(self, fixed: Mapping[int, int], most: int, first: Tactic) -> Iterator[Slide]:
        """Variations of the slides that got furthest come first, and the smaller ones of those."""
        seen = dict.fromkeys((first, *_FIRST_TACTICS))
        heap = [(-NEVER, number, tactic) for number, tactic in enumerate(seen)]
        while heap:
            tactic = heappop(heap)[-1]
            yield (slide := Slide(self._start, fixed, tactic, most))
            for rank, order in enumerate(slide.to_blame):
                if (varied := tactic._replace(avoided=tactic.avoided | {order})) not in seen:
                    seen[varied] = None
                    doubt = (rank + len(varied.avoided)) * self._short
                    heappush(heap, (doubt - slide.reached, len(seen), varied))


def _cost(shifts: Collection[float]) -> float:
    return sum(shifts) + _WORST_WEIGHT * max(shifts, default=0)


def _cost_of(slide: Slide) -> float:
    weight = 1 if slide.tactic.direction > 0 else _EARLIER
    return weight * _cost(slide.shifts.values()) if slide.is_whole else inf
