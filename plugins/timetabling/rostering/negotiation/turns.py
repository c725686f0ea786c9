"""The kernel: in turn, each worker takes the cheapest line at the going offers.

A line keeps close to the one that it replaces. On no morning is it more than a few shifts' work
or a weekend ahead or behind, and each such *lead* has a lane in a table of the cheapest ways to go
on. So work and weekends are exact at little cost, however long the roster. Limited shifts have
prices instead. A line that breaks a rule is never taken, whatever the table says.
"""

from math import inf
from typing import NamedTuple

from ganttry.engine.kernels import below, by_reference, kernel, uniform

from ..lines.automaton import OFF, START, Array
from ..lines.outlook import best_spare, unfair
from .lanes import LANES, Table, keep_lower

WEEKENDS = OFF
"""In arrays by choice that are about limits, the place of days off stands for weekends."""
_NARROWER, _WIDER, _LEAST_REACH = 0.8, 1.1, 3.0


class Staff(NamedTuple):
    """All the contracts in one. A *row* is a state in a layer, numbered throughout."""

    layer: Array
    """By worker and day."""
    first_row: Array
    """By layer."""
    step: Array
    """By row and choice."""
    opens: Array
    """By weekday and row: 1 if work on that day adds a weekend."""
    first_arc: Array
    arcs: Array
    alike: Array
    weekday: Array
    length: Array
    min_work: Array
    max_work: Array
    limits: Array
    """By worker and choice."""
    fair: Array
    """By worker × the number of choices + choice."""
    costs: Array
    groups: Array


class Lines(NamedTuple):
    """The roster in hand, by worker. One more line, the last, is for the one being tried."""

    choices: Array
    rows: Array
    """By day."""
    work: Array
    spare: Array
    """By choice: what is left of its limit."""
    prices: Array
    """By choice: for its limit or fair share."""
    reach: Array
    """How many days to either side of a random one may change. The table knows neither the limits
    nor lengths finer than its lanes, so where it often leads to no valid line, fewer do."""


class Market(NamedTuple):
    """By group and cell. A cell is one choice on one day."""

    missing: Array
    worth: Array
    under: Array
    over: Array


class Terms(NamedTuple):
    firmness: float
    """How much more a shift offers for each person that it lacks."""
    pace: float
    """How far its worth moves in a round, for each."""
    stride: float
    """How far the price of a limit moves in a turn."""
    noise: float


@kernel
def take_turns(
    staff: Staff, lines: Lines, market: Market, table: Table, terms: Terms, rounds: int, dice: Array
) -> None:
    """In a round, as many workers as there are take a turn. Then the worth of each shift moves."""
    rules, roster = by_reference(staff), by_reference(lines)
    offers, ahead = by_reference(market), by_reference(table)
    workers = len(staff.costs)
    for _ in range(rounds):
        for _ in range(workers):
            worker = below(dice, workers)
            _price(rules, roster, offers, ahead, worker, terms, dice)
            _look_ahead(rules, roster, ahead, worker)
            loss = _follow(rules, roster, ahead, worker)
            reach = lines.reach[worker] * (_NARROWER if loss == inf else _WIDER)
            lines.reach[worker] = min(max(reach, _LEAST_REACH), 2.0 * len(staff.weekday))
            if loss + _settle_limits(rules, roster, ahead, worker, terms.stride) <= 0:
                _take(rules, roster, offers, worker)
        for group in range(len(market.worth)):
            for cell in range(market.worth.shape[1]):
                worth = market.worth[group, cell] + terms.pace * market.missing[group, cell]
                market.worth[group, cell] = _within_weights(offers, group, cell, worth)


@kernel
def _within_weights(market: Market, group: int, cell: int, worth: float) -> float:
    return float(min(max(worth, -market.over[group, cell]), market.under[group, cell]))


@kernel
def _price(
    staff: Staff, lines: Lines, market: Market, table: Table, worker: int, terms: Terms, dice: Array
) -> None:
    days, choices = table.priced.shape
    middle, reach = below(dice, days), lines.reach[worker]
    for day in range(days):
        present, is_free = lines.choices[worker, day], middle - reach <= day <= middle + reach
        for choice in range(choices):
            cost, cell = staff.costs[worker, day, choice], day * choices + choice
            cost = cost if is_free or choice == present else inf
            if cost < inf:
                cost += lines.prices[worker, choice] + terms.noise * uniform(dice)
                for group in range(len(market.worth)):
                    lacking = market.missing[group, cell] + (choice == present) - 0.5
                    offer = market.worth[group, cell] + terms.firmness * lacking
                    cost -= staff.groups[worker, group] * _within_weights(
                        market, group, cell, offer
                    )
            table.priced[day, choice] = cost


@kernel
def _lanes_on(staff: Staff, table: Table, day: int, row: int, choice: int) -> int:
    weekends = staff.opens[staff.weekday[day], row] * (choice != OFF)
    return int(table.units[choice] + table.band * weekends)


@kernel
def _look_ahead(staff: Staff, lines: Lines, table: Table, worker: int) -> None:
    """Fill the table, from the last day backwards. Costs count from those of the present line."""
    values, stride, mask, entry = table.values, table.stride, table.mask, table.entry
    days, choices = table.priced.shape
    then = days * table.morning + stride
    for lane in range(table.lanes):
        work = lines.work[worker] + table.work_leads[lane]
        spare = lines.spare[worker, WEEKENDS] - table.weekend_leads[lane]
        cost = values[mask + lane] + unfair(staff.fair, worker * choices + WEEKENDS, spare)
        if spare < 0 or work < staff.min_work[worker] or work > staff.max_work[worker]:
            cost = inf
        for state in range(START * stride, table.morning, stride):
            values[then + state + lane] = cost
    arcs, lanes = staff.arcs, table.lanes
    for day in range(days - 1, -1, -1):
        layer, present = staff.layer[worker, day], lines.choices[worker, day]
        for choice in range(choices):
            entry[choice] = table.priced[day, choice] - table.priced[day, present]
            like = staff.alike[worker, choice]
            entry[like] = min(entry[like], entry[choice])
        now, first_row, before = then - table.morning, staff.first_row[layer], -1
        then -= _lanes_on(staff, table, day, lines.rows[worker, day], present)
        for arc in range(staff.first_arc[layer], staff.first_arc[layer + 1]):
            state, choice = arcs[arc, 0], arcs[arc, 1]
            to = now + state * stride
            old = to if state == before else now  # at first, the dead state's infinities
            new = then + arcs[arc, 2] * stride
            new += _lanes_on(staff, table, day, first_row + state, choice)
            cost, lane, before = entry[choice], 0, state
            while lane < lanes:
                keep_lower(values, to + lane, old + lane, new + lane, mask + lane, cost)
                lane += LANES
        then = now


@kernel
def _follow(staff: Staff, lines: Lines, table: Table, worker: int) -> float:
    """Try the line that the table and the limits allow. Returns how much more it is priced at."""
    days, choices = table.priced.shape
    trial, spare = len(staff.costs), lines.spare
    for choice in range(choices):
        spare[trial, choice] = staff.limits[worker, choice]
        table.denied[choice] = False
    state, lane, work, loss = START, table.level, 0, 0.0
    for day in range(days):
        row, present = staff.first_row[staff.layer[worker, day]] + state, lines.choices[worker, day]
        lane -= _lanes_on(staff, table, day, lines.rows[worker, day], present)
        then = (day + 1) * table.morning + table.stride + lane
        best, lowest, wanted, lowest_of_all = OFF, inf, OFF, inf
        for choice in range(choices):
            cost = table.priced[day, choice]
            if cost < inf:
                after = then + staff.step[row, choice] * table.stride
                cost += table.values[after + _lanes_on(staff, table, day, row, choice)]
                if cost < lowest_of_all:
                    wanted, lowest_of_all = choice, cost
                if cost < lowest and (choice == OFF or spare[trial, choice] > 0):
                    best, lowest = choice, cost
        table.denied[wanted] |= lowest_of_all < lowest
        if lowest == inf:
            return inf
        lines.choices[trial, day], lines.rows[trial, day] = best, row
        spare[trial, best] -= best != OFF
        lane += _lanes_on(staff, table, day, row, best)
        state, work = staff.step[row, best], work + staff.length[best]
        loss += table.priced[day, best] - table.priced[day, present]
    lines.work[trial] = work
    spare[trial, WEEKENDS] = spare[worker, WEEKENDS] - table.weekend_leads[lane]
    return loss if staff.min_work[worker] <= work <= staff.max_work[worker] else inf


@kernel
def _settle_limits(staff: Staff, lines: Lines, table: Table, worker: int, stride: float) -> float:
    """Move the prices by what the line tried has used. Returns what its loss needs to be in
    fairness rather than in prices."""
    correction, choices = 0.0, len(staff.length)
    for choice in range(choices):
        limit, price = worker * choices + choice, lines.prices[worker, choice]
        before, spare = lines.spare[worker, choice], lines.spare[len(staff.costs), choice]
        correction += unfair(staff.fair, limit, spare) - unfair(staff.fair, limit, before)
        correction += price * (spare - before)
        best = spare + 1 if table.denied[choice] else best_spare(staff.fair, limit, price, spare)
        if choice != WEEKENDS and best != spare:
            moved = price + (stride if best > spare else -stride)
            moved = 0.0 if moved * price < 0 else moved
            lines.prices[worker, choice] = max(moved, -1.0 * staff.fair[limit, 2])
    return correction


@kernel
def _take(staff: Staff, lines: Lines, market: Market, worker: int) -> None:
    trial, days, choices = staff.costs.shape
    lines.work[worker] = lines.work[trial]
    for choice in range(choices):
        lines.spare[worker, choice] = lines.spare[trial, choice]
    for day in range(days):
        old, new = lines.choices[worker, day], lines.choices[trial, day]
        lines.choices[worker, day], lines.rows[worker, day] = new, lines.rows[trial, day]
        for group in range(len(market.missing) if old != new else 0):
            market.missing[group, day * choices + old] += staff.groups[worker, group]
            market.missing[group, day * choices + new] -= staff.groups[worker, group]
