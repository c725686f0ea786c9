"""The iterations: solve, squeeze, halve the step."""

from collections.abc import Sequence
from itertools import cycle

from ganttry.engine.shop import ExactSearch, RunRecord, ShopPlan, build
from ganttry.engine.toolkit import for_seconds

from .grid import Grid
from .model import formulate
from .phases import Placement

_SHRINKS = (2.0, 1.8, 2.2)
"""What a step is divided by. Each pass takes the next, and so meets other grids."""
_FIRST_SIZE, _GROWTH = 400, 1.5
"""HiGHS solves a program of a few hundred starts in a moment, and one of thousands in minutes."""
_FIRST_GAP = 0.04
"""A coarse grid is not worth solving closely. The gap halves with the step, and ends at none."""
_MOST_SHARES = 4
"""A grid may take one such share of the time left, or more if fewer grids are to come."""
_MOST_STARTS_COLD = 100_000
"""Without a schedule to keep near to, a grid covers the whole horizon or is left out."""
_COSTLY_AIDS = ("mip_allow_restart", "mip_detect_symmetry", "mip_heuristic_run_feasibility_jump")


def refine(record: RunRecord) -> None:
    """Go from the coarsest grid to the finest, and again for as long as that helps. When it does
    not, the programs may grow, until they have room for every start."""
    plan, size = record.run.plan, _FIRST_SIZE
    options = sum(len(operation.modes) for operation in plan.operations.values())
    for shrink in cycle(_SHRINKS):
        before = record.score
        _descend(record, _steps(plan, shrink), size)
        if not record.is_open():
            return
        if record.score == before:
            if size >= options * (_horizon(record, 1) - plan.now):
                return
            size = int(size * _GROWTH)


def _descend(record: RunRecord, steps: list[int], size: int) -> None:
    terms = len(record.run.plan.objective.terms)
    for done, step in enumerate(steps):
        gap = _FIRST_GAP / 2**done if step > 1 else 0.0
        share = record.remaining() / min(_MOST_SHARES, len(steps) - done)
        for term in range(record.open_term or 0, terms):
            if record.is_open():
                _improve(record, step, size, term, gap, share / terms)


def _steps(plan: ShopPlan, shrink: float) -> list[int]:
    steps = [max(1, int(_longest_work(plan) / shrink))]
    while steps[-1] > 1:
        steps.append(max(1, int(steps[-1] / shrink)))
    return steps


def _horizon(record: RunRecord, step: int) -> int:
    """One long operation past the best schedule. The finest grid looks twice as far."""
    plan, known = record.run.plan, record.schedule
    end = (known.extent[1] if known else ExactSearch(plan).likely_end()) + _longest_work(plan)
    return end if step > 1 else 2 * end - plan.now


def _longest_work(plan: ShopPlan) -> int:
    return max((mode.work for o in plan.operations.values() for mode in o.modes), default=0)


def _improve(
    record: RunRecord, step: int, size: int, term: int, gap: float, seconds: float
) -> None:
    """Minimise one term on one grid, with the earlier terms no worse than they are."""
    plan, known, score = record.run.plan, record.schedule, record.score
    horizon = _horizon(record, step)
    if not known and len(plan.operations) * (horizon - plan.now) // step > _MOST_STARTS_COLD:
        return
    wanted = for_seconds(seconds, record.is_open)
    model = formulate(Grid(plan, step, horizon, known, size), record.run.seed)
    for earlier, value in zip(plan.objective.terms[:term], score or (), strict=False):
        model.program.add_row(model.term(earlier), most=float(value))
    costs = model.term(plan.objective.terms[term])
    model.program.set_costs(list(costs), list(costs.values()))
    model.program.configure(mip_rel_gap=gap, **dict.fromkeys(_COSTLY_AIDS, False))
    if wanted():
        model.program.minimise(
            lambda values: _offer(record, model.placements(values)),
            wanted,
            seconds=min(seconds, record.remaining()),
            start=None if known is None else model.warm_start,
        )


def _offer(record: RunRecord, operations: Sequence[Placement]) -> None:
    """Offer a solution squeezed, and as it stands. The builder places maintenance ahead of all
    else, so it is told to leave it where it is."""
    plan = record.run.plan
    starts = {operation.key: operation.start for operation in operations}
    modes = {operation.key: operation.mode for operation in operations}
    upkeep = {key: start for key, start in starts.items() if key.job in plan.maintenance}
    for kept_modes in (modes, None):
        record.offer(build(plan, starts, in_series=True, modes=kept_modes, not_before=upkeep))
    record.offer(build(plan, starts, in_series=True, modes=modes, not_before=starts))
