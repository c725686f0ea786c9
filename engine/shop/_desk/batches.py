"""The batches of a schedule: which operations share a machine, and how full they make it."""

from collections import defaultdict
from fractions import Fraction
from typing import NamedTuple

from ..._objective import Number
from .._plan import Key, ShopPlan
from .._schedule import Schedule
from .loads import mode_taken


class Batch(NamedTuple):
    members: tuple[Key, ...]
    family: str
    size: Number
    room: Number

    @property
    def fullness(self) -> str:
        return f"{float(Fraction(self.size, self.room)):.0%} full"


def batches(plan: ShopPlan, schedule: Schedule) -> dict[Key, Batch]:
    """By each of their members. A step that has a batch machine to itself is a batch of one."""
    rooms = {name: each.batch_size for name, each in plan.machines.items() if each.batch_size}
    together = defaultdict(list)
    for key, pieces in schedule.work.items() if rooms else ():
        machine, start, end = pieces[0].machine, pieces[0].start, pieces[-1].end
        if machine in rooms and key.job in plan.jobs and start < end:
            together[machine, start, end].append(key)
    found: dict[Key, Batch] = {}
    for (machine, _, _), keys in together.items():
        modes = [mode for key in keys if (mode := mode_taken(plan, schedule.work[key]))]
        family = next((mode.family for mode in modes if mode.family), "")
        batch = Batch(tuple(sorted(keys)), family, sum(mode.size for mode in modes), rooms[machine])
        found |= dict.fromkeys(keys, batch)
    return found
