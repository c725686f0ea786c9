"""A valid timetable first, then a descent until the annealing is compiled, then that."""

from functools import partial

from ganttry.engine import Run
from ganttry.engine.toolkit import Wanted, while_compiling

from ..board import Board
from ..check import penalty
from ..placing import Placer
from ..plan import CoursePlan, Timetable
from .best import Incumbent

_STEPS_AT_ONCE = 50
_ROUNDS_PER_LECTURE = 0.2
"""Of that many steps each, before the search for a first timetable is left to CP-SAT."""


def solve(run: Run[CoursePlan, Timetable]) -> None:
    first = _first(run) if run.start is None else run.start
    if first is None:
        return
    incumbent = Incumbent(run, first)
    while_compiling(run, _compile, partial(_descend, incumbent), incumbent.is_open)
    if incumbent.is_open():
        from .cooling import Cooling

        Cooling(incumbent).run()
    incumbent.hand_over()


def _compile() -> None:
    from .walker import compile_kernels

    compile_kernels()


def _first(run: Run[CoursePlan, Timetable]) -> Timetable | None:
    placer = Placer(Board(run.plan), run.seed)
    for _ in range(10 + int(_ROUNDS_PER_LECTURE * len(placer.waiting))):
        if placer.place(_STEPS_AT_ONCE):
            return tuple(placer.board)
        if not run.remaining:
            break
    run.offer_partial(tuple(placer.board))
    if not run.remaining:
        return None
    from .exact import any_timetable

    return any_timetable(run)


def _descend(incumbent: Incumbent, wanted: Wanted) -> None:
    """Each course in turn is placed afresh, and stays so unless that is worse."""
    plan, seed = incumbent.run.plan, incumbent.run.seed
    timetable, least = incumbent.solution
    while wanted():
        for course in (course for course in plan.courses if wanted()):
            others = tuple(lecture for lecture in timetable if lecture.course != course)
            placer = Placer(Board(plan, others), seed := seed + 1)
            if placer.place(len(placer.waiting)):
                trial = tuple(placer.board)
                if (cost := penalty(plan, trial)) <= least:
                    timetable, least = trial, cost
                    incumbent.offer(trial, cost)
