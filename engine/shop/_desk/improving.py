"""After a drop: a search for a better schedule that leaves the dropped work where it is."""

from dataclasses import replace
from fractions import Fraction
from time import monotonic

from ..._desk import Drag, Proposal
from ..._objective import Objective, plain
from ..._progress import report_progress
from .._core import lower
from .._placing.placer import Placer
from .._placing.search import PlacingSearch
from .._plan import Key
from .proposals import Proposals

_SECONDS = 2.0
_PRICE_OF_A_MOVE = 0.25
"""As a share of an average operation, for measures of time."""
_TIMES = {"makespan", "tardiness", "completion", "earliness", "flow time", "changeover"}


def improved(proposals: Proposals, drag: Drag) -> Proposal | None:
    """Each move has a price, so that what is offered is worth its upheaval."""
    study, plan = proposals.study, proposals.rostered.plan
    if not study.valid or not study.score or study.score[0] <= 0 or not Placer.is_ready():
        return None
    baseline, stands = proposals.baseline, proposals.stands()
    dragged = (baseline.core.tasks.get(k) for k in (drag.item, *drag.along) if isinstance(k, Key))
    held = (baseline.core.keys[m] for t in dragged if t is not None for m in baseline.batch_of(t))
    first, *later = plan.objective.terms
    unit = baseline.usual_work if _TIMES.issuperset(first) else study.score[0] / 50
    price = max(first.values()) * max(1, round(100 * _PRICE_OF_A_MOVE * unit)) / Fraction(100)
    price /= 10 if "makespan" in first else 1
    variant = replace(
        plan,
        pins={**plan.pins, **{key: stands[key] for key in held if key in stands}},
        baseline=stands,
        objective=Objective(({**first, "changes": price}, *later)),
        makespan_slack=0,
    )
    start, began = baseline.schedule, monotonic()
    search = PlacingSearch(lower(variant, start.extent[1]), 0, start, in_place=True)
    cost = search.cost
    for _ in search.refit(_SECONDS):
        report_progress(min(1.0, (monotonic() - began) / _SECONDS), "Looking for a better repair")
    if not search.cost[:2] < cost[:2]:
        return None
    better = study.with_schedule(proposals.rostered.outward(search.best()))
    if not better.valid or not better.score or better.score[0] >= study.score[0]:
        return None
    gain, proposal = study.score[0] - better.score[0], proposals.to(better.schedule)
    is_time = len(first) == 1 and _TIMES.issuperset(first) and max(first.values()) == 1
    amount = plan.clock.show_duration(round(gain)) if is_time else plain(gain)
    words = f"A better repair lowers {' + '.join(first)} by {amount}."
    return replace(proposal, summary=f"{words} {proposal.summary}")
