"""How early and how late each task can be, with nothing but its own arcs in its way."""

from collections import defaultdict
from collections.abc import Mapping
from functools import cache, cached_property
from itertools import accumulate
from typing import NamedTuple

from .._core import Core
from .._core.records import END, NEVER, NONE, OVERLAP, SENT, START, Arc, Mode, Task
from .availability import Availability


class Choices(NamedTuple):
    """What holds for a task whichever of its modes it takes."""

    distinct: list[int]
    """One mode of each kind that takes its own time on its own hours."""
    machines: frozenset[int]
    work: int
    busy: int
    """The work, and the setup unless that may be left out."""
    is_batched: bool
    """Whether it may be in a batch, and so share its machine, its crew and its setup."""
    has_setup: bool
    lot: tuple[int, int]
    """The least send-ahead lot, as parts of a whole."""
    flows: Mapping[tuple[int, int], tuple[int, int]]
    """The least and the most that a level gains, by the level and the point."""


class Times:
    """No valid schedule has a task's first start, start or end before these times.

    It waits for its release, its arcs, its calendars, and the materials that nothing produces.
    """

    def __init__(self, core: Core, availability: Availability) -> None:
        self.core, self.shop, self.availability = core, core.shop, availability
        choices = cache(self._choices)
        self.choices = [choices(task.first_mode, task.last_mode) for task in self.shop.tasks]
        self.ready: list[int] = []
        """What the release and the arcs allow for the first start."""
        self.waits_for: list[Arc | None] = []
        self.firsts: list[int] = []
        self.starts: list[int] = []
        self.ends: list[int] = []
        self._sent: list[int] = []
        for task, chosen in zip(self.shop.tasks, self.choices, strict=True):
            self._follow(task, chosen)

    def has_sure_setup(self, mode: Mode) -> bool:
        return mode.setup != NONE and mode.group == NONE

    @cached_property
    def tails(self) -> list[int]:
        """The least time from each task's end to the end of the last task."""
        tails = [0] * len(self.shop.tasks)
        for index in reversed(range(len(tails))):
            for after, distance in self._distances(index):
                tails[index] = max(tails[index], distance + tails[after])
        return tails

    @cached_property
    def latest_ends(self) -> list[int]:
        """By the deadlines and pins of each task and of those after it, or NEVER."""
        ends = [task.deadline for task in self.shop.tasks]
        for index in reversed(range(len(ends))):
            for after, distance in self._distances(index):
                if ends[after] < NEVER:
                    ends[index] = min(ends[index], ends[after] - distance)
                if (pinned := self.shop.tasks[after].pinned) < NEVER:
                    ends[index] = min(ends[index], pinned + self.choices[after].work - distance)
        return ends

    def _distances(self, index: int) -> list[tuple[int, int]]:
        """Later tasks that start a least time after this one's end, with the time to their ends."""
        task = self.shop.tasks[index]
        return [
            (arc.after, arc.min_wait + self.choices[arc.after].work)
            for arc in self.shop.arcs[task.first_after : task.last_after]
            if arc.leaves == END and arc.reaches == START
        ]

    def _follow(self, task: Task, choices: Choices) -> None:
        ready, cause, least_end = task.release, None, task.earliest_end
        for arc in self.shop.arcs[task.first_before : task.last_before]:
            time = self._allowed_by(arc, choices)
            if arc.reaches == END:
                least_end = max(least_end, time)
            elif time > ready:
                ready, cause = time, arc
        is_pinned = task.pinned < NEVER and not task.begun
        floor = task.pinned if is_pinned else self._supplied(choices)
        start = end = sent = NEVER if choices.distinct else ready
        for index in choices.distinct:
            begins, ends = self._span(index, floor if is_pinned else ready, floor, is_pinned)
            mode = self.shop.modes[index]
            sends = ends if not mode.lot_parts else begins + mode.sent if mode.sent else -NEVER
            start, end, sent = min(start, begins), min(end, ends), min(sent, sends)
        self.ready.append(ready)
        self.waits_for.append(cause)
        self.firsts.append(ready if choices.has_setup or choices.is_batched else start)
        self.starts.append(start)
        self.ends.append(max(end, least_end))
        self._sent.append(sent)

    def _span(self, index: int, ready: int, floor: int, is_pinned: bool) -> tuple[int, int]:
        mode, modes, earliest = self.shop.modes[index], self.core.modes, self.availability.earliest
        if self.has_sure_setup(mode) and not is_pinned:
            ready = earliest(modes[mode.setup], ready)[1]
        start, end = earliest(modes[index], max(ready, floor))
        return start, self._days_later(start, mode.days) if mode.days else end

    def _allowed_by(self, arc: Arc, later: Choices) -> int:
        points = self.starts if arc.leaves == START else self.ends
        point = (self._sent if arc.leaves == SENT else points)[arc.before]
        time = (self._days_later(point, arc.days) if arc.days else point) + arc.min_wait
        if arc.rule == OVERLAP:  # a mode without a lot holds the later task back even more
            parts, whole = self.choices[arc.before].lot
            time -= -later.work * parts // whole
        return time

    def _days_later(self, time: int, days: int) -> int:
        plan = self.core.plan
        return plan.days_later(time, days) if plan.now <= time <= plan.clock.horizon else time

    def _supplied(self, choices: Choices) -> int:
        """When there could be enough of what it takes at its start. If there never is, another
        obstacle has the words for that."""
        time = self.shop.now
        for (level, at), (_, gain) in choices.flows.items():
            if at == START and gain < 0 and (supply := self._supplies.get(level)):
                time = max(time, next((t for t, stock in supply if stock + gain >= 0), time))
        return time

    @cached_property
    def _supplies(self) -> dict[int, list[tuple[int, int]]]:
        """For each level that no task adds to: (time, all that has come by then)."""
        made = {flow.level for flow in self.shop.flows if flow.amount > 0}
        supplies = {}
        for index, level in enumerate(self.shop.levels):
            come = [(self.shop.now, level.stock)]
            receipts = self.shop.receipts[level.first_receipt : level.last_receipt]
            come += [(receipt.time, receipt.amount) for receipt in receipts]
            come += [(level.bought_from, NEVER)] * (level.bought_from < NEVER)
            times, amounts = zip(*sorted(come), strict=True)
            if index not in made:
                supplies[index] = list(zip(times, accumulate(amounts), strict=True))
        return supplies

    def _choices(self, first: int, last: int) -> Choices:
        shop, modes = self.shop, self.shop.modes[first:last]
        kinds = {
            (
                self.core.modes[index].alternative,
                mode.work,
                mode.interrupt,
                mode.machine != NONE and (shop.resources[mode.machine].calendar,),
            ): index
            for index, mode in enumerate(modes, first)
        }
        busy = (m.work + (shop.modes[m.setup].work if self.has_sure_setup(m) else 0) for m in modes)
        lots = [(mode.lot_parts, mode.lot_whole) for mode in modes if mode.lot_parts]
        return Choices(
            list(kinds.values()),
            frozenset(mode.machine for mode in modes),
            min((mode.work for mode in modes), default=0),
            min(busy, default=0),
            any(m.machine != NONE and shop.resources[m.machine].size for m in modes),
            any(mode.setup != NONE for mode in modes),
            min(lots, key=lambda lot: lot[0] / lot[1], default=(0, 1)),
            self._flows(modes) if shop.flows else {},
        )

    def _flows(self, modes: list[Mode]) -> dict[tuple[int, int], tuple[int, int]]:
        gains: dict[tuple[int, int], list[int]] = defaultdict(lambda: [0] * len(modes))
        for number, mode in enumerate(modes):
            for flow in self.shop.flows[mode.first_flow : mode.last_flow]:
                gains[flow.level, flow.at][number] += flow.amount
        return {where: (min(amounts), max(amounts)) for where, amounts in gains.items()}
