"""Interchangeable machines, such as a cell's set-up stations, taken as one with more room."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator
from dataclasses import replace

from ganttry.engine.shop import ShopPlan

from .phases import Placement, allowed_modes


class Banks:
    """Machines with the same hours and the same work on offer. The first stands for them all."""

    def __init__(self, plan: ShopPlan) -> None:
        work: defaultdict[str | None, list[Hashable]] = defaultdict(list)
        for key in plan.operations:
            for mode in allowed_modes(plan, key):
                work[mode.machine].append((key, replace(mode, machine=None)))
        alike: defaultdict[Hashable, list[str]] = defaultdict(list)
        for name, machine in plan.machines.items():
            alike[machine.calendar, tuple(work[name])].append(name)
        self.members = {names[0]: names for names in alike.values()}
        self._firsts = {name: names[0] for names in alike.values() for name in names}

    def first(self, machine: str | None) -> str | None:
        return self._firsts[machine] if machine else None

    def spread(self, placements: Iterable[Placement]) -> Iterator[Placement]:
        """Give whole operations, in order of time, the first machine of their bank that is free."""
        busy_until: dict[str, int] = {}
        for placement in sorted(placements, key=lambda placement: placement.start):
            if placement.mode.machine and placement.mode.work:
                members = self.members[placement.mode.machine]
                machine = min(members, key=lambda name: busy_until.get(name, 0) > placement.start)
                busy_until[machine] = placement.start + placement.mode.work
                placement = placement._replace(mode=replace(placement.mode, machine=machine))
            yield placement
