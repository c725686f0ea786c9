"""Pins, deadlines and windows that cannot hold, alone or together."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import NamedTuple

from ..._problems import Problem
from .._plan import Interrupt, Job, Key, Mode, Operation, ShopPlan
from .._read.routes import in_order
from .availability import Availability, covers, time_within
from .steps import modes_allowed

_MOST_RELEASES = 40


class Ready(NamedTuple):
    """A time before which an operation cannot start, and the words for why not."""

    time: int
    why: str


def impossible_windows(plan: ShopPlan, forward: "Forward") -> list[Problem]:
    return forward.problems or [*_pins_on_one_machine(plan, forward), *_overloads(plan, forward)]


def why_not_at(plan: ShopPlan, availability: Availability, mode: Mode, start: int) -> str | None:
    """Why the calendars rule out a start, if they do."""
    if mode.work == 0 or availability.earliest(mode, start)[0] == start:
        return None
    if not covers(availability.on(mode.machine), start):
        return f"{mode.machine} is off then"
    for skill, people in () if mode.unmanned_start else mode.skills:
        if not covers(availability.staffed(skill, people), start):
            who = (
                f"nobody with {skill} is"
                if people == 1
                else f"fewer than {people} with {skill} are"
            )
            return f"{who} there then"
    work = plan.clock.show_duration(mode.work)
    return f"it may not pause, and its {work} do not fit before its machine or its people go off"


class Forward:
    """Every operation's earliest start and end, with nothing but its own job in its way."""

    def __init__(self, plan: ShopPlan, availability: Availability) -> None:
        self.plan, self.availability = plan, availability
        self.starts: dict[Key, int] = {}
        self.ends: dict[Key, int] = {}
        self.problems: list[Problem] = []
        for name in in_order({job.name: job.after for job in plan.jobs.values()}):
            self._follow_job(plan.jobs[name])
        for task in plan.maintenance.values():
            opening = Ready(task.earliest, f"its window opens at {plan.clock.show(task.earliest)}")
            self._follow(task.operation, opening, task.latest, "its latest start")

    def _follow_job(self, job: Job) -> None:
        plan, show = self.plan, self.plan.clock.show
        opening = Ready(job.release, f"it is released at {show(job.release)}")
        for name in job.after:
            end = max(self.ends[operation.key] for operation in plan.jobs[name].operations)
            opening = max(opening, Ready(end + job.lag, f"{name} cannot end before {show(end)}"))
        for operation in job.operations:
            ready, limits = opening, []
            for link in operation.after:
                end = self.ends[link.before]
                why = f"{link.before.step} cannot end before {show(end)}"
                ready = max(ready, Ready(end + link.min_wait, why))
                if link.max_wait is not None and not plan.modes_left(link.before):
                    limits.append(end + link.max_wait)
            self._follow(operation, ready, min(limits, default=None), "the end of its max wait")
        left = [o.key for o in job.operations if plan.modes_left(o.key)]
        end = max((self.ends[key] for key in left), default=0)
        if job.deadline is not None and left and end > job.deadline:
            self._report(
                f"{job.name} cannot meet its deadline, {show(job.deadline)}: "
                f"even with the shop to itself it would not end before {show(end)}.",
                *left,
            )

    def _follow(self, operation: Operation, ready: Ready, latest: int | None, limit: str) -> None:
        plan, key, show = self.plan, operation.key, self.plan.clock.show
        modes, progress, pin = modes_allowed(plan, key), plan.progress.get(key), plan.pins.get(key)
        if progress and progress.finished is not None:
            self.ends[key] = progress.finished
            return
        if progress or ready.time < plan.now:
            ready = Ready(plan.now, f"it is {show(plan.now)} now")
        time = ready.time
        if pin and pin.start is not None and not progress:
            time = pin.start
            reasons = [why_not_at(plan, self.availability, mode, time) for mode in modes]
            if time < ready.time or all(reasons):
                why = ready.why if time < ready.time else reasons[0]
                self._report(f"{key} is pinned to {show(time)}, but {why}.", key)
        spans = [self.availability.earliest(mode, time) for mode in self._distinct(modes)]
        self.starts[key], self.ends[key] = min(spans)[0], min(end for _, end in spans)
        if latest is not None and not progress and self.starts[key] > latest:
            self._report(
                f"{key} cannot start by {show(latest)}, {limit}: the first time that its "
                "machine and its people allow comes later.",
                key,
            )

    def _distinct(self, modes: tuple[Mode, ...]) -> Iterable[Mode]:
        """One mode for each row of Routes and each calendar."""
        machines = self.plan.machines
        return {
            (m.alternative, m.machine and machines[m.machine].calendar): m for m in modes
        }.values()

    def _report(self, text: str, *keys: Key) -> None:
        self.problems.append(Problem(text, items=keys))


def _pins_on_one_machine(plan: ShopPlan, forward: Forward) -> Iterator[Problem]:
    pinned: dict[str, list[tuple[int, int, Key]]] = defaultdict(list)
    for key, pin in plan.pins.items():
        modes = modes_allowed(plan, key)
        is_solid = all(mode.work and mode.interrupt is not Interrupt.ANY for mode in modes)
        if pin.start is not None and key not in plan.progress and is_solid:
            machine, *others = {mode.machine for mode in modes}
            if machine and not others:
                pinned[machine].append((pin.start, forward.ends[key], key))
    for machine, stays in pinned.items():
        for (_, end, first), (start, _, second) in pairwise(sorted(stays)):
            if start < end:
                text = f"{first} and {second} are both pinned to {machine} at"
                yield Problem(f"{text} {plan.clock.show(start)}.", items=(first, second))


class _Load(NamedTuple):
    deadline: int
    start: int
    work: int
    key: Key


def _overloads(plan: ShopPlan, forward: Forward) -> Iterator[Problem]:
    """Work that must be done between two times on some machines, against their hours."""
    loads: dict[frozenset[str | None], list[_Load]] = defaultdict(list)
    for job in plan.jobs.values():
        for key in (operation.key for operation in job.operations):
            if job.deadline is not None and (modes := modes_allowed(plan, key)):
                load = _Load(job.deadline, forward.starts[key], min(m.work for m in modes), key)
                loads[frozenset(mode.machine for mode in modes)].append(load)
    for machines in loads:
        if None not in machines:
            within = sorted(load for some in loads if some <= machines for load in loads[some])
            if problem := _overload(plan, forward.availability, sorted(map(str, machines)), within):
                yield problem


def _overload(
    plan: ShopPlan, availability: Availability, machines: list[str], loads: list[_Load]
) -> Problem | None:
    show, length = plan.clock.show, plan.clock.show_duration
    for since in sorted({load.start for load in loads})[:_MOST_RELEASES]:
        needed, hours, keys = 0, 0, []
        for load in (load for load in loads if load.start >= since):
            needed += load.work
            keys.append(load.key)
            if needed > hours:
                hours = sum(time_within(availability.on(m), since, load.deadline) for m in machines)
            if needed > hours:
                jobs = list(dict.fromkeys(key.job for key in keys))
                names = ", ".join(jobs[:8]) + " and more" * bool(jobs[8:])
                return Problem(
                    f"The deadlines of {names} collide: "
                    f"from {show(since)} to {show(load.deadline)} they need {length(needed)} on "
                    f"{' or '.join(machines)}, and there is only {length(hours)}.",
                    items=tuple(keys),
                )
    return None
