"""A shop plan as the kernels' records, with the names that their numbers stand for."""

from collections import Counter
from collections.abc import Iterator
from itertools import groupby, pairwise
from typing import Any

from .._calendar import WEEK, Calendar
from .._plan import Interrupt, Job, Key, Mode, ShopPlan, Staffing
from .._read.routes import in_order
from .records import (
    ANY,
    BREAKS,
    NEVER,
    NO,
    NONE,
    Arc,
    Lane,
    Need,
    Order,
    Phase,
    Seat,
    Shop,
    Skilled,
    Task,
    Term,
    Way,
    Window,
)

_INTERRUPTS = {Interrupt.NO: NO, Interrupt.BREAKS: BREAKS, Interrupt.ANY: ANY}
_MOST_WEEKS = 1100
"""How far weekly shifts are repeated past the plan's last date: about twenty years."""


class Encoding:
    """`keys` name the tasks, `modes` the ways, and `lanes` and `skills` their numbers.

    Weekly shifts are repeated for as long as the work could take, and at least past `until`.
    """

    def __init__(self, plan: ShopPlan, until: int = 0) -> None:
        self.plan = plan
        self.lanes = [*plan.machines, *plan.workers, *plan.pools]
        first_worker, first_pool = len(plan.machines), len(plan.machines) + len(plan.workers)
        self.machine_lanes = {name: lane for lane, name in enumerate(plan.machines)}
        self.worker_lanes = {name: lane for lane, name in enumerate(plan.workers, first_worker)}
        self.pool_lanes = {name: lane for lane, name in enumerate(plan.pools, first_pool)}
        self.skills = sorted({skill for worker in plan.workers.values() for skill in worker.skills})
        self.keys: list[Key] = []
        self.modes: list[Mode] = []
        self.first_windows: list[int] = []
        dedicated = int(plan.staffing is Staffing.DEDICATED)
        empty_lists: list[list[Any]] = [[] for _ in Shop._fields[:-4]]
        self.shop = Shop._make([*empty_lists, first_worker, first_pool, dedicated, plan.now])
        self._families: dict[str | None, dict[str | None, int]] = {}
        self._seats = {skill: self._add_skill(skill) for skill in self.skills}
        self._ways: dict[object, tuple[int, int]] = {}
        self._parts: dict[object, tuple[int, int, int]] = {}
        self._add_lanes(until)
        self._add_orders()
        self.tasks = {key: task for task, key in enumerate(self.keys)}
        self._add_arcs()
        for term in plan.objective.terms:
            weights = {m.replace(" ", "_"): float(w) for m, w in term.items() if m != "labour cost"}
            self.shop.terms.append(Term(**weights))

    def _add_skill(self, skill: str) -> Seat:
        """Those with few skills come first, so that the versatile stay free."""
        able = [worker for worker in self.plan.workers.values() if skill in worker.skills]
        first = len(self.shop.skilled)
        calendars = list(dict.fromkeys(worker.calendar for worker in able))
        able.sort(key=lambda worker: (len(worker.skills), calendars.index(worker.calendar)))
        for _, group in groupby(able, key=lambda worker: worker.calendar):
            lanes = [self.worker_lanes[worker.name] for worker in group]
            self.shop.skilled.extend(Skilled(lane, len(lanes) - i) for i, lane in enumerate(lanes))
        return Seat(self.skills.index(skill), first, len(self.shop.skilled))

    def _add_lanes(self, until: int) -> None:
        plan, shop = self.plan, self.shop
        calendars = [m.calendar for m in plan.machines.values()]
        calendars += [worker.calendar for worker in plan.workers.values()]
        numbers = {calendar: index for index, calendar in enumerate(dict.fromkeys(calendars))}
        horizon = _horizon(plan, list(numbers), until)
        for calendar in numbers:
            shop.windows.append(Window(-NEVER, -NEVER))
            self.first_windows.append(len(shop.windows))
            spans = calendar.windows(plan.now, horizon if calendar.weekly else NEVER)
            shop.windows.extend(Window(*span) for span in spans)
            shop.windows.append(Window(NEVER, 2 * NEVER))
        shop.lanes.extend(Lane(numbers[calendar]) for calendar in calendars)
        shop.lanes.extend(Lane(size=size) for size in plan.pools.values())
        for lane, machine in zip(shop.lanes, plan.machines.values(), strict=False):
            families = sorted({family for pair in machine.changeovers for family in pair})
            lane.families, lane.first_changeover = (
                len(families) + bool(families),
                len(shop.changeovers),
            )
            names = [*families, ""] if families else []  # the last stands for every other family
            shop.changeovers.extend(
                machine.changeovers.get((a, b), 0) for a in names for b in names
            )
            self._families[machine.name] = {family: index for index, family in enumerate(names)}
        for key, progress in sorted(plan.progress.items(), key=lambda item: item[1].started):
            modes = (m for m in plan.operations[key].modes if progress._allows(m))
            if (mode := next(modes, None)) and mode.machine and mode.family:
                shop.lanes[self.machine_lanes[mode.machine]].family = self._family(mode)

    def _family(self, mode: Mode) -> int:
        families = self._families.get(mode.machine)
        return families.get(mode.family, len(families) - 1) if families and mode.family else NONE

    def _add_orders(self) -> None:
        plan, shop = self.plan, self.shop
        for name in in_order({job.name: job.after for job in plan.jobs.values()}):
            job, first = plan.jobs[name], len(shop.tasks)
            for operation in job.operations:
                self._add_task(operation.key, job.release, NEVER)
            shop.orders.append(self._order(job, first))
        for task in plan.maintenance.values():
            first = len(shop.tasks)
            self._add_task(task.operation.key, task.earliest, _or_never(task.latest))
            shop.orders.append(Order(first, len(shop.tasks), counts=0))

    def _order(self, job: Job, first_task: int) -> Order:
        shop = self.shop
        facts = [p for o in job.operations if (p := self.plan.progress.get(o.key))]
        first_hold = len(shop.needs)
        shop.needs.extend(Need(self.pool_lanes[pool], 1) for pool in job.holds)
        has_max_wait = any(link.max_wait is not None for o in job.operations for link in o.after)
        return Order(
            first_task,
            len(shop.tasks),
            counts=1,
            due=_or_never(job.due),
            deadline=_or_never(job.deadline),
            weight=float(job.weight),
            finished=max((p.finished for p in facts if p.finished is not None), default=-NEVER),
            begun=int(bool(facts)),
            first_hold=first_hold,
            last_hold=len(shop.needs),
            tied=int(has_max_wait or bool(job.holds)),
        )

    def _add_task(self, key: Key, release: int, latest: int) -> None:
        plan, modes = self.plan, self.plan.modes_left(key)
        if not modes:
            return
        pin, pinned = plan.pins.get(key), NEVER
        if key in plan.progress:
            release, latest = plan.now, NEVER
            pinned = plan.now if _must_go_on(plan, key, modes[0]) else NEVER
        elif pin:
            modes = tuple(mode for mode in modes if pin.machine in (None, mode.machine))
            pinned = _or_never(pin.start)
        shared = id(modes) if modes is plan.operations[key].modes else key
        if shared not in self._ways:
            self._ways[shared] = (len(self.modes), len(self.modes) + len(modes))
            self.modes += modes
            self.shop.ways.extend(map(self._way, modes))
            self.shop.prices.extend(dict(m.spends).get(b, 0) for m in modes for b in plan.budgets)
        begun = int(key in plan.progress)
        task = Task(
            len(self.shop.orders),
            max(release, plan.now),
            latest,
            pinned,
            begun,
            *self._ways[shared],
        )
        if was := plan.baseline.get(key):
            task.baseline_start = _or_never(was.start)
            task.baseline_lane = self.machine_lanes.get(was.machine or "", NONE)
        self.shop.tasks.append(task)
        self.keys.append(key)

    def _way(self, mode: Mode) -> Way:
        shop, lead, tail = self.shop, mode.unmanned_start, mode.work - mode.unmanned_end
        shape = (mode.work, lead, tail, mode.skills, mode.uses)
        if shape not in self._parts:
            first_phase, first_seat = len(shop.phases), len(shop.seats)
            shop.phases.extend(self._phases(mode, lead, tail))
            for skill, people in mode.skills:
                seat = self._seats.get(skill, Seat(NONE, 0, 0))
                shop.seats.extend([seat] * min(people, seat.last_worker - seat.first_worker + 1))
            self._parts[shape] = (first_phase, first_seat, len(shop.seats))
        lane = self.machine_lanes[mode.machine] if mode.machine else NONE
        interrupt = _INTERRUPTS[mode.interrupt]
        return Way(lane, mode.work, self._family(mode), interrupt, lead, tail, *self._parts[shape])

    def _phases(self, mode: Mode, lead: int, tail: int) -> Iterator[Phase]:
        needs = self.shop.needs
        cuts = {0, lead, tail, mode.work, *(at for use in mode.uses for at in (use.start, use.end))}
        for start, end in pairwise(sorted(cuts)):
            amounts: Counter[str] = Counter()
            for usage in mode.uses:
                amounts[usage.pool] += usage.amount * (usage.start <= start < usage.end)
            first = len(needs)
            needs.extend(Need(self.pool_lanes[pool], amount) for pool, amount in (+amounts).items())
            yield Phase(
                start, end, int(bool(mode.skills) and lead <= start < tail), first, len(needs)
            )

    def _add_arcs(self) -> None:
        """A wait after finished work becomes a window for the start."""
        shop, tasks = self.shop, self.shop.tasks
        before: list[list[Arc]] = [[] for _ in tasks]
        after: list[list[Arc]] = [[] for _ in tasks]
        for index, key in enumerate(self.keys):
            task = tasks[index]
            for earlier, least, most in () if task.begun else _waits(self.plan, key):
                if (other := self.tasks.get(earlier)) is None:
                    finished = self.plan.progress[earlier].finished or 0
                    task.release = max(task.release, finished + least)
                    task.latest = min(task.latest, finished + most)
                    continue
                arc = Arc(other, index, least, most)
                before[index].append(arc)
                after[other].append(arc)
                if (
                    most < NEVER
                    or earlier.job != key.job
                    or min(task.pinned, tasks[other].pinned) < NEVER
                ):
                    shop.fragile.append(arc)
        for task, into, out_of in zip(tasks, before, after, strict=True):
            task.first_before = len(shop.arcs)
            task.last_before = task.first_after = task.first_before + len(into)
            task.last_after = task.first_after + len(out_of)
            shop.arcs.extend(into + out_of)


def _waits(plan: ShopPlan, key: Key) -> Iterator[tuple[Key, int, int]]:
    """The operations that this one follows directly, with the least and the most wait."""
    links = plan.operations[key].after
    for link in links:
        yield link.before, link.min_wait, _or_never(link.max_wait)
    if not links and (job := plan.jobs.get(key.job)):
        for earlier in (plan.jobs[name].operations for name in job.after):
            followed = {link.before for operation in earlier for link in operation.after}
            yield from ((o.key, job.lag, NEVER) for o in earlier if o.key not in followed)


def _must_go_on(plan: ShopPlan, key: Key, mode: Mode) -> bool:
    skills = {skill for skill, _ in mode.skills}
    calendars = [w.calendar for w in plan.workers.values() if not skills.isdisjoint(w.skills)]
    calendars += [plan.machines[mode.machine].calendar] if mode.machine else []
    span = (plan.progress[key].started, plan.now + mode.work)
    return mode.interrupt is not Interrupt.ANY and not any(c.gaps(*span) for c in calendars)


def _horizon(plan: ShopPlan, calendars: list[Calendar], until: int) -> int:
    """Past the last date named, half a year and four times what the work would take if each
    bottleneck worked in turn, in the shortest week of any calendar."""
    weeks = [sum(end - start for _, start, end in c.weekly) for c in calendars if c.weekly]
    if not weeks:
        return 0
    dates = [until, plan.now, *(end for c in calendars for _, end in (*c.absences, *c.stretches))]
    dates += [job.release for job in plan.jobs.values()]
    dates += [task.earliest for task in plan.maintenance.values()]
    dates += [pin.start or 0 for pin in plan.pins.values()]
    people = Counter(skill for worker in plan.workers.values() for skill in worker.skills)
    work = waits = 0
    for job in plan.jobs.values():
        waits += job.lag + sum(link.min_wait for o in job.operations for link in o.after)
        for operation in job.operations:
            mode = operation.modes[0]
            limits = [1 if job.after else len(operation.modes), *map(plan.pools.get, job.holds)]
            limits += [people[skill] // count for skill, count in mode.skills]
            limits += [plan.pools[usage.pool] // usage.amount for usage in mode.uses]
            work += mode.work // max(1, min(filter(None, limits)))
    needed = 26 + 4 * work // max(1, min(weeks)) + waits // WEEK
    return max(dates) + WEEK * min(_MOST_WEEKS, needed)


def _or_never(time: int | None) -> int:
    return NEVER if time is None else time
