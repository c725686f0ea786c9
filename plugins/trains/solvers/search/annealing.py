"""Simulated annealing over the moves: the one entry point of the compiled code."""

import math

from ganttry.engine.kernels import below, by_reference, kernel, uniform

from ...pathing.occupation import place_train
from ...pathing.records import Numbers
from .moves import close_up, rearrange, waits_before
from .records import ARRIVALS, MAKESPAN, TARDINESS, Search, member, size, take

_DRAWS = 4
"""How many legs are drawn in the hope of one that waits."""
_LIKELY_GAIN = 0.5
"""What closing up may win back, against the heat."""
_ROUNDING = 1e-9


@kernel
def anneal(whole: Search, moves: int, heat: float, legs: Numbers) -> None:
    """Try moves around these legs, from the `kept` departures. `best` follows every gain."""
    search = by_reference(whole)
    _take_up(search)
    for _ in range(moves):
        leg = legs[below(search.dice, len(legs))]
        for _ in range(_DRAWS):
            if not waits_before(search, leg):
                leg = legs[below(search.dice, len(legs))]
        allowed = -heat * math.log(uniform(search.dice))
        if rearrange(search, leg) and _loss(search) <= allowed + _LIKELY_GAIN * heat:
            close_up(search)
            if _loss(search) <= allowed:
                _keep(search)
        _go_back(search)


@kernel
def _take_up(search: Search) -> None:
    """Put the `kept` departures on the line, and measure them afresh."""
    makespan = tardiness = arrivals = 0.0
    for train in range(len(search.due)):
        place_train(search.traffic, train, search.kept)
        arrival = _arrival(search, train, search.kept)
        makespan = max(makespan, arrival)
        tardiness += _lateness(search, train, arrival)
        arrivals += arrival
    measures = search.kept_measures
    measures[MAKESPAN], measures[TARDINESS], measures[ARRIVALS] = makespan, tardiness, arrivals
    _note_if_best(search)


@kernel
def _loss(search: Search) -> float:
    """Measure the traffic, and price what it has lost against the `kept` departures."""
    measures, departure = search.measures, search.traffic.departure
    _copy(search.kept_measures, measures, 0, len(measures))
    was_last = False
    for position in range(size(search.moved)):
        train = member(search.moved, position)
        now, before = _arrival(search, train, departure), _arrival(search, train, search.kept)
        was_last = was_last or now < before == search.kept_measures[MAKESPAN]
        measures[MAKESPAN] = max(measures[MAKESPAN], now)
        measures[TARDINESS] += _lateness(search, train, now) - _lateness(search, train, before)
        measures[ARRIVALS] += now - before
    if was_last:
        measures[MAKESPAN] = 0.0
        for train in range(len(search.due)):
            measures[MAKESPAN] = max(measures[MAKESPAN], _arrival(search, train, departure))
    loss = 0.0
    for measure in range(len(measures)):
        loss += search.prices[measure] * (measures[measure] - search.kept_measures[measure])
    return loss


@kernel
def _keep(search: Search) -> None:
    first_leg = search.traffic.line.first_leg
    while size(search.moved):
        train = take(search.moved)
        _copy(search.traffic.departure, search.kept, first_leg[train], first_leg[train + 1])
    _copy(search.measures, search.kept_measures, 0, len(search.measures))
    _note_if_best(search)


@kernel
def _go_back(search: Search) -> None:
    while size(search.moved):
        place_train(search.traffic, take(search.moved), search.kept)
    while size(search.displaced):
        take(search.displaced)
    while size(search.woken):
        take(search.woken)


@kernel
def _note_if_best(search: Search) -> None:
    for term in range(0, len(search.terms), 2):
        now = _value(search, term, search.kept_measures)
        best = _value(search, term, search.best_measures)
        if now < best * (1 - _ROUNDING):
            _copy(search.kept, search.best, 0, len(search.kept))
            _copy(search.kept_measures, search.best_measures, 0, len(search.kept_measures))
        if abs(now - best) > best * _ROUNDING:
            return


@kernel
def _value(search: Search, term: int, measures: Numbers) -> float:
    """Raised by one, so that rounding is relative to it even at zero."""
    weights = search.terms
    value = weights[term] * measures[MAKESPAN] + weights[term + 1] * measures[TARDINESS]
    return float(value + 1)


@kernel
def _arrival(search: Search, train: int, departures: Numbers) -> float:
    last = search.traffic.line.first_leg[train + 1] - 1
    return float(departures[last] + search.traffic.line.run_time[last])


@kernel
def _lateness(search: Search, train: int, arrival: float) -> float:
    return float(search.weight[train] * max(0.0, arrival - search.due[train]))


@kernel
def _copy(source: Numbers, target: Numbers, low: int, high: int) -> None:
    for at in range(max(0, low), high):
        target[at] = source[at]
