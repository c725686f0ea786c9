"""A descent over rosters. Each is judged by a short search in place from the schedule at hand.

Half the threads start with every shift and drop those that do not pay; the others start with none
and add those that do. The best roster then gets a full search.
"""

import math
import random
from functools import partial
from time import thread_time
from typing import NamedTuple

from ganttry.engine.shop import Rostered, RunRecord, Schedule, Search, ShopPlan, build, check
from ganttry.engine.toolkit import Wanted, side_by_side

from .rosters import Roster, Rosters

_OPENING_SHARE, _CLOSING_SHARE = 0.3, 0.1
_MOST_SHIFTS_IN_TURN = 12
"""These are each tried whole, before changes are made at random."""
_SECONDS_PER_OPERATION = 4e-4
"""How long one roster is tried, in the thread's own time: a busy machine tries it just as well."""
_MOST_BUILDS, _OPERATIONS_TO_BUILD = 100, 500


class Found(NamedTuple):
    """`cost` is how far it is from valid, and then the objective's terms."""

    cost: tuple[float, ...]
    schedule: Schedule


def search(record: RunRecord) -> None:
    run, rosters = record.run, Rosters(record.run.plan)
    if run.start:
        record.offer(run.start)
    else:
        _build_until_valid(record, rosters)
    if record.is_open():
        with run.compiling():
            Search.warm_up()
        descents = [_Descent(record, rosters, thread) for thread in range(run.threads)]
        side_by_side([descent.run for descent in descents], record.is_open)


def _build_until_valid(record: RunRecord, rosters: Rosters) -> None:
    """A descent over rosters by the builder alone. It counts tries and not seconds, so that the
    seed decides the first schedule."""
    plan, dice = record.run.plan, random.Random(record.run.seed)
    kept = roster = rosters.largest(dice)
    fewest = math.inf
    for _ in range(1 + min(_MOST_BUILDS, _OPERATIONS_TO_BUILD // (1 + len(plan.operations)))):
        rostered = Rostered(plan, sorted(roster, key=str))
        schedule = _trimmed(rosters, rostered.outward(build(rostered.plan)))
        if record.offer(schedule) or not record.is_open() or not rosters.options:
            return
        if (problems := len(check(plan, schedule).problems)) <= fewest:
            kept, fewest = roster, problems
        roster = rosters.changed(kept, dice)


class _Descent:
    def __init__(self, record: RunRecord, rosters: Rosters, thread: int) -> None:
        self._record, self._rosters, self._plan = record, rosters, record.run.plan
        self._dice = random.Random(f"{record.run.seed} {thread}")
        self._starts_full = thread % 2 == 0

    def run(self, wanted: Wanted) -> None:
        record, start = self._record, self._record.run.start
        seconds, operations = record.remaining(), len(self._plan.operations)
        moment = max(0.01, operations * _SECONDS_PER_OPERATION)
        attempt = partial(self._attempt, wanted)
        roster = (
            self._rosters.largest(self._dice) if self._starts_full else self._rosters.smallest()
        )
        if start and not self._starts_full:
            roster = frozenset(start.roster) & self._rosters.options.keys()
        opening = min(_OPENING_SHARE * seconds, 30 * moment)
        found = attempt(frozenset(roster), start, opening, in_place=False)
        untried = self._rosters.shifts[:_MOST_SHIFTS_IN_TURN]
        while wanted() and record.remaining() > min(_CLOSING_SHARE * seconds, 20 * moment):
            roster = frozenset(found.schedule.roster)
            if untried:
                roster = self._rosters.toggled(roster, untried.pop())
            else:
                roster = self._rosters.changed(roster, self._dice)
            trial = attempt(roster, found.schedule, moment, in_place=True)
            found = trial if trial.cost <= found.cost else found
        best = record.schedule or found.schedule
        if wanted():
            attempt(frozenset(best.roster), best, record.remaining(), in_place=self._starts_full)

    def _attempt(
        self, wanted: Wanted, roster: Roster, start: Schedule | None, seconds: float, in_place: bool
    ) -> Found:
        plan, rostered = self._plan, Rostered(self._plan, sorted(roster, key=str))
        start = start and _sound_part(rostered.plan, rostered.inward(start))
        searcher = Search(rostered.plan, self._dice.getrandbits(30), start, in_place=in_place)
        ends = thread_time() + seconds
        for _ in searcher.improve(lambda: max(0.0, ends - thread_time()) if wanted() else 0.0):
            pass
        schedule = _trimmed(self._rosters, rostered.outward(searcher.best()))
        verdict = check(plan, schedule)
        score = plan.objective.score(verdict.measures)
        if self._record.score is None or (verdict.valid and score < self._record.score):
            self._record.offer(schedule)
        faults = 0.0 if verdict.valid else max(1.0, searcher.cost[0])
        return Found((faults, *map(float, score)), schedule)


def _trimmed(rosters: Rosters, schedule: Schedule) -> Schedule:
    return Schedule(schedule.pieces, tuple(sorted(rosters.used(schedule), key=str)))


def _sound_part(plan: ShopPlan, schedule: Schedule) -> Schedule:
    """Without the operations that break a rule, the steps after them, and what needed those."""
    while True:
        broken = {item for problem in check(plan, schedule).problems for item in problem.items}
        for job in plan.jobs.values():
            for operation in job.operations:
                if any(link.before in broken for link in operation.after):
                    broken.add(operation.key)
        pieces = tuple(piece for piece in schedule.pieces if piece.key not in broken)
        if len(pieces) == len(schedule.pieces):
            return Schedule(pieces)
        schedule = Schedule(pieces)
