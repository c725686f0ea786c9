"""What follows from Progress: the work that is left, and how machines and budgets stand now.

`ShopPlan` hands these out, and keeps those that are asked for often.
"""

from __future__ import annotations

import math
from collections.abc import Hashable
from dataclasses import replace
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from ._plan import Key, Mode, Progress, ShopPlan


class SetUp(NamedTuple):
    """What a machine is left with by the work that has begun."""

    family: str | None = None
    groups: frozenset[Hashable] = frozenset()
    """The `setup_group` of the step, or of each step of the batch, that it ran last."""
    blocked_by: tuple[Key, ...] = ()
    """Finished steps whose mode `blocks`, and after which nothing else has begun there."""


Begun = tuple["Key | None", "Progress", "Mode"]
"""Work of an order that is not open has no key."""


def begun_work(plan: ShopPlan) -> list[Begun]:
    """In the order in which it left its machines. Maintenance does not count."""
    own = ((k, p, plan._mode_begun(k)) for k, p in plan.progress.items() if k.job in plan.jobs)
    return sorted([*own, *((None, *work) for work in plan._other_work)], key=_when_it_left)


def set_up_now(plan: ShopPlan) -> dict[str, SetUp]:
    states = {name: SetUp(machine.set_up_for) for name, machine in plan.machines.items()}
    last_start: dict[str, int] = {}
    for key, progress, mode in begun_work(plan):
        name = progress.machine
        if name not in states or not mode.work:
            continue
        was = states[name]
        if not (plan.machines[name].batch_size and last_start.get(name) == progress.started):
            was = SetUp(was.family)
        last_start[name] = progress.started
        is_known = mode.machine == name
        blocks = is_known and mode.blocks and progress.finished is not None
        states[name] = SetUp(
            (is_known and mode.family) or was.family,
            was.groups | {mode.setup_group} - {None},
            (*was.blocked_by, key) if blocks and key else was.blocked_by,
        )
    return states


def budgets_left(plan: ShopPlan) -> dict[str, int]:
    left = dict(plan.budgets)
    finished = (key for key, known in plan.progress.items() if left and known.finished is not None)
    for mode in (*map(plan._mode_begun, finished), *(mode for _, mode in plan._other_work)):
        for budget, amount in mode.spends:
            left[budget] -= amount
    return left


def modes_left(modes: tuple[Mode, ...], progress: Progress) -> tuple[Mode, ...]:
    if progress.finished is not None:
        return ()
    if progress.stopped is not None:
        left = progress.remaining_by_mode or (progress.remaining,) * len(modes)
        return tuple(_rest(m, work, set_up=False) for m, work in zip(modes, left, strict=True))
    return tuple(_rest(m, progress.remaining, set_up=True) for m in modes if progress._allows(m))


def _rest(mode: Mode, remaining: int, *, set_up: bool) -> Mode:
    """The same way of working, with only this much work left. It has already consumed."""
    done = max(0, mode.work - remaining)
    uses = tuple(
        replace(
            usage,
            start=max(0, usage.start - done),
            end=remaining if usage.end == mode.work else usage.end - done,
        )
        for usage in mode.uses
        if usage.end > done
    )
    lead = max(0, mode.unmanned_start - done)
    tail = min(mode.unmanned_end, remaining - lead)
    return replace(
        mode,
        work=remaining,
        skills=mode.skills if lead + tail < remaining else (),
        uses=uses,
        unmanned_start=lead,
        unmanned_end=tail,
        setup=0 if set_up else mode.setup,
        setup_skills=() if set_up else mode.setup_skills,
        lead_days=0,
        consumes=(),
        max_duration=None if set_up else mode.max_duration,
        done=done,
    )


def _when_it_left(work: Begun) -> tuple[float, int]:
    """Work under way is still on its machine. If it may be split, or its order is not open, only
    its start is known."""
    key, progress, mode = work
    left: float | None = progress.stopped if progress.finished is None else progress.finished
    if left is None:
        left = progress.started if key is None or mode.interrupt == "any" else math.inf
    return left, progress.started
