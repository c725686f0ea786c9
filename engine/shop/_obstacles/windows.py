"""Pins, deadlines and windows that cannot hold, alone or together."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from ..._problems import Problem
from .._core.records import ANY, JOB_ORDER, NEVER, NONE, SENT, START
from .._own.stated import Period, Wait
from .._plan import Interrupt, Key, Mode, ShopPlan
from .._rules.floor import clashes
from .availability import Availability, covers, time_within
from .times import Times

_MOST_RELEASES = 40


def impossible_windows(times: Times) -> list[Problem]:
    alone = [*_under_way_together(times.core.plan), *_out_of_reach(times)]
    return alone or [*_pins_on_one_machine(times), *_overloads(times)]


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


def _under_way_together(plan: ShopPlan) -> Iterator[Problem]:
    for machine, keys in clashes(plan).items():
        if all(m.interrupt is not Interrupt.ANY for key in keys for m in plan.modes_left(key)):
            names = f"{', '.join(map(str, keys[:-1]))} and {keys[-1]}"
            advice = 'In Progress, fill in "stopped" for what was set aside, or "finished".'
            text = f"{machine} cannot go on with {names} at once. {advice}"
            yield Problem(text, items=tuple(keys))


def _out_of_reach(times: Times) -> Iterator[Problem]:
    """What a job cannot keep to even with the shop to itself."""
    core, show = times.core, times.core.plan.clock.show
    for name, job in zip(core.jobs, core.shop.jobs, strict=True):
        tasks = range(job.first_task, job.last_task)
        for index in tasks:
            task, key = core.shop.tasks[index], core.keys[index]
            if task.pinned < NEVER and not task.begun and (why := _why_not_pinned(times, index)):
                held = "frozen at" if core.plan.pins[key].frozen else "pinned to"
                yield Problem(f"{key} is {held} {show(task.pinned)}, but {why}.", items=(key,))
            if task.latest < times.firsts[index] and task.latest < NEVER // 2:
                limit = "its latest start" if job.order == NONE else "the end of its max wait"
                yield Problem(
                    f"{key} cannot start by {show(task.latest)}, {limit}: the first time that its "
                    "machine and its people allow comes later.",
                    items=(key,),
                )
        end = max((times.ends[index] for index in tasks), default=0)
        deadline = core.plan.jobs[name].deadline if job.order != NONE else None
        if tasks and deadline is not None and deadline < end:
            yield Problem(
                f"{name} cannot meet its deadline, {show(deadline)}: "
                f"even with the shop to itself it would not end before {show(end)}.",
                items=tuple(core.keys[index] for index in tasks),
            )
    for period in core.plan._own.each(Period):
        for key in sorted(period.operations & core.tasks.keys()):
            if period.end is not None and period.end < (end := times.ends[core.tasks[key]]):
                yield Problem(
                    f"{key} cannot end by {show(period.end)}, as {period.rule} asks: "
                    f"even with the shop to itself it would not end before {show(end)}.",
                    items=(key,),
                )


def _why_not_pinned(times: Times, index: int) -> str | None:
    core, task, choices = times.core, times.shop.tasks[index], times.choices[index]
    if task.pinned < times.ready[index]:
        return _why_not_ready(times, index)
    modes = range(task.first_mode, task.last_mode)
    setups = [times.shop.modes[mode] for mode in choices.distinct]
    if all(map(times.has_sure_setup, setups)):
        earliest, ready = times.availability.earliest, times.ready[index]
        if task.pinned < (end := min(earliest(core.modes[m.setup], ready)[1] for m in setups)):
            return f"its setup cannot end before {core.plan.clock.show(end)}"
    reasons = [why_not_at(core.plan, times.availability, core.modes[m], task.pinned) for m in modes]
    return reasons[0] if all(reasons) else None


def _why_not_ready(times: Times, index: int) -> str:
    core, plan, show = times.core, times.core.plan, times.core.plan.clock.show
    key, time = core.keys[index], times.ready[index]
    for period in plan._own.each(Period):
        if key in period.operations and period.start == time:
            return f"{period.rule} allows no start before {show(time)}"
    if arc := times.waits_for[index]:
        before = core.keys[arc.before]
        for wait in plan._own.each(Wait):
            if (wait.before, wait.after) == (before, key):
                return f"{wait.rule} has it wait for {before} until {show(time)}"
        if arc.leaves in (START, SENT):
            return f"{before.step} does not let it start before {show(time)}"
        name = before.job if arc.rule == JOB_ORDER else before.step
        return f"{name} cannot end before {show(times.ends[arc.before])}"
    if key.job in plan.jobs and time == plan.jobs[key.job].release:
        return f"it is released at {show(time)}"
    if key.job in plan.maintenance and time == plan.maintenance[key.job].earliest:
        return f"its window opens at {show(time)}"
    if time == plan.now:
        return f"it is {show(time)} now"
    return f"the work that it follows does not let it start before {show(time)}"


def _pins_on_one_machine(times: Times) -> Iterator[Problem]:
    core, shop = times.core, times.shop
    pinned: dict[int, list[tuple[int, int, Key]]] = defaultdict(list)
    for index, task in enumerate(shop.tasks):
        if task.pinned < NEVER and not task.begun:
            machine, *others = times.choices[index].machines
            modes = shop.modes[task.first_mode : task.last_mode]
            if machine != NONE and not others and all(m.work and m.interrupt != ANY for m in modes):
                pinned[machine].append((task.pinned, times.ends[index], core.keys[index]))
    for machine, stays in pinned.items():
        for (begins, end, first), (start, _, second) in pairwise(sorted(stays)):
            if start < end and not (start == begins and shop.resources[machine].size):
                text = f"{first} and {second} are both pinned to {core.resources[machine]} at"
                yield Problem(f"{text} {core.plan.clock.show(start)}.", items=(first, second))


class _Load(NamedTuple):
    deadline: int
    start: int
    work: int
    key: Key


def _overloads(times: Times) -> Iterator[Problem]:
    """Work that must be done between two times on some machines, against their hours."""
    core = times.core
    loads: dict[frozenset[int], list[_Load]] = defaultdict(list)
    for index, (task, choices) in enumerate(zip(core.shop.tasks, times.choices, strict=True)):
        if task.deadline < NEVER and NONE not in choices.machines and not choices.is_batched:
            load = _Load(task.deadline, times.firsts[index], choices.busy, core.keys[index])
            loads[choices.machines].append(load)
    for machines in loads:
        within = sorted(load for some in loads if some <= machines for load in loads[some])
        names = sorted(core.resources[machine] for machine in machines)
        if problem := _overload(core.plan, times.availability, names, within):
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
