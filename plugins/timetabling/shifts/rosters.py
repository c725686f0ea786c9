"""Rosters that keep the rules on options, and small changes to them."""

import random
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from functools import cache
from typing import TypeAlias

from ganttry.engine.shop import Duty, Option, Schedule, ShopPlan, too_close

Roster: TypeAlias = frozenset[Duty]


class Rosters:
    def __init__(self, plan: ShopPlan) -> None:
        self._plan = plan
        self._load: Counter[tuple[str | None, str | None]] = Counter()
        for operation in plan.operations.values():
            for mode in operation.modes:
                for crew, work in ((mode.skills, mode.work), (mode.setup_skills, mode.setup)):
                    for skill, people in crew:
                        self._load[skill, mode.machine] += people * work // len(operation.modes) + 1
        for machine in plan.machines.values():
            for changeover in machine.changeover_details.values():
                self._load.update((skill, machine.name) for skill, _ in changeover.skills)
        self.options = dict(self._duties())
        """Every duty that could be of use, or has to be taken."""
        self.shifts = list(dict.fromkeys(duty.shift for duty in self.options))
        self._too_close = cache(lambda one, other: too_close(plan, one, other))

    def smallest(self) -> Roster:
        """Only what is pinned and, where each worker takes one option, the cheapest."""
        duties = sorted(self.options, key=lambda duty: self.options[duty].cost)
        pinned = [duty for duty in duties if self.options[duty].pinned]
        return self._filled(pinned + duties * self._plan.one_option)

    def largest(self, dice: random.Random) -> Roster:
        """As many as fit, filling every post of every shift once before any twice."""
        by_post: dict[object, list[Duty]] = defaultdict(list)
        for duty in sorted(self.options, key=lambda d: (self.options[d].cost, dice.random())):
            by_post[duty.shift, duty.skill, duty.machine].append(duty)
        roster = self._filled(duty for duty, option in self.options.items() if option.pinned)
        while by_post:
            for post, duties in list(by_post.items()):
                while duties and self._clashes(roster, duties[0]):
                    del duties[0]
                roster |= {duties.pop(0)} if duties else set()
                if not duties:
                    del by_post[post]
        return roster

    def toggled(self, roster: Roster, shift: str) -> Roster:
        """Without a whole shift if anyone takes it, and else with everyone who can."""
        offered = [duty for duty in self.options if duty.shift == shift]
        taken = {duty for duty in offered if duty in roster and not self.options[duty].pinned}
        return (
            roster - taken if taken and not self._plan.one_option else self._with(roster, offered)
        )

    def changed(self, roster: Roster, dice: random.Random) -> Roster:
        """With a duty or a whole shift more or less, or one duty for another."""
        taken = sorted((d for d in roster if not self.options[d].pinned), key=str)
        move, shift = dice.random(), dice.choice(list(self.options)).shift
        if taken and move < 0.7:
            duty = dice.choice(taken)
            if move < 0.5 and not self._plan.one_option:
                return roster - {
                    d for d in taken if d == duty or (move < 0.2 and d.shift == duty.shift)
                }
            alike = [d for d in self.options if d[1:] == duty[1:] and d not in roster]
            roster = roster if self._plan.one_option else roster - {duty}
            return self._with(roster, dice.sample(alike, min(1, len(alike))))
        offered = [duty for duty in self.options if duty.shift == shift and duty not in roster]
        return self._with(
            roster, dice.sample(offered, min(len(offered), dice.choice([1, 1, 2, 99])))
        )

    def used(self, schedule: Schedule) -> Roster:
        """The roster without the duties in which nothing is done, if they may be left out."""
        stints = defaultdict(list)
        for piece in schedule.pieces:
            for worker, _ in piece.crew:
                stints[worker].append((piece.start, piece.end))
        return frozenset(
            duty
            for duty in schedule.roster
            if (option := self.options[duty]).pinned
            or self._plan.one_option
            or any(option.hours.windows(*stint) for stint in stints[duty.worker])
        )

    def _with(self, roster: Roster, duties: Iterable[Duty]) -> Roster:
        for duty in duties:
            clashes = self._clashes(roster, duty)
            if not any(self.options[other].pinned for other in clashes):
                roster = roster.difference(clashes) | {duty}
        return roster

    def _filled(self, duties: Iterable[Duty]) -> Roster:
        roster: Roster = frozenset()
        for duty in duties:
            roster |= set() if self._clashes(roster, duty) else {duty}
        return roster

    def _clashes(self, roster: Roster, duty: Duty) -> list[Duty]:
        theirs = (other for other in roster if other.worker == duty.worker)
        wanted, is_one = self.options[duty], self._plan.one_option
        return [other for other in theirs if is_one or self._too_close(wanted, self.options[other])]

    def _duties(self) -> Iterator[tuple[Duty, Option]]:
        """A row with a skill comes later than one without, and so wins."""
        plan = self._plan
        for worker in plan.workers.values():
            for option in sorted(worker.options, key=lambda option: option.skill is not None):
                skills = [option.skill] if option.skill else worker.skills
                posts = [post for post in self._load if post[0] in skills]
                if plan.staffing != "posted" or not posts:
                    posts = [(option.skill, None)]
                yield from ((Duty(worker.name, option.shift, *post), option) for post in posts)
