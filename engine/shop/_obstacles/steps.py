"""Steps that cannot be done at any time, on any of their machines."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from functools import cache

from ..._problems import Problem
from .._calendar import WEEK
from .._plan import Interrupt, Key, Mode, ShopPlan
from .availability import FOR_EVER, Availability

_MOST_NAMED = 6
_YEAR = 54
"""Weeks after which weekly shifts have shown all their lengths, clock changes included."""


def modes_allowed(plan: ShopPlan, key: Key) -> tuple[Mode, ...]:
    """The ways to do what is left of an operation that its pin allows."""
    modes, pin = plan.modes_left(key), plan.pins.get(key)
    if pin is None or pin.machine is None:
        return modes
    if key in plan.progress and plan.progress[key].stopped is None:
        return modes
    return tuple(mode for mode in modes if mode.machine == pin.machine)


def impossible_steps(plan: ShopPlan, soon: Availability) -> Iterator[Problem]:
    """Operations that fail for the same reason are one problem."""
    ever = Availability(plan, _YEAR, exact=True)
    crew_fault = cache(lambda skills: _crew_fault(plan, skills))

    @cache
    def fault(mode: Mode) -> str | None:
        if mode.setup and not plan.setup_on_change:
            interrupt = Interrupt.NO if mode.interrupt is Interrupt.NO else Interrupt.BREAKS
            if why := fault(Mode(mode.machine, mode.setup, None, mode.setup_skills, (), interrupt)):
                return f"for its setup, {why}"
        quick = _pool_fault(plan, mode) or crew_fault(mode.skills)
        if quick or not mode.work or soon.earliest(mode, plan.now)[1] < soon.horizon:
            return quick
        return _calendar_fault(plan, ever, mode)

    failing: dict[str, list[Key]] = {}
    for key in plan.operations:
        modes = modes_allowed(plan, key)
        if not modes and plan.modes_left(key):
            reason = f"it is pinned to {plan.pins[key].machine}, which cannot do it"
            failing.setdefault(reason, []).append(key)
        elif modes and all(map(fault, modes)):
            others = ", and no other alternative can be done either" * (
                len({fault(mode) for mode in modes}) > 1
            )
            failing.setdefault(f"{fault(modes[0])}{others}", []).append(key)
    for job in plan.jobs.values():
        keys = [o.key for o in job.operations if any(m.work for m in plan.modes_left(o.key))]
        for pool in job.holds:
            if keys and plan.pools[pool] == 0:
                failing.setdefault(f"it holds a {pool}, and there is none", []).append(keys[0])
    for reason, keys in failing.items():
        others = f" The same holds for {len(keys) - 1} more." if keys[1:] else ""
        yield Problem(f"{keys[0]} cannot be scheduled: {reason}.{others}", items=tuple(keys))


def size_fault(plan: ShopPlan, mode: Mode) -> str | None:
    """Why the shop has too little of a pool or too few people for this way of working."""
    return _pool_fault(plan, mode) or _crew_fault(plan, mode.skills)


def _pool_fault(plan: ShopPlan, mode: Mode) -> str | None:
    for usage in mode.uses:
        alongside = (
            u for u in mode.uses if u.pool == usage.pool and u.start <= usage.start < u.end
        )
        if (amount := sum(other.amount for other in alongside)) > plan.pools[usage.pool]:
            return f"it uses {amount} of {usage.pool}, which has only {plan.pools[usage.pool]}"
    return None


def _crew_fault(plan: ShopPlan, skills: tuple[tuple[str, int], ...]) -> str | None:
    have = Counter(skill for worker in plan.workers.values() for skill in worker.skills)
    for skill, people in skills:
        if have[skill] < people:
            return f"it needs {people} with {skill} at once, and the shop has {have[skill]}"
    if _can_be_staffed(plan, skills):
        return None
    for need in tuple(skills):
        rest = tuple(other for other in skills if other != need)
        skills = skills if _can_be_staffed(plan, rest) else rest
    names = [skill for skill, _ in skills]
    able = [w.name for w in plan.workers.values() if not set(names).isdisjoint(w.skills)]
    who = ", ".join(able) if len(able) <= _MOST_NAMED else len(able)
    return (
        f"it needs {sum(people for _, people in skills)} people for {' and '.join(names)}, "
        f"and too few have those skills: only {who}"
    )


def _can_be_staffed(plan: ShopPlan, skills: tuple[tuple[str, int], ...]) -> bool:
    """If it will do to serve the scarcest skills first, no matching has to be searched for."""
    workers = sorted(plan.workers.values(), key=lambda worker: len(worker.skills))
    able = {skill: [w.name for w in workers if skill in w.skills] for skill, _ in skills}
    taken: set[str] = set()
    for skill, people in sorted(skills, key=lambda need: len(able[need[0]]) - need[1]):
        taken.update([name for name in able[skill] if name not in taken][:people])
    if len(taken) == sum(people for _, people in skills):
        return True
    import networkx

    seats = {(skill, seat): able[skill] for skill, people in skills for seat in range(people)}
    return len(networkx.bipartite.maximum_matching(networkx.Graph(seats), seats)) == 2 * len(seats)


def _calendar_fault(plan: ShopPlan, ever: Availability, mode: Mode) -> str | None:
    on, manned, show = ever.on(mode.machine), ever.manned(mode), plan.clock.show_duration
    attended = mode.work - mode.unmanned_end
    if not on:
        return f"{mode.machine} is never on"
    if not manned:
        who = " and ".join(f"{n} with {s}" if n > 1 else s for s, n in mode.skills)
        while_on = f" while {mode.machine} is on" if mode.machine else ""
        crew = "no one with" if mode.skills[0][1] == len(mode.skills) == 1 else "no crew of"
        return f"{crew} {who} is ever there{while_on}"
    if manned[-1][1] > ever.horizon - 2 * WEEK and mode.interrupt is not Interrupt.NO:
        return None  # the shifts go on, and the work can pause for as long as it takes
    if mode.interrupt is not Interrupt.NO:
        runs_out = (
            ever.earliest(replace(mode, unmanned_end=0, work=attended), plan.now)[1] >= FOR_EVER
        )
        return (
            f"it takes {show(mode.work)}, and its shifts run out before that" if runs_out else None
        )
    for spans, length in ((on, mode.work), (manned, attended - mode.unmanned_start)):
        longest = max(end - start for start, end in spans)
        goes_on = spans[-1][1] >= ever.horizon and spans[-1][1] - spans[-1][0] > 2 * WEEK
        if longest < length and not goes_on:
            return (
                f"it takes {show(length)} and may not pause, "
                f"but no shift lasts longer than {show(longest)}"
            )
    return None
