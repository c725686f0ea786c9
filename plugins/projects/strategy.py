"""How the search and CP-SAT share a run. Both libraries load only once a schedule is out."""

from collections.abc import Callable
from functools import partial

from ganttry.engine.toolkit import Wanted, for_seconds, side_by_side, while_compiling

from .best import Best
from .search import improve, warm_up
from .sketching import can_sketch, sketch

_TINY = 12
"""Up to this many activities, a proof tends to come before the compiled search has loaded."""
_PROVABLE = 35
"""Up to this many, a proof is likely whatever the gap."""
_NARROW_GAP = 0.04
_MODELLED = 400
"""With more, CP-SAT gets nowhere."""
_HEAD_START_SECONDS = 0.7
_LOOK_SHARE = 0.1
"""Of one thread's time: enough for bounds, and for the proofs that are easy."""
_SKETCH_SHARE = 0.08
_NEARLY_DONE = 0.003
"""With no wider gap, people and pools set the pace, and a sketch would not help."""


def searchers(best: Best) -> list[Callable[[Wanted], None]]:
    return [partial(improve, best, thread=thread) for thread in range(best.run.threads)]


def prove(best: Best, workers: int, wanted: Wanted) -> None:
    if wanted():
        from . import proving

        proving.prove(best, workers, wanted)


def search_and_prove(best: Best) -> None:
    """The search on all threads, one of which turns to CP-SAT once there is a makespan to beat."""
    run, count = best.run, len(best.project.activities)
    if count <= _TINY:
        prove(best, 1, for_seconds(min(1.0, run.remaining / 4), best.is_open))
    while_compiling(run, warm_up, partial(prove, best, max(1, run.threads - 1)), best.is_open)
    _, *others = searchers(best)
    seconds = best.remaining()

    def alternate(wanted: Wanted) -> None:
        if count <= _MODELLED:
            improve(best, for_seconds(min(_HEAD_START_SECONDS, seconds / 4), wanted), run.threads)
        seed = None
        if wanted() and can_sketch(run.plan) and best.bound < (1 - _NEARLY_DONE) * best.makespan:
            seed = sketch(best, _SKETCH_SHARE * seconds, partial(improve, best), wanted)
            improve(best, for_seconds(2 * _SKETCH_SHARE * seconds, wanted), run.threads + 1, seed)
        if count <= _MODELLED:
            look = for_seconds(_LOOK_SHARE * seconds, wanted)
            turn = wanted if others else for_seconds(seconds / 2, wanted)
            prove(best, 1, lambda: look() or (turn() and _is_provable(best)))
        improve(best, wanted, 0, seed)

    side_by_side([alternate, *others], best.is_open)


def _is_provable(best: Best) -> bool:
    project = best.project
    is_small = len(project.activities) <= (2 * _PROVABLE if project.skills else _PROVABLE)
    return is_small or best.placement is None or best.bound >= (1 - _NARROW_GAP) * best.makespan
