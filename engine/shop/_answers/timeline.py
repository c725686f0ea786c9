"""A schedule in the core's numbers, past included: who has each resource when."""

from collections import defaultdict
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

from .._calendar import Span, levels, merge
from .._core import lower
from .._core.records import ANY, END, NEVER, NONE, SENT, START, Arc, Mode
from .._plan import ShopPlan
from .._schedule import Activity, Piece, Schedule, mode_of
from .hours import Hours


class Stay(NamedTuple):
    start: int
    end: int
    task: int
    amount: int = 1


class Placed(NamedTuple):
    """A task as the schedule has it. A batch's setup and changeover belong to every member."""

    mode: Mode
    work: list[Piece]
    setup: list[Span]
    changeover: list[Span]
    is_out: bool
    """Whether it is with a supplier."""

    @property
    def first_start(self) -> int:
        return min([self.work[0].start, *(start for start, _ in self.setup)])

    @property
    def end(self) -> int:
        return self.work[-1].end


class Timeline:
    """Its core is that of the plan before anything was reported, so what is over has a task too,
    and the calendars reach back to the start."""

    def __init__(self, plan: ShopPlan, schedule: Schedule) -> None:
        self.plan, self._schedule = plan, schedule
        start, end = schedule.extent
        whole = replace(plan, progress={}, _other_work=(), pins={}, now=start, frozen_until=start)
        self.core = lower(whole, end)
        self.shop = self.core.shop
        self.hours = Hours(self.core, (start, end))
        self.placed: dict[int, Placed] = {}
        self._batches: dict[tuple[int, int], list[int]] = {}
        self._place()

    def arcs_into(self, task: int) -> list[Arc]:
        facts = self.shop.tasks[task]
        arcs = self.shop.arcs[facts.first_before : facts.last_before]
        return [arc for arc in arcs if arc.before in self.placed]

    def arcs_out_of(self, task: int) -> list[Arc]:
        facts = self.shop.tasks[task]
        arcs = self.shop.arcs[facts.first_after : facts.last_after]
        return [arc for arc in arcs if arc.after in self.placed]

    def point(self, task: int, which: int) -> int:
        placed = self.placed[task]
        if which == SENT and (left := placed.mode.sent) < placed.mode.work:
            for piece in placed.work:
                if left <= piece.end - piece.start:
                    return piece.start + left
                left -= piece.end - piece.start
        return placed.work[0].start if which == START else placed.end

    @cached_property
    def stays(self) -> dict[int, list[Stay]]:
        """By resource, in order of time."""
        stays: dict[int, list[Stay]] = defaultdict(list)
        for task, placed in self.placed.items():
            if placed.mode.machine != NONE:
                stays[placed.mode.machine] += (Stay(*s, task) for s in self._on_machine(task))
            for phase in self.shop.phases[placed.mode.first_phase : placed.mode.last_phase]:
                for need in self.shop.needs[phase.first_need : phase.last_need]:
                    spans = _spans_between(placed.work, phase.start, phase.end)
                    stays[need.resource] += (Stay(*span, task, need.amount) for span in spans)
        for piece in self._schedule.pieces:
            task = self.core.tasks.get(piece.key, NONE)
            for name, _ in piece.crew if task != NONE else ():
                if name in self.core.workers:
                    stays[self.core.workers[name]].append(Stay(piece.start, piece.end, task))
        for job in self.shop.jobs:
            tasks = [task for task in range(job.first_task, job.last_task) if task in self.placed]
            for need in self.shop.needs[job.first_hold : job.last_hold] if tasks else ():
                last = max(tasks, key=lambda task: self.placed[task].end)
                start = min(self.placed[task].first_start for task in tasks)
                stays[need.resource].append(Stay(start, self.placed[last].end, last))
        for some in stays.values():
            some.sort()
        return stays

    @cached_property
    def stocks(self) -> list[list[tuple[int, int]]]:
        """Of each level from now on, without what is bought: (time, level from then on)."""
        now, shop = self.plan.now, self.shop
        gains = [
            [(now, level.stock)]
            + [(r.time, r.amount) for r in shop.receipts[level.first_receipt : level.last_receipt]]
            for level in shop.levels
        ]
        for task, placed in self.placed.items():
            progress = self.plan.progress.get(self.core.keys[task])
            for flow in shop.flows[placed.mode.first_flow : placed.mode.last_flow]:
                if progress is None or (flow.at == END and progress.finished is None):
                    gains[flow.level].append((self.point(task, flow.at), flow.amount))
        stocks = [levels((time, NEVER, amount) for time, amount in some) for some in gains]
        return [[(now, 0), *(step for step in steps if step[0] < NEVER)] for steps in stocks]

    def batch_of(self, task: int) -> list[int]:
        placed = self.placed[task]
        return self._batches.get((placed.mode.machine, placed.work[0].start), [task])

    def keeps_machine(self, task: int) -> bool:
        """Whether it does so through its pauses."""
        progress = self.plan.progress.get(self.core.keys[task])
        is_set_aside = progress is not None and progress.stopped is not None
        return self.placed[task].mode.interrupt != ANY and not is_set_aside

    def _on_machine(self, task: int) -> list[Span]:
        placed = self.placed[task]
        spans = [*placed.changeover, *placed.setup, *((p.start, p.end) for p in placed.work)]
        if self.keeps_machine(task):
            spans.append((placed.first_start, placed.end))
        for arc in self.arcs_out_of(task) if placed.mode.blocks else ():
            if arc.unblocks:
                spans.append((placed.end, self.placed[arc.after].first_start))
        return merge(spans)

    def _place(self) -> None:
        core, placed = self.core, self.placed
        for key, pieces in self._schedule.work.items():
            if (task := core.tasks.get(key)) is not None:
                facts = self.shop.tasks[task]
                modes = core.modes[facts.first_mode : facts.last_mode]
                taken = mode_of(modes, pieces[-1:] if key in self.plan.progress else pieces)
                at = facts.first_mode + modes.index(taken or modes[0])
                placed[task] = Placed(self.shop.modes[at], pieces, [], [], core.modes[at].outside)
        for task, (mode, work, *_) in placed.items():
            if mode.batch != NONE:
                self._batches.setdefault((mode.machine, work[0].start), []).append(task)
        for piece in self._schedule.pieces:
            is_setup, task = piece.activity is Activity.SETUP, core.tasks.get(piece.key, NONE)
            if (is_setup or piece.activity is Activity.CHANGEOVER) and task in placed:
                for member in (placed[other] for other in self.batch_of(task)):
                    spans = member.setup if is_setup else member.changeover
                    spans[:] = merge([*spans, (piece.start, piece.end)])


def _spans_between(pieces: list[Piece], start: int, end: int) -> list[Span]:
    """When the work done so far is in `[start, end)`."""
    spans, done = [], 0
    for piece in pieces:
        spans.append((piece.start + max(0, start - done), min(piece.end, piece.start + end - done)))
        done += piece.end - piece.start
    return merge(spans)
