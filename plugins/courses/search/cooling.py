"""Simulated annealing by the clock, over swaps and Kempe chains.

Lectures may clash on the way, at a price that follows how often they do. Each thread cools a
timetable of its own, and at intervals those behind go on from the best.
"""

from functools import partial
from random import Random
from time import monotonic

from ganttry.engine.toolkit import Wanted, side_by_side

from ..plan import CoursePlan
from .best import Incumbent, Leader
from .encoding import rules_of
from .walker import NO_RECORD, Walker

_COLDEST, _LEAST_HEAT, _HEAT_PER_CURRICULUM = 0.11, 2.0, 1.2
_GLANCE_SHARE, _LONGEST_GLANCE = 0.05, 1.0
"""A short round comes first. It shows a good timetable early, and ends an easy plan."""
_MELTING = 0.1
"""Records from this share of a round owe too much to its start to lead the others."""
_MEETINGS = (0.4, 0.5, 0.6, 0.7, 0.8, 0.9)
"""The shares of a round at which the threads compare their records."""
_LAST_STRETCH = 0.85
"""From here on, earlier rounds and the start timetable are compared too."""
_SLICES, _LONGEST_SLICE, _FEWEST_STEPS = 1000, 0.01, 2000


class Cooling:
    def __init__(self, incumbent: Incumbent) -> None:
        self._incumbent, self._run = incumbent, incumbent.run
        self._rules = rules_of(self._run.plan)
        self._hottest = _hottest(self._run.plan)

    def run(self) -> None:
        self._round(min(_GLANCE_SHARE * self._run.remaining, _LONGEST_GLANCE), "glance")
        self._round(self._run.remaining, "main")

    def _round(self, seconds: float, name: str) -> None:
        leader, ends = Leader((), NO_RECORD), monotonic() + seconds
        dice = (Random(f"{self._run.seed} {name} {at}") for at in range(self._run.threads))
        workers = [partial(self._cool, leader, each, ends, seconds) for each in dice]
        side_by_side(workers, self._incumbent.is_open)

    def _cool(
        self, leader: Leader, dice: Random, ends: float, seconds: float, wanted: Wanted
    ) -> None:
        incumbent, meetings, steps = self._incumbent, list(_MEETINGS), _FEWEST_STEPS
        walker = Walker(self._run.plan, self._rules, *incumbent.solution, dice)
        is_melting, slice_seconds = True, min(seconds / _SLICES, _LONGEST_SLICE)
        while wanted() and (left := ends - monotonic()) > 0:
            done, began = 1 - left / seconds, monotonic()
            walker.walk(steps, self._hottest * (_COLDEST / self._hottest) ** done)
            steps = _paced(steps, is_quick=monotonic() - began < slice_seconds)
            if is_melting and done > _MELTING:
                is_melting = False
                incumbent.offer(walker.best(), walker.record)
                walker.forget()
            elif walker.record < (incumbent if is_melting else leader).penalty:
                found = walker.best(), walker.record
                incumbent.offer(*found)
                if not is_melting:
                    leader.offer(*found)
            if meetings and done > meetings[0]:
                ahead = incumbent if meetings.pop(0) > _LAST_STRETCH else leader
                if ahead.penalty < walker.record:
                    walker.adopt(*ahead.solution)


def _hottest(plan: CoursePlan) -> float:
    """The more curricula a lecture is in, the more a move costs, and the sooner it freezes."""
    lectures = sum(course.lectures for course in plan.courses.values())
    shares = sum(c.lectures * len(plan.curricula_of[name]) for name, c in plan.courses.items())
    return max(_LEAST_HEAT, _HEAT_PER_CURRICULUM * shares / max(lectures, 1))


def _paced(steps: int, *, is_quick: bool) -> int:
    return max(_FEWEST_STEPS, round(steps * (1.1 if is_quick else 0.9)))
