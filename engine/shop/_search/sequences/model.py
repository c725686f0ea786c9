"""What the sequence search adds to the core: where its cells are, and which short cuts hold."""

from collections import defaultdict
from collections.abc import Hashable
from typing import Any

import numpy as np

from ..._core import Core
from ..._core.arrays import as_array, layout_of
from ..._core.records import END, NEVER, NONE, OVERLAP, START, Arc, Task
from ..hours import Hours
from .cells import PARCEL
from .records import (
    AS_AT_NOW,
    EARLIER_BATCH,
    UNTIMED,
    LevelFacts,
    ModeFacts,
    Model,
    ResourceFacts,
    TaskFacts,
)
from .seats import calendars_of

_MOST_PARCELS = 14
"""In a stock, besides its receipts."""


def can_sequence(core: Core) -> bool:
    """Whether timing a list keeps all the plan's rules, and counts all its measures."""
    shop, modes = core.shop, core.arrays.modes
    if not shop.tasks or any(task.first_mode == task.last_mode for task in shop.tasks):
        return False
    if any(term.changes for term in shop.terms):
        return False
    for level in shop.levels:
        has_supply = level.bought_from < NEVER or level.first_receipt < level.last_receipt
        if level.most < NEVER and has_supply:
            return False
    blockers = [blocked.machine for blocked in shop.blocked]
    blocking = np.unique(np.append(modes["machine"][modes["blocks"] == 1], blockers).astype(int))
    if len(set(blockers)) < len(blockers) or any(shop.resources[m].size for m in blocking):
        return False
    return not len(blocking) or not any(
        sum(arc.unblocks for arc in shop.arcs[task.first_after : task.last_after]) > 1
        and modes["blocks"][task.first_mode : task.last_mode].any()
        for task in shop.tasks
    )


class Layout:
    """`cells` are those of an empty list. All threads share it."""

    def __init__(self, core: Core, hours: Hours) -> None:
        self.core, self.hours, self._shop = core, hours, core.shop
        self._size = len(core.shop.tasks)
        self._values: list[tuple[int, list[int]]] = [(0, [UNTIMED] * self._size)]
        self._parcels = 1
        self._holders = [0] * len(core.shop.jobs)
        resources = self._resources()
        modes = self._modes(resources)
        tasks, kin = self._tasks(modes, resources)
        orders = [time for o in core.shop.orders for time in (o.finished, o.started)]
        self.model = Model(
            *calendars_of(hours, [resource.cells for resource in resources]),
            as_array(tasks, TaskFacts),
            modes,
            as_array(resources, ResourceFacts),
            as_array([self._level(index) for index in range(len(core.shop.levels))], LevelFacts),
            as_array(self._jobs(), int),
            as_array(kin, int),
            self._add(orders),
            self._add([NONE] * (1 + int(modes["kind"].max(initial=0)))),
            self._add(core.shop.budgets),
            max(core.plan.now, core.plan.frozen_until),
            self._margin(),
        )

    def cells(self) -> Any:
        cells = np.zeros(self._size, np.int64)
        for first, values in self._values:
            cells[first : first + len(values)] = values
        return cells

    def _add(self, values: list[int], zeros: int = 0) -> int:
        first = self._size
        if values:
            self._values.append((first, values))
        self._size += len(values) + zeros
        return first

    def _stock(self, parcels: list[tuple[int, int]], room: int) -> int:
        room = max(2, len(parcels) + room)
        self._parcels = max(self._parcels, room)
        values = [value for time, amount in parcels for value in (time, amount, NONE)]
        return self._add([len(parcels), room, *values], PARCEL * (room - len(parcels)))

    def _resources(self) -> list[ResourceFacts]:
        shop, hours, modes = self._shop, self.hours, self.core.arrays.modes
        blocking = {
            *modes["machine"][modes["blocks"] == 1].tolist(),
            *(b.machine for b in shop.blocked),
        }
        facts = []
        for index, resource in enumerate(shop.resources[: shop.first_pool]):
            if index < shop.first_worker:
                cells = self._add([shop.now, NONE, resource.family, AS_AT_NOW])
            else:
                cells = self._add([], 2 * len(hours.spans(hours.of_resources[index])))
            facts.append(
                ResourceFacts(
                    cells,
                    hours.of_resources[index],
                    int(index in blocking),
                    resource.families,
                    resource.first_succession,
                )
            )
        return facts + [ResourceFacts(cells, NONE) for cells in self._pools()]

    def _pools(self) -> list[int]:
        """A pool that has enough for the largest need of every task at once is left out."""
        shop = self._shop
        largest: dict[int, int] = defaultdict(int)
        held: dict[int, int] = defaultdict(int)
        for need in shop.needs:
            largest[need.resource] = max(largest[need.resource], need.amount)
        for job in shop.jobs:
            for need in shop.needs[job.first_hold : job.last_hold]:
                held[need.resource] += job.begun and job.first_task < job.last_task
        stocks = []
        for pool in range(shop.first_pool, len(shop.resources)):
            size = shop.resources[pool].size
            is_ample = size >= 2 * largest[pool] * len(shop.tasks)
            parcels = [(shop.now, max(0, size - held[pool]))]
            stocks.append(NONE if is_ample else self._stock(parcels, min(size, _MOST_PARCELS) - 1))
        return stocks

    def _level(self, index: int) -> LevelFacts:
        shop, level = self._shop, self._shop.levels[index]
        receipts = shop.receipts[level.first_receipt : level.last_receipt]
        parcels = [(shop.now, level.stock), *((r.time, r.amount) for r in receipts)]
        parcels += [(level.bought_from, NEVER)] * (level.bought_from < NEVER)
        room = NONE
        if level.most < NEVER:
            room = self._stock([(shop.now, level.most - level.stock)], _MOST_PARCELS)
        return LevelFacts(self._stock(parcels, _MOST_PARCELS), room)

    def _jobs(self) -> list[int]:
        now = self._shop.now
        return [
            self._add([now if job.begun else UNTIMED, holders, now])
            if job.first_hold < job.last_hold
            else NONE
            for job, holders in zip(self._shop.jobs, self._holders, strict=True)
        ]

    def _modes(self, resources: list[ResourceFacts]) -> Any:
        shop, hours, modes = self._shop, self.hours, self.core.arrays.modes
        facts = np.zeros(len(modes), layout_of(ModeFacts))
        facts["calendar"], facts["is_named"], facts["kind"] = (
            hours.calendars,
            hours.workers != NONE,
            NONE,
        )
        phases: Any = self.core.arrays.phases
        with_pools = np.append(0, np.cumsum(phases["last_need"] > phases["first_need"]))
        is_special = [
            bool(resource.may_block) or self._has_worked_changeovers(machine)
            for machine, resource in enumerate(resources[: shop.first_worker])
        ]
        has_pools = with_pools[modes["last_phase"]] > with_pools[modes["first_phase"]]
        facts["is_alone"] = (hours.is_alone == 1) & ~has_pools
        is_ordinary = ~np.array([*is_special, True])[modes["machine"]]
        facts["is_plain"] = is_ordinary & (modes["work"] > 0) & (modes["batch"] == NONE)
        facts["is_plain"] &= ~has_pools & (modes["group"] == NONE)
        kinds: dict[Hashable, int] = {}
        for index in np.flatnonzero(modes["batch"] != NONE).tolist():
            mode, real = shop.modes[index], self.core.modes[index]
            crew = (real.skills, real.unmanned_start, real.unmanned_end) if real.skills else ()
            setup = (real.setup_skills, mode.group) if mode.group != NONE else real.setup_skills
            facts["kind"][index] = kinds.setdefault((mode.batch, crew, setup), len(kinds))
        return facts

    def _has_worked_changeovers(self, machine: int) -> bool:
        shop, resource = self._shop, self._shop.resources[machine]
        first = resource.first_succession
        kinds = set(shop.successions[first : first + resource.families**2])
        return any(shop.changeovers[kind].mode != NONE for kind in kinds)

    def _tasks(
        self, modes: Any, resources: list[ResourceFacts]
    ) -> tuple[list[TaskFacts], list[int]]:
        shop, arrays = self._shop, self.core.arrays.modes
        may_block = any(resource.may_block for resource in resources)
        has_flows = np.append(0, np.cumsum(arrays["last_flow"] > arrays["first_flow"])).tolist()
        has_batches = np.append(0, np.cumsum(modes["kind"] != NONE)).tolist()
        has_flow_time = any(term.flow_time for term in shop.terms)
        tails, (kin, ranges) = self._tails(), self._kin()
        facts, holders = list[TaskFacts](), self._holders
        for index, task in enumerate(shop.tasks):
            job, first, last = shop.jobs[task.job], task.first_mode, task.last_mode
            arcs = shop.arcs[task.first_before : task.last_after]
            is_inside = (
                all(
                    _is_plain(arc)
                    and _outlasts(arc)
                    and shop.tasks[arc.before].job == shop.tasks[arc.after].job
                    for arc in arcs
                )
                and task.first_before < task.last_before < task.last_after
            )
            holds = job.first_hold < job.last_hold and not is_inside
            holders[task.job] += holds
            frees = may_block or holds or has_flows[last] > has_flows[first]
            is_plain = (
                not (frees or shop.budgets or has_batches[last] > has_batches[first])
                and _is_unfixed(task)
                and task.last_before - task.first_before <= 1
                and all(map(_is_plain, arcs))
            )
            is_outlasted = any(
                arc.before == index and _outlasts(arc) and shop.tasks[arc.after].job == task.job
                for arc in arcs
            )
            facts.append(
                TaskFacts(
                    int(is_plain),
                    NONE if is_plain else self._add([], EARLIER_BATCH + 1),
                    NONE if is_outlasted and not has_flow_time else job.order,
                    -NEVER if job.order == NONE else tails[index],
                    int(frees),
                    int(holds),
                    int(any(arc.after == index and arc.max_wait < NEVER for arc in arcs)),
                    *ranges[index],
                )
            )
        return facts, kin

    def _tails(self) -> list[int]:
        shop, works = self._shop, self.core.arrays.modes["work"].tolist()
        least = [min(works[task.first_mode : task.last_mode]) for task in shop.tasks]
        tails = [0] * len(shop.tasks)
        for index in reversed(range(len(shop.tasks))):
            for arc in shop.arcs[shop.tasks[index].first_after : shop.tasks[index].last_after]:
                if (arc.leaves, arc.reaches) == (END, START):
                    tail = arc.min_wait + least[arc.after] + tails[arc.after]
                    tails[index] = max(tails[index], tail)
        return tails

    def _kin(self) -> tuple[list[int], list[tuple[int, int]]]:
        """The tasks by family, where that saves a changeover or a setup, or fills a batch."""
        families: dict[Hashable, list[int]] = defaultdict(list)
        for index, task in enumerate(self._shop.tasks):
            mode, real = self._shop.modes[task.first_mode], self.core.modes[task.first_mode]
            if max(mode.family, mode.group, mode.batch) != NONE:
                machine = self.core.plan.machines[real.machine or ""]
                area = machine.group or machine.work_centre
                if task.last_mode - task.first_mode == 1:
                    area = area or machine.name
                name = real.setup_group if mode.group != NONE else real.family
                families[mode.batch if mode.batch != NONE else (name, area)].append(index)
        kin: list[int] = []
        ranges = [(0, 0)] * len(self._shop.tasks)
        for members in families.values():
            for index in members:
                ranges[index] = (len(kin), len(kin) + len(members))
            kin += members
        return kin, ranges

    def _margin(self) -> int:
        shop, modes = self._shop, self.core.arrays.modes
        seats = int((modes["last_seat"] - modes["first_seat"]).max(initial=0))
        stocks = int((modes["last_flow"] - modes["first_flow"]).max(initial=0))
        stocks += max((phase.last_need - phase.first_need for phase in shop.phases), default=0)
        stocks += max((job.last_hold - job.first_hold for job in shop.jobs), default=0)
        return 40 + 2 * seats + len(shop.budgets) + 2 * stocks * (self._parcels + 6)


def _is_unfixed(task: Task) -> bool:
    return min(task.latest, task.pinned, -task.earliest_end) == NEVER and not task.begun


def _is_plain(arc: Arc) -> bool:
    return (arc.leaves, arc.reaches, arc.days, arc.max_wait) == (END, START, 0, NEVER)


def _outlasts(arc: Arc) -> bool:
    """Whether the later task cannot end before the earlier one."""
    return arc.leaves == END and arc.min_wait >= 0 and arc.rule != OVERLAP
