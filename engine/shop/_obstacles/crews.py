"""Dedicated crews for pinned work: each moment may have its people, and yet nobody can stay on."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from ..._problems import Problem
from .._plan import Interrupt, Key, ShopPlan, Staffing
from .steps import modes_allowed


class _Pinned(NamedTuple):
    key: Key
    start: int
    end: int
    skills: tuple[tuple[str, int], ...]


def crews_tied_up(plan: ShopPlan) -> Iterator[Problem]:
    """Work that needs everyone who has some skill keeps them all from any work that overlaps it."""
    if plan.staffing is not Staffing.DEDICATED:
        return
    able: dict[str, list[str]] = defaultdict(list)
    for worker in plan.workers.values():
        for skill in worker.skills:
            able[skill].append(worker.name)
    pinned = list(_pinned(plan))
    ties: dict[str, list[tuple[_Pinned, str]]] = defaultdict(list)
    for work in pinned:
        for skill, people in work.skills:
            for name in able[skill] if people == len(able[skill]) else ():
                ties[name].append((work, skill))
    for work in pinned:
        for skill, people in work.skills:
            taken = {
                name: (other, needed)
                for name in able[skill]
                for other, needed in ties[name]
                if other is not work and other.start < work.end and work.start < other.end
            }
            if len(able[skill]) - len(taken) < people:
                yield _problem(plan, work, f"{people} with {skill}", taken)
                return


def _pinned(plan: ShopPlan) -> Iterator[_Pinned]:
    """Work that is sure to have its crew from its pin on, without a pause."""
    never_off = all(r.calendar.unbroken for r in plan.machines.values()) and all(
        worker.calendar.unbroken for worker in plan.workers.values()
    )
    solid = (Interrupt.NO, Interrupt.BREAKS) if never_off else (Interrupt.NO,)
    for key, pin in plan.pins.items():
        modes = modes_allowed(plan, key)
        if pin.start is None or key in plan.progress or len({m.skills for m in modes}) != 1:
            continue
        if any(m.machine and plan.machines[m.machine].batch_size for m in modes):
            continue  # a batch has one crew
        if all(m.interrupt in solid and not m.unmanned_start for m in modes):
            manned = min(mode.work - mode.unmanned_end for mode in modes)
            yield _Pinned(key, pin.start, pin.start + manned, modes[0].skills)


def _problem(
    plan: ShopPlan, work: _Pinned, need: str, taken: dict[str, tuple[_Pinned, str]]
) -> Problem:
    def span(pinned: _Pinned) -> str:
        return f"from {plan.clock.show(pinned.start)} to {plan.clock.show(pinned.end)}"

    ties = sorted(taken.items(), key=lambda tie: tie[1][0].start)
    others = [other for _, (other, _) in ties]
    busy = ", and ".join(
        f"{name} is needed for {skill} on {other.key} {span(other)}"
        for name, (other, skill) in ties
    )
    take_turns = min(other.end for other in others) <= max(other.start for other in others)
    advice = ', or set staffing to "handover"' if take_turns else ""
    return Problem(
        f"{work.key} needs {need} {span(work)}, the same people throughout. But {busy}. "
        f"Unpin one of these{advice}.",
        items=tuple(dict.fromkeys([work.key, *(other.key for other in others)])),
    )
