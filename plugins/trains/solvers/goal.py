"""The objective in whole numbers, so that comparisons and proofs are exact."""

from collections import Counter
from collections.abc import Sequence
from itertools import compress
from math import lcm
from typing import NamedTuple

from ganttry.engine.toolkit import EXACT_UP_TO

from ..pathing.records import Line
from ..plan import RailPlan

_MOST_PAIRS = 200_000


class Term(NamedTuple):
    """What a tick costs, of makespan and of each train's lateness. All is `scale` times too big."""

    makespan: int
    lateness: tuple[int, ...]
    scale: int


def horizon(line: Line) -> int:
    """No train that waits only with a reason leaves later."""
    last_rule = max([0, *line.earliest, *line.opens])
    return int(last_rule + sum(line.blocking_time) + sum(line.dwell) + len(line.train))


def is_too_dense(line: Line) -> bool:
    """For a CP-SAT model of the whole plan, which orders each pair of trains at block signals."""
    trains = Counter(compress(line.place[1::2], line.signal_headway)).values()
    return sum(count * (count - 1) // 2 for count in trains) > _MOST_PAIRS


class Goal:
    def __init__(self, plan: RailPlan) -> None:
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

    def is_countable(self, horizon: int) -> bool:
        """Whether every term stays within the whole numbers that CP-SAT's bounds can express."""
        heaviest = max(term.makespan + sum(term.lateness) for term in self.terms)
        overdue = -min([0, *filter(None, self.due)])
        return heaviest * (2 * horizon + overdue) < EXACT_UP_TO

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
