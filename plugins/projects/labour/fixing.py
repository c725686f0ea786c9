"""The relax-and-fix heuristic of de Souza and Wolsey, section 4.2.

Time is cut into stretches. The weak model is solved with only the first stretch in whole numbers.
That stretch is then fixed, the next one made whole, and so on. A pass that finds nothing better is
followed by one with longer stretches, so in the end there is just one, and a proof.

The starts are priced as in the modified-objective heuristic: the makespan alone says too little
about the early stretches.
"""

from math import ceil

from ganttry.engine.toolkit import for_seconds
from ganttry.engine.toolkit.highs import Outcome

from ..best import Best
from ..indexed import Indexed, Values
from .attempt import Attempt
from .weak import formulate_weak

_FIRST_SIZE = 250
"""The columns in a stretch. Fewer see too little of what comes next."""
_GROWTH = 1.5
_LEAN: dict[str, float | str] = {
    "presolve": "off",
    "mip_detect_symmetry": False,
    "mip_heuristic_run_feasibility_jump": False,
    "mip_pscost_minreliable": 0,
}
"""HiGHS would repeat this work for every stretch."""


def relax_and_fix(best: Best) -> None:
    size = _FIRST_SIZE
    while best.is_open():
        attempt = Attempt(best, formulate_weak)
        attempt.price_starts()
        attempt.relax()
        if attempt.is_current():
            _sweep(best, attempt, _stretches(attempt.model, size))
        if attempt.is_current():
            size = ceil(size * _GROWTH)


def _stretches(model: Indexed, size: int) -> list[list[int]]:
    """The activities' columns in order of time, in parts of that size."""
    timed = (zip(lane.window, lane.columns, strict=True) for lane in model.lanes.values())
    columns = [column for _, column in sorted(pair for pairs in timed for pair in pairs)]
    return [columns[first : first + size] for first in range(0, len(columns), size)]


def _sweep(best: Best, attempt: Attempt, stretches: list[list[int]]) -> None:
    program = attempt.model.program
    program.configure(**_LEAN)
    program.set_whole(range(attempt.model.end.columns.stop), False)
    for done, stretch in enumerate(stretches):
        program.set_whole(stretch)
        outcome = _settle(best, attempt, len(stretches) - done)
        if not done:
            attempt.learn(outcome)
        if outcome.values is None or not best.is_open():
            return
        settled = outcome.values[stretch].round()
        program.limit_columns(stretch, least=settled, most=settled)


def _settle(best: Best, attempt: Attempt, stretches_left: int) -> Outcome:
    """A stretch has its share of the time, or as long as it takes to find any solution."""
    in_time = for_seconds(best.remaining() / stretches_left, best.is_open)
    offer = attempt.offer_rounded if stretches_left > 1 else attempt.offer_whole
    is_found = False

    def take(values: Values) -> None:
        nonlocal is_found
        is_found = True
        offer(values)

    def wanted() -> bool:
        return in_time() if is_found else best.is_open()

    return attempt.model.program.minimise(take, wanted, seconds=best.remaining())
