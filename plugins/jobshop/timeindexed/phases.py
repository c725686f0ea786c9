"""An operation's work, cut wherever its needs change."""

from collections import Counter
from itertools import pairwise
from typing import NamedTuple, TypeAlias

from ganttry.engine.shop import Key, Mode, ShopPlan

Needs: TypeAlias = tuple[tuple[str, int], ...]
"""People by skill, or amounts by pool."""


class Phase(NamedTuple):
    """`done` is the work before it."""

    done: int
    work: int
    skills: Needs
    uses: Needs


class Placement(NamedTuple):
    key: Key
    mode: Mode
    start: int


def phases(mode: Mode) -> list[Phase]:
    manned = range(mode.unmanned_start, mode.work - mode.unmanned_end)
    cuts = {0, mode.work, *(done for use in mode.uses for done in (use.start, use.end))}
    if mode.skills:
        cuts |= {manned.start, manned.stop}
    return [
        Phase(done, until - done, mode.skills if done in manned else (), _uses_at(mode, done))
        for done, until in pairwise(sorted(cut for cut in cuts if cut <= mode.work))
    ]


def allowed_modes(plan: ShopPlan, key: Key) -> list[Mode]:
    """The ways to do what is left of an operation that its pin allows."""
    pin = None if key in plan.progress else plan.pins.get(key)
    return [m for m in plan.modes_left(key) if pin is None or pin.machine in (None, m.machine)]


def _uses_at(mode: Mode, done: int) -> Needs:
    amounts: Counter[str] = Counter()
    for use in mode.uses:
        if use.start <= done < use.end:
            amounts[use.pool] += use.amount
    return tuple(amounts.items())
