"""A schedule as an order of work: stretches, and what each has to wait for."""

from collections import defaultdict
from collections.abc import Hashable, Iterator
from dataclasses import replace
from graphlib import TopologicalSorter
from typing import NamedTuple

from .._check.measures import audited
from .._core import lower
from .._core.records import END, NEVER, OVERLAP, SENT, START, STEP_ORDER, Arc, Mode
from .._core.timing import earliest_by
from .._plan import Key, ShopPlan
from .._roster import with_hours
from .._schedule import Activity, Schedule
from .chaining import Claim, chain
from .hours import Needs
from .pegging import Movement, peg
from .stretches import Stretch, Wait, changeover_stretches, setup_stretches, work_stretches


class Task(NamedTuple):
    """As it is scheduled. The members of a batch share their stretches."""

    mode: Mode
    setup: list[Stretch]
    work: list[Stretch]

    @property
    def first(self) -> Stretch:
        return (self.setup or self.work)[0]


class Network:
    """What is still to be done. `tasks` are the core's, and `stretches` go by their start."""

    def __init__(self, plan: ShopPlan, schedule: Schedule) -> None:
        self.plan, self.core = plan, lower(with_hours(plan, schedule.roster), schedule.extent[1])
        self._shop, self._audit = self.core.shop, audited(plan, schedule)
        runs = {
            run: (setup_stretches(self._audit, run), work_stretches(self._audit, run))
            for run in self._audit.runs
        }
        self.tasks = [
            Task(self._mode(index), *runs[self._audit.leader.get(key, key)])
            for index, key in enumerate(self.core.keys)
        ]
        work = (s for key in _in_order(plan) for some in runs.get(key, ()) for s in some)
        self.stretches = [*work, *changeover_stretches(self._audit)]
        self.stretches.sort(key=lambda stretch: (stretch.start, stretch.length > 0))
        self._follow_arcs()
        self._queue_for_machines_and_people()
        self._keep_blocked_machines()
        self._chain_pools()
        self._peg_materials()

    def arcs_into(self, task: int) -> list[Arc]:
        facts = self._shop.tasks[task]
        return self._shop.arcs[facts.first_before : facts.last_before]

    def _mode(self, task: int) -> Mode:
        facts, taken = self._shop.tasks[task], self._audit.work[self.core.keys[task]].mode
        assert taken  # the schedule is valid
        return next(
            self._shop.modes[index]
            for index in range(facts.first_mode, facts.last_mode)
            if (mode := self.core.modes[index]).machine == taken.machine
            and mode.alternative == taken.alternative
        )

    def _follow_arcs(self) -> None:
        for index, task in enumerate(self.tasks):
            if task.setup:
                task.work[0].begins_after.append(Wait(task.setup[-1]))
            for arc in self.arcs_into(index):
                before = self.tasks[arc.before]
                lag = arc.min_wait
                if arc.rule == OVERLAP:
                    lag = earliest_by(self._shop, replace(arc, days=0), 0, before.mode, task.mode)
                if lag > -NEVER and (wait := _point(before, arc.leaves)):
                    waits = task.first.begins_after
                    waits = task.work[-1].ends_after if arc.reaches == END else waits
                    waits.append(wait._replace(lag=lag, days=arc.days))

    def _queue_for_machines_and_people(self) -> None:
        last: dict[tuple[str, str], Stretch] = {}
        for stretch in (s for s in self.stretches if s.length):
            held = [("machine", name) for name in [stretch.needs.machine] if name]
            for resource in (*held, *(("worker", name) for name in stretch.crew)):
                if resource in last:
                    stretch.queue.append(last[resource])
                last[resource] = stretch

    def _keep_blocked_machines(self) -> None:
        """What comes next on one waits for the starts that free it, unless it prepares for one."""
        awaited: dict[str | None, list[Stretch]] = defaultdict(list)
        for blocked in self._shop.blocked:
            awaited[self.core.resources[blocked.machine]].append(self.tasks[blocked.task].first)
        frees: dict[Stretch, list[Stretch]] = defaultdict(list)
        for index, task in enumerate(self.tasks):
            for arc in self.arcs_into(index):
                if arc.unblocks and self.tasks[arc.before].mode.blocks:
                    frees[self.tasks[arc.before].work[-1]].append(task.first)
        for stretch in self.stretches if awaited or frees else ():
            machine = stretch.needs.machine
            is_for_one = any(first.key == stretch.key for first in awaited[machine])
            if not (is_for_one and stretch.activity is Activity.CHANGEOVER):
                stretch.begins_after += [Wait(first, START) for first in awaited[machine]]
                awaited[machine] = frees.get(stretch, [])

    def _chain_pools(self) -> None:
        """A job gives a fixture back by a stretch of no length, after all its work."""
        claims: dict[str, list[Claim]] = defaultdict(list)
        firsts: dict[Hashable, list[Stretch]] = {stretch: [stretch] for stretch in self.stretches}
        lasts: dict[Hashable, Stretch] = {stretch: stretch for stretch in self.stretches}
        for name, job in zip(self.core.jobs, self._shop.jobs, strict=True):
            tasks = self.tasks[job.first_task : job.last_task]
            if tasks and job.first_hold < job.last_hold:
                start = self.plan.now if job.begun else min(task.first.start for task in tasks)
                end = max(task.work[-1].end for task in tasks)
                claim = Claim(name, start, end, 1, frozenset(self.plan.jobs[name].after))
                for need in self._shop.needs[job.first_hold : job.last_hold] if start < end else ():
                    claims[self.core.resources[need.resource]].append(claim)
                firsts[name] = [task.first for task in tasks]
                lasts[name] = Stretch(Key(name, ""), self.plan.now, self.plan.now, Needs(None))
                lasts[name].begins_after += [Wait(task.work[-1]) for task in tasks]
                self.stretches.append(lasts[name])
        for pool, claim in self._uses():
            claims[pool].append(claim)
        for pool, on_it in claims.items():
            for earlier, later in chain(self.plan.pools[pool], on_it):
                for stretch in firsts[later]:
                    stretch.queue.append(lasts[earlier])

    def _uses(self) -> Iterator[tuple[str, Claim]]:
        for key in self._audit.runs if self.plan.pools else ():
            if (index := self.core.tasks.get(key)) is None:
                continue
            steps = (arc.before for arc in self.arcs_into(index) if arc.rule == STEP_ORDER)
            before, own = [s for task in steps for s in self.tasks[task].work], self.tasks[index]
            for at, stretch in enumerate(own.work):
                for pool, amount in stretch.uses:
                    after = frozenset([*before, *own.work[:at], *stretch.queue])
                    yield pool, Claim(stretch, stretch.start, stretch.end, amount, after)

    def _peg_materials(self) -> None:
        shop = self._shop
        movements = [
            [
                Movement(r.time, r.amount, None)
                for r in shop.receipts[m.first_receipt : m.last_receipt]
            ]
            for m in shop.levels
        ]
        for task in self.tasks:
            for flow in shop.flows[task.mode.first_flow : task.mode.last_flow]:
                stretch = task.work[0 if flow.at == START else -1]
                time = stretch.start if flow.at == START else stretch.end
                movements[flow.level].append(Movement(time, flow.amount, Wait(stretch, flow.at)))
        for level, of_level in zip(shop.levels, movements, strict=True):
            for earlier, (stretch, point, *_) in peg(level, of_level):
                (stretch.begins_after if point == START else stretch.ends_after).append(earlier)


def _point(task: Task, point: int) -> Wait | None:
    """None if its send-ahead lot is done already."""
    if point == START:
        return Wait(task.work[0], START)
    if point == END or not task.mode.lot_parts:
        return Wait(task.work[-1])
    left = task.mode.sent
    for stretch in task.work if left else ():
        if left <= stretch.length:
            return Wait(stretch, SENT, work=left)
        left -= stretch.length
    return None


def _in_order(plan: ShopPlan) -> Iterator[Key]:
    """Each operation after those that it must follow, which settles ties of no duration."""
    for name in TopologicalSorter({j.name: j.after for j in plan.jobs.values()}).static_order():
        yield from (operation.key for operation in plan.jobs[name].operations)
    yield from (task.operation.key for task in plan.maintenance.values())
