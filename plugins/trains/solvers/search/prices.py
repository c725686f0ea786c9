"""The objective as one number for the annealing, in which a heat of one is a typical wait."""

from statistics import fmean

from ...pathing.records import Line
from ...plan import RailPlan

_SETTLED = 100.0
"""The price of a term that is at its best already, against the one being improved."""
_LATER = 0.01
_MAKESPAN_HEAT = 3.0
"""The makespan does best in more heat than tardiness."""
_ARRIVALS_BESIDE_TARDINESS = 0.02


def prices(plan: RailPlan, line: Line, open_term: int) -> tuple[float, float, float]:
    """Of a tick of makespan, of tardiness and of any train's arrival."""
    weights = [float(train.weight) for train in plan.trains.values() if train.due is not None]
    mean_weight = fmean(weights or [0.0])
    makespan = tardiness = arrivals = 0.0
    for at, term in enumerate(plan.objective.terms):
        of_makespan, of_tardiness = float(term.get("makespan", 0)), float(term.get("tardiness", 0))
        if not (typical := _MAKESPAN_HEAT * of_makespan + of_tardiness * mean_weight):
            continue
        rank = _SETTLED if at < open_term else _LATER ** (at - open_term)
        makespan += rank * of_makespan / typical
        tardiness += rank * of_tardiness / typical
        if at == open_term:
            lateness = _ARRIVALS_BESIDE_TARDINESS * of_tardiness * mean_weight
            arrivals = (of_makespan / len(plan.trains) + lateness) / typical
    wait = fmean(line.blocking_time)
    return makespan / wait, tardiness / wait, arrivals / wait
