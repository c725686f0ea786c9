"""One thread's timetable under annealing, seen from Python."""

from random import Random

from ganttry.engine.kernels import compiled

from ..plan import Course, CoursePlan, Lecture, Room, Timetable
from ..week import Scale, Week
from .arrays import DICE, PENALTY, RECORD, VALID_STEPS, Rules
from .encoding import best_of, rules_of, state_of
from .moves import anneal

NO_RECORD = 1 << 62
_VALID_SHARE = 0.2
"""Clashes get dearer while less than this share of the steps is free of them, else cheaper."""
_ADJUSTMENT = 1.05
_LAXEST, _STRICTEST = 1.0, 10_000.0


class Walker:
    def __init__(
        self, plan: CoursePlan, rules: Rules, timetable: Timetable, penalty: int, dice: Random
    ) -> None:
        self._plan, self._rules, self._dice = plan, rules, dice
        self._anneal = compiled(anneal)
        self._strictness = 10.0
        self.adopt(timetable, penalty)

    def adopt(self, timetable: Timetable, penalty: int) -> None:
        """Go on from a valid timetable, which becomes the record."""
        self._state = state_of(self._plan, self._rules, timetable)
        self._state.tally[[PENALTY, RECORD]] = penalty
        self._state.tally[DICE] = self._dice.getrandbits(62) | 1

    def forget(self) -> None:
        """Let the next valid timetable be the record, however poor it is."""
        self._state.tally[RECORD] = NO_RECORD

    def walk(self, steps: int, temperature: float) -> None:
        self._anneal(self._rules, self._state, steps, temperature, self._strictness)
        is_lax = self._state.tally[VALID_STEPS] < _VALID_SHARE * steps
        adjusted = self._strictness * (_ADJUSTMENT if is_lax else 1 / _ADJUSTMENT)
        self._strictness = min(max(adjusted, _LAXEST), _STRICTEST)

    @property
    def record(self) -> int:
        """The penalty of `best`."""
        return int(self._state.tally[RECORD])

    def best(self) -> Timetable:
        return best_of(self._plan, self._rules, self._state)


def compile_kernels() -> None:
    week = Week(Scale("day", ("0",)), Scale("period", ("0",)))
    plan = CoursePlan(week, {"c": Course("c", (), 1, 1, 1, ("r",))}, {"r": Room("r", 1)}, {})
    Walker(plan, rules_of(plan), (Lecture("c", 0, "r"),), 0, Random(0)).walk(1, 1.0)
