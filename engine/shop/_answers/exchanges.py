"""Making room for one order by chains of exchanges, while all other work stays where it is.

The order takes the place of a step that it waits behind. What is left of that step's order goes
into the gaps, and if that delays it, it takes another's place in turn.
"""

import math
from collections.abc import Callable, Iterator, Mapping
from random import Random
from typing import NamedTuple

from ..._progress import report_progress
from .._core.records import NEVER, NONE
from .._placing.arcs import is_fixed
from .._placing.booking import begin_change, clear_floors, keep_change, undo_change
from .._placing.decoding import schedule_of
from .._placing.placer import Placer
from .._repair.baseline import Baseline
from .._schedule import Schedule

_LONGEST_CHAIN, _RIVALS_LOOKED_AT, _PATIENCE_PER_TASK = 24, 3, 12


class _State(NamedTuple):
    end: int
    """Of the order, or the time aimed at if that is later."""
    harm: float
    moved: int


class Exchanges:
    """The baseline's schedule is valid. `limits` say by when each other order is to end."""

    def __init__(self, baseline: Baseline, order: str, limits: Mapping[str, int], aim: int) -> None:
        self._baseline, self._shop, self._aim = baseline, baseline.shop, aim
        names = [baseline.plan.jobs[name]._order for name in baseline.core.orders]
        self._order, self._limits = names.index(order), [limits.get(name, NEVER) for name in names]
        self._placer, self._random = baseline.placer.copy(), Random(0)
        self._placements = self._placer.arrays.placements
        self._starts = self._placements["start"].copy()
        self._machines = [mode.machine for mode in self._shop.modes]
        self._order_of = [self._shop.jobs[task.job].order for task in self._shop.tasks]
        self._is_free = [not is_fixed(self._shop, task) for task in range(len(self._order_of))]
        self._harms: dict[int, float] = {}

    def search(self, is_open: Callable[[], bool], *, may_harm: bool) -> Iterator[Schedule]:
        """The earliest that harms nobody and, if it `may_harm`, the least harmful by the aim."""
        harmless, timely = self._kept(), None
        idle, patience = 0, _PATIENCE_PER_TASK * len(self._starts)
        while idle < patience and harmless[0].end > self._aim and is_open():
            report_progress()
            idle += 1
            state = self._go_to(timely if timely and self._random.random() < 0.5 else harmless)
            insists = may_harm and self._random.random() < 0.5
            for link in range(_LONGEST_CHAIN):
                is_its_turn = not self._harms or (insists and state.end > self._aim)
                if is_its_turn and state.end <= self._aim:
                    break
                order = self._order if is_its_turn else self._random.choice(list(self._harms))
                state = self._exchange(order, state, is_forced=link == 0)
                if not state.harm and state < harmless[0]:
                    harmless, idle = self._kept(), 0
                elif may_harm and state.end <= self._aim and (not timely or state < timely[0]):
                    timely, idle = self._kept(), 0
        for _, placer, _ in filter(None, (harmless, timely)):
            yield schedule_of(self._baseline.core, placer.board, self._baseline.schedule)

    def _kept(self) -> tuple[_State, Placer, dict[int, float]]:
        return self._state(self._harms), self._placer.copy(), dict(self._harms)

    def _go_to(self, kept: tuple[_State, Placer, dict[int, float]]) -> _State:
        self._placer.assign(kept[1])
        self._harms = dict(kept[2])
        return kept[0]

    def _exchange(self, order: int, state: _State, *, is_forced: bool) -> _State:
        """It is kept if the new order gains or, failing that, the harm does not grow. The first
        of a chain may add harm."""
        task, rivals = self._pick(order)
        if not rivals:
            return state
        placer, board = self._placer, self._placer.board
        firsts = sorted(rivals, key=lambda rival: self._slack(self._order_of[rival]))
        tasks = list(dict.fromkeys(each for first in (task, *firsts) for each in self._rest(first)))
        begin_change(board)
        for each in tasks:
            clear_floors(board.placements[each])
            board.placements[each].wanted_mode = NONE
            placer.take_off(each)
        is_placed = all(placer.place(each, 0, NEVER) for each in tasks)
        if is_placed:
            for each in (task, *firsts):
                placer.keep_ties(each)
        noted = placer.arrays.noted[: board.totals[0].noted].tolist()
        harms = self._harms | {
            o: self._harm(o) for o in {self._order_of[t] for t in noted} - {NONE}
        }
        new = self._state(harms := {o: harm for o, harm in harms.items() if harm})
        is_better = new[:2] <= state[:2] or (
            is_forced and order != self._order and new[0] <= state[0]
        )
        if is_placed and is_better and not placer.has_overflowed and not placer.costs()[0]:
            keep_change(placer.context.shop, board)
            self._harms = harms
            return new
        undo_change(placer.context.shop, board)
        board.totals[0].overflow = 0
        return state

    def _pick(self, order: int) -> tuple[int, list[int]]:
        """One of its tasks, the likelier the longer it waits, and some that run in that time."""
        shop, random, facts = self._shop, self._random, self._shop.orders[order]
        starts, ends = self._placements["start"], self._placements["end"]
        tasks = [task for task in range(facts.first_task, facts.last_task) if self._is_free[task]]
        if not tasks:
            return NONE, []
        readies = [self._ready(task) for task in tasks]
        waits = [max(1, int(starts[t]) - ready) for t, ready in zip(tasks, readies, strict=True)]
        ((task, ready),) = random.choices(list(zip(tasks, readies, strict=True)), waits)
        until = int(starts[task])
        if order == self._order and random.random() < 0.5:
            until -= min(self._end(order) - self._aim, until - ready - 1)
        during = ((ends > ready) & (starts < until)).nonzero()[0].tolist()
        others = [t for t in during if self._is_free[t] and self._order_of[t] not in (order, NONE)]
        machines = self._machines[shop.tasks[task].first_mode : shop.tasks[task].last_mode]
        modes = self._placements["mode"][others].tolist()
        there = [
            t for t, mode in zip(others, modes, strict=True) if self._machines[mode] in machines
        ]
        others = sorted(
            there if there and random.random() < 0.85 else others, key=starts.__getitem__
        )
        if not others:
            return task, []
        looked_at = random.choices(range(len(others)), k=_RIVALS_LOOKED_AT)
        at = max(looked_at, key=lambda at: self._slack(self._order_of[others[at]]))
        return task, others[at : at + random.choice((1, 1, 2, 3))]

    def _ready(self, task: int) -> int:
        facts, ends = self._shop.tasks[task], self._placements["end"]
        arcs = self._shop.arcs[facts.first_before : facts.last_before]
        return max([facts.release, *(int(ends[arc.before]) for arc in arcs)])

    def _rest(self, task: int) -> list[int]:
        last = self._shop.orders[self._order_of[task]].last_task
        return [each for each in range(task, last) if self._is_free[each]]

    def _end(self, order: int) -> int:
        facts = self._shop.orders[order]
        return max([facts.finished, *self._placements["end"][facts.first_task : facts.last_task]])

    def _slack(self, order: int) -> int:
        return self._limits[order] - int(self._end(order))

    def _harm(self, order: int) -> float:
        return math.ceil(max(0, -self._slack(order)) * (self._shop.orders[order].weight or 1))

    def _state(self, harms: Mapping[int, float]) -> _State:
        facts, is_moved = self._shop.orders[self._order], self._placements["start"] != self._starts
        moved = int(is_moved.sum() - is_moved[facts.first_task : facts.last_task].sum())
        return _State(max(self._aim, int(self._end(self._order))), sum(harms.values()), moved)
