"""From a list to its schedule."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator
from functools import cache

from ..._calendar import Span
from ..._core.lifting import Stint, lift
from ..._core.records import NONE
from ..._schedule import Activity, Schedule
from .model import Layout
from .records import CHANGING_OVER, SETTING_UP, WORK
from .sequencer import Sequencer, Solution

_ACTIVITIES = {WORK: Activity.WORK, SETTING_UP: Activity.SETUP, CHANGING_OVER: Activity.CHANGEOVER}


class Lifter:
    """It belongs to one thread."""

    def __init__(self, layout: Layout, past: Schedule | None) -> None:
        self._core, self._past = layout.core, past
        self._sequencer = Sequencer(layout, writes_down=True)
        self._spans = cache(lambda machine: layout.hours.spans(layout.hours.of_resources[machine]))

    def schedule(self, solution: Solution) -> Schedule:
        is_timed = self._sequencer.load(solution.order, solution.choices)
        assert is_timed, "a solution has been timed before"
        return lift(self._core, self._stints(), self._past)

    def _stints(self) -> Iterator[Stint]:
        kept = self._sequencer.state.kept
        modes = kept["mode"].tolist()
        members: dict[int, list[int]] = defaultdict(list)
        for task, leader in enumerate(kept["leader"].tolist()):
            if leader not in (NONE, task):
                members[leader].append(task)
        stints: list[Stint] = []
        for piece in self._sequencer.pieces():
            if piece.worker == NONE:
                activity = _ACTIVITIES[piece.activity]
                stints.append(
                    Stint(piece.task, modes[piece.task], piece.start, piece.end, (), activity)
                )
            else:
                stints[-1] = stints[-1]._replace(
                    crew=(*stints[-1].crew, (piece.worker, piece.skill))
                )
        for stint in stints:
            yield stint
            for task in members.get(stint.task, ()) if stint.activity is Activity.WORK else ():
                yield stint._replace(task=task, mode=modes[task])
        for task, (index, first) in enumerate(kept[["changeover", "first"]].tolist()):
            changeover = self._core.shop.changeovers[index]
            if changeover.time and changeover.mode == NONE:
                machine = self._core.shop.modes[modes[task]].machine
                for start, end in _just_before(self._spans(machine), first, changeover.time):
                    yield Stint(task, modes[task], start, end, (), Activity.CHANGEOVER)


def _just_before(spans: list[Span], time: int, length: int) -> list[Span]:
    found, index = [], bisect_left(spans, (time,))
    while length:
        index -= 1
        end = min(time, spans[index][1])
        start = max(spans[index][0], end - length)
        found.append((start, end))
        length -= end - start
    return found[::-1]
