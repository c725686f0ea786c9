"""From a roster that is enough to who works on what and when, with few interruptions.

Jobs are first booked in the longest free stretches. What is then left over gets in along shortest
augmenting paths, which move as few other jobs as they can, and which exist for as long as the
roster has room.
"""

from bisect import bisect_left
from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from ganttry.engine.shop import Piece, Schedule

from .workload import Roster, Task, Workload


@dataclass(eq=False, slots=True)
class _Slot:
    """A stretch in which nothing changes."""

    start: int
    end: int
    able: dict[str, list[str]]
    """The people there, by skill."""
    doing: dict[str, Task]


class _Move(NamedTuple):
    """A worker takes over a task, which the move `before` has pushed out of its place."""

    slot: _Slot
    worker: str
    task: Task
    before: "_Move | None"


def timetable(load: Workload, roster: Roster) -> Schedule:
    board = _Board(load, roster)
    tasks = sorted(load.tasks, key=lambda task: (task.deadline, task.release))
    for task, left in [(task, board.book(task)) for task in tasks]:
        board.squeeze_in(task, left)
    return Schedule(board.pieces(), tuple(choice.duty for choice in load.taken(roster)))


class _Board:
    def __init__(self, load: Workload, roster: Roster) -> None:
        edges = load.edges.tolist()
        self._slots = [_Slot(start, end, {}, {}) for start, end in pairwise(edges)]
        self._starts: list[int] = edges[:-1]
        workers, extent = load.plan.workers.values(), (edges[0], edges[-1])
        hours = [(w.name, w.skills, w.calendar.windows(*extent)) for w in workers]
        hours += [(c.worker.name, c.skills, c.hours(*extent)) for c in load.taken(roster)]
        there: dict[_Slot, dict[str, tuple[str, ...]]] = {slot: {} for slot in self._slots}
        for name, skills, spans in hours:
            for slot in (slot for span in spans for slot in self._between(*span)):
                there[slot][name] = skills
        for slot, people in there.items():
            for name, skills in sorted(people.items(), key=lambda person: len(person[1])):
                for skill in skills:
                    slot.able.setdefault(skill, []).append(name)

    def book(self, task: Task) -> int:
        """Give it free time in as few pieces as may be. Returns the work that is left."""
        left = task.work
        while left and (stretches := self._free_stretches(task)):
            worker, start, end = min(stretches, key=lambda s: (max(0, left - s[2] + s[1]), s[1]))
            end = min(end, start + left)
            self._split(end)
            for slot in self._between(start, end):
                slot.doing[worker] = task
            left -= end - start
        return left

    def squeeze_in(self, task: Task, left: int) -> None:
        while left and (moves := self._augmenting_path(task)):
            length = min(left, *(move.slot.end - move.slot.start for move in moves))
            for move in moves:
                self._split(move.slot.start + length)
            for move in moves:
                move.slot.doing[move.worker] = move.task
            left -= length

    def pieces(self) -> tuple[Piece, ...]:
        pieces: list[Piece] = []
        running: dict[tuple[str, Task], int] = {}
        last = _Slot(self._slots[-1].end, self._slots[-1].end, {}, {})
        for slot in (*self._slots, last):
            going_on = {job: running.pop(job, slot.start) for job in slot.doing.items()}
            for (worker, task), start in running.items():
                pieces.append(Piece(task.key, None, start, slot.start, ((worker, task.skill),)))
            running = going_on
        return tuple(pieces)

    def _between(self, start: int, end: int) -> list[_Slot]:
        return self._slots[bisect_left(self._starts, start) : bisect_left(self._starts, end)]

    def _split(self, time: int) -> None:
        index = bisect_left(self._starts, time)
        if time < (slot := self._slots[index - 1]).end:
            self._slots.insert(index, _Slot(time, slot.end, slot.able, dict(slot.doing)))
            self._starts.insert(index, time)
            slot.end = time

    def _open_to(self, task: Task) -> list[_Slot]:
        slots = self._between(task.release, task.deadline)
        return [s for s in slots if task.skill in s.able and task not in s.doing.values()]

    def _free_stretches(self, task: Task) -> list[tuple[str, int, int]]:
        ends: dict[tuple[str, int], int] = {}
        latest: dict[str, tuple[str, int]] = {}
        for slot in self._open_to(task):
            for worker in slot.able[task.skill]:
                if worker not in slot.doing:
                    if worker not in latest or ends[latest[worker]] != slot.start:
                        latest[worker] = worker, slot.start
                    ends[latest[worker]] = slot.end
        return [(worker, start, end) for (worker, start), end in ends.items()]

    def _augmenting_path(self, task: Task) -> list[_Move]:
        """Moves that give the task more time, and leave every other task as much as it had."""
        queue = deque[tuple[Task, _Move | None]]([(task, None)])
        asked, moved = set[tuple[_Slot, str]](), set[Task]()
        while queue:
            task, before = queue.popleft()
            slots = [before.slot] if before else []
            if task not in moved:
                moved.add(task)
                slots += self._open_to(task)
            for slot in slots:
                for worker in slot.able[task.skill]:
                    if (slot, worker) not in asked:
                        asked.add((slot, worker))
                        move = _Move(slot, worker, task, before)
                        if worker not in slot.doing:
                            return list(_chain(move))
                        queue.append((slot.doing[worker], move))
        return []


def _chain(move: _Move | None) -> Iterator[_Move]:
    while move:
        yield move
        move = move.before
