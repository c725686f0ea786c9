"""The iterations: solve, squeeze, halve the step."""

from collections.abc import Iterator, Sequence

from ganttry.engine.shop import ShopPlan, build

from ...sharing import for_seconds
from ..cpsat.horizon import likely_end
from ..phases import phases
from ..record import Record
from ..staffing import Stint, staffed
from .grid import Grid
from .model import formulate

_FIRST_GAP = 0.04
"""A coarse grid is not worth solving closely. The gap halves with the step, and ends at none."""
_MOST_SHARES = 4
"""A grid may take one such share of the time left, or more if fewer grids are to come."""
_MOST_STARTS_COLD = 100_000
"""Without a schedule to keep near to, a grid covers the whole horizon or is left out."""


def refine(record: Record) -> None:
    """Go from the coarsest grid to the finest, and again for as long as that helps."""
    plan = record.run.plan
    steps, before = _steps(plan), None
    while record.is_open():
        for done, step in enumerate(steps):
            gap = _FIRST_GAP / 2**done if step > 1 else 0.0
            share = record.remaining() / min(_MOST_SHARES, len(steps) - done)
            for term in range(record.open_term or 0, len(plan.objective.terms)):
                if record.is_open():
                    _improve(record, step, term, gap, share / len(plan.objective.terms))
        if record.score == before:
            return
        before = record.score


def _steps(plan: ShopPlan) -> list[int]:
    steps = [max(1, (_longest_work(plan) + 1) // 2)]
    while steps[-1] > 1:
        steps.append((steps[-1] + 1) // 2)
    return steps


def _longest_work(plan: ShopPlan) -> int:
    return max((mode.work for o in plan.operations.values() for mode in o.modes), default=0)


def _improve(record: Record, step: int, term: int, gap: float, seconds: float) -> None:
    """Minimise one term on one grid, with the earlier terms no worse than they are."""
    plan, known, score = record.run.plan, record.schedule, record.score
    horizon = (known.extent[1] if known else likely_end(plan)) + _longest_work(plan)
    horizon += horizon - plan.now if step == 1 else 0  # the last grid should miss nothing
    if not known and len(plan.operations) * (horizon - plan.now) // step > _MOST_STARTS_COLD:
        return
    wanted = for_seconds(seconds, record.is_open)
    model = formulate(Grid(plan, step, horizon, known))
    for earlier, value in zip(plan.objective.terms[:term], score or (), strict=False):
        model.program.require(model.term(earlier), most=float(value))
    model.program.costs = model.term(plan.objective.terms[term])
    if wanted():
        model.program.minimise(
            lambda values: _offer(record, model.stints(values)),
            wanted,
            seconds=min(seconds, record.remaining()),
            gap=gap,
            seed=record.run.seed,
            warm=known is not None,
        )


def _offer(record: Record, operations: Sequence[Stint]) -> None:
    """Offer a solution squeezed, by the builder in its order, and then as it stands."""
    plan = record.run.plan
    starts = {operation.key: operation.start for operation in operations}
    modes = {operation.key: operation.mode for operation in operations}
    record.offer(build(plan, starts, in_series=True, modes=modes))
    record.offer(staffed(plan, [stint for whole in operations for stint in _by_phase(whole)]))


def _by_phase(whole: Stint) -> Iterator[Stint]:
    if whole.mode.work == 0:
        yield whole
    for phase in phases(whole.mode):
        start = whole.start + phase.done
        yield whole._replace(start=start, end=start + phase.work, skills=phase.skills)
