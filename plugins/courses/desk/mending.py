"""The valid timetable that differs least from a given one, as far as a quick search can tell."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator
from random import Random

from ..board import Board
from ..check import clashes, penalty
from ..placing import Placer
from ..plan import CoursePlan, Lecture, Timetable

_TRIES = 6
_SPARE_STEPS = 40


def mended(
    plan: CoursePlan, timetable: Timetable, fixed: Collection[Lecture] = (), patience: int = 1
) -> Timetable | None:
    """The `fixed` lectures are part of the timetable, and stay. The penalty breaks ties."""
    former = set(timetable)

    def disturbance(other: Timetable) -> tuple[int, int]:
        return len(set(other) - former), penalty(plan, other)

    return min(_attempts(plan, timetable, fixed, patience), key=disturbance, default=None)


def _attempts(
    plan: CoursePlan, timetable: Timetable, fixed: Collection[Lecture], patience: int
) -> Iterator[Timetable]:
    trouble = Counter(item for problem in clashes(plan, timetable) for item in problem.items)
    for seed in range(_TRIES):
        dice = Random(seed)
        ranked = sorted(
            timetable,
            key=lambda e: (e not in fixed, not plan.is_pinned(e), trouble[e] + dice.random()),
        )
        placer = Placer(_keeping(plan, ranked), seed, fixed, timetable)
        is_only_way = not placer.waiting and len(list(placer.board)) == len(timetable)
        if placer.place(patience * (len(placer.waiting) + _SPARE_STEPS)):
            _send_back(placer.board, timetable)
            yield tuple(placer.board)
        if is_only_way:
            return


def _keeping(plan: CoursePlan, lectures: Iterable[Lecture]) -> Board:
    """A board with each lecture that fits beside those before it, and leaves room for the pins."""
    board = Board(plan)
    loose = Counter({name: c.lectures - len(c.pins) for name, c in plan.courses.items()})
    for lecture in lectures:
        is_pinned = plan.is_pinned(lecture)
        if (is_pinned or loose[lecture.course] > 0) and board.allows(lecture):
            board.add(lecture)
            loose[lecture.course] -= not is_pinned
    return board


def _send_back(board: Board, former: Timetable) -> None:
    """A lecture that gave way returns if its place has become free again."""
    stayed = set(former)
    for old in sorted(stayed - set(board)):
        for new in [each for each in board.of[old.course].values() if each not in stayed]:
            if not board.plan.is_pinned(new):
                board.remove(new)
                board.add(old if board.allows(old) else new)
