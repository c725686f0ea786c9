"""The objective in whole numbers, so that comparisons and proofs are exact."""

from collections.abc import Sequence
from fractions import Fraction
from math import lcm
from typing import NamedTuple

from ..plan import RailPlan


class Term(NamedTuple):
    """What a tick costs, of makespan and of each train's lateness. All is `scale` times too big."""

    makespan: int
    lateness: tuple[int, ...]
    scale: int


class Goal:
    def __init__(self, plan: RailPlan) -> None:
        self._plan = plan
        self.due = [train.due for train in plan.trains.values()]
        self.terms = []
        for term in plan.objective.terms:
            weights = [term.get("makespan", 0)] + [
                0 if train.due is None else term.get("tardiness", 0) * train.weight
                for train in plan.trains.values()
            ]
            scale = lcm(*(weight.denominator for weight in weights))
            makespan, *lateness = (int(weight * scale) for weight in weights)
            self.terms.append(Term(makespan, tuple(lateness), scale))

    def score(self, arrivals: Sequence[int], least_makespan: int = 0) -> tuple[int, ...]:
        late = [
            0 if due is None else max(0, arrival - due)
            for arrival, due in zip(arrivals, self.due, strict=True)
        ]
        return tuple(
            term.makespan * max([least_makespan, *arrivals])
            + sum(weight * ticks for weight, ticks in zip(term.lateness, late, strict=True))
            for term in self.terms
        )

    def shown(self, first_term: int) -> float:
        """In the unit of the plan's measures."""
        return float(self._plan.measure(Fraction(first_term, self.terms[0].scale)))
