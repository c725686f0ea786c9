"""Lower bounds on the rest of a line, by dynamic programming from the last day backwards.

The order of days and the weekends are kept exactly. The budgets for work and for single shifts
get prices instead (Lagrangian relaxation), each of which moves by a stride of its own that doubles
until it overshoots, and then halves.
"""

from math import inf
from typing import NamedTuple

from ganttry.engine.kernels import kernel

from ..period import SATURDAY, SUNDAY
from .automaton import OFF, Array
from .contract import Contract


class Outlook(NamedTuple):
    """The three tables are by day, state and weekends left. Prices are for the longest shift's
    worth of work first, and then for each limited shift."""

    cheapest: Array
    least_work: Array
    most_work: Array
    """Negated."""
    priced: Array
    """By day and choice: the cost with the prices."""
    entry: Array
    """By choice: the least cost of those like it, on the day in hand."""
    trial: Array
    stride: Array
    growth: Array
    excess: Array


@kernel
def opens_weekend(contract: Contract, day: int, state: int, choice: int) -> int:
    weekday = contract.weekday[day]
    if choice == OFF or weekday < SATURDAY:
        return 0
    order = contract.order
    return 0 if weekday == SUNDAY and order.working[order.layer[day], state] else 1


@kernel
def unfair(fair: Array, limit: int, spare: int) -> int:
    """The penalty for leaving this much of a limit."""
    return int(fair[limit, 2] * max(max(0, fair[limit, 0] - spare), spare - fair[limit, 1]))


@kernel
def best_spare(fair: Array, limit: int, price: float, spare: int) -> int:
    """What is cheapest to leave of a limit at a price; of equals, the nearest to `spare`.

    No price is below minus the weight of fairness.
    """
    least = 0 if price >= fair[limit, 2] else fair[limit, 1 if price < 0 else 0]
    most = 0 if price > fair[limit, 2] else fair[limit, 0 if price > 0 else 1]
    return int(max(max(0, least), spare if price <= -fair[limit, 2] else min(most, spare)))


@kernel
def longest_shift(contract: Contract) -> int:
    longest = 1
    for length in contract.length:
        longest = max(longest, length)
    return longest


@kernel
def allowance(contract: Contract, prices: Array) -> float:
    """What the budgets are worth at the prices, beyond the unused part of each limit."""
    worth = prices[0] / longest_shift(contract)
    worth *= contract.max_work if worth > 0 else contract.min_work
    for budget in range(1, len(contract.fair)):
        spare = best_spare(contract.fair, budget, prices[budget], 0)
        worth -= prices[budget] * spare + unfair(contract.fair, budget, spare)
    return float(worth)


@kernel
def look_at_work(contract: Contract, costs: Array, outlook: Outlook) -> None:
    """Fill the tables of the least and the most work that can still follow."""
    priced = outlook.priced
    for sign in (1, -1):
        for day in range(costs.shape[0]):
            for choice in range(costs.shape[1]):
                is_open = costs[day, choice] < inf
                priced[day, choice] = sign * contract.length[choice] if is_open else inf
        table = outlook.least_work if sign > 0 else outlook.most_work
        _look_ahead(contract, priced, 0.0, table, outlook.entry)


@kernel
def settle_prices(
    contract: Contract, costs: Array, prices: Array, rounds: int, cutoff: float, outlook: Outlook
) -> float:
    """Improve the prices, and return their bound. Below the cutoff, `cheapest` is theirs."""
    trial = outlook.trial
    for budget in range(len(prices)):
        trial[budget] = prices[budget]
        outlook.stride[budget] = 0.0
        outlook.growth[budget] = 2.0
    best, moves = -inf, 0
    while True:
        bound = _relax(contract, costs, trial, outlook)
        if bound >= best:
            best = bound
            for budget in range(len(prices)):
                prices[budget] = trial[budget]
        if best >= cutoff:
            return best
        moves += 1
        if moves <= rounds:
            _measure_excess(contract, outlook)
            if _move_prices(contract, outlook):
                continue
        if not bound < best or moves > rounds + 1:
            return best
        moves = rounds + 1  # once more, to fill the table at the best prices
        for budget in range(len(prices)):
            trial[budget] = prices[budget]


@kernel
def _look_ahead(
    contract: Contract, costs: Array, fairness: float, table: Array, entry: Array
) -> None:
    """Of choices that are alike, only the cheapest is followed."""
    days = len(costs)
    order, states, levels = contract.order, len(contract.closing), contract.weekends + 1
    for left in range(levels):
        charge = fairness * unfair(contract.fair, 0, left)
        for state in range(states):
            table[days, state, left] = contract.closing[state] + charge
    arcs = order.arcs
    for day in range(days - 1, -1, -1):
        for state in range(states):
            for left in range(levels):
                table[day, state, left] = inf
        for choice in range(len(order.alike)):
            entry[choice] = costs[day, choice]
            entry[order.alike[choice]] = min(entry[order.alike[choice]], entry[choice])
        for arc in range(order.first_arc[order.layer[day]], order.first_arc[order.layer[day] + 1]):
            state, choice, after = arcs[arc, 0], arcs[arc, 1], arcs[arc, 2]
            cost, spent = entry[choice], opens_weekend(contract, day, state, choice)
            best, rest = table[day, state, spent:], table[day + 1, after]
            for left in range(levels - spent if cost < inf else 0):
                best[left] = min(best[left], cost + rest[left])


@kernel
def _relax(contract: Contract, costs: Array, prices: Array, outlook: Outlook) -> float:
    priced, rate = outlook.priced, prices[0] / longest_shift(contract)
    worth = allowance(contract, prices)
    for day in range(costs.shape[0]):
        for choice in range(costs.shape[1]):
            priced[day, choice] = costs[day, choice] + rate * contract.length[choice]
    for at in range(len(contract.limited)):
        worth += prices[at + 1] * contract.limits[at]
        for day in range(costs.shape[0]):
            priced[day, contract.limited[at]] += prices[at + 1]
    _look_ahead(contract, priced, 1.0, outlook.cheapest, outlook.entry)
    return float(outlook.cheapest[0, contract.start, contract.weekends] - worth)


@kernel
def _measure_excess(contract: Contract, outlook: Outlook) -> None:
    """By how much the line that is cheapest at the trial prices overruns each budget."""
    excess, priced, step = outlook.excess, outlook.priced, contract.order.step
    for at in range(len(contract.limited)):
        excess[at + 1] = 0
    state, left, work = contract.start, contract.weekends, 0
    for day in range(priced.shape[0]):
        best, lowest, layer = OFF, inf, contract.order.layer[day]
        for choice in range(priced.shape[1]):
            spent = opens_weekend(contract, day, state, choice)
            if spent <= left:
                rest = outlook.cheapest[day + 1, step[layer, state, choice], left - spent]
                if priced[day, choice] + rest < lowest:
                    best, lowest = choice, priced[day, choice] + rest
        left -= opens_weekend(contract, day, state, best)
        state = step[layer, state, best]
        work += contract.length[best]
        for at in range(len(contract.limited)):
            excess[at + 1] += contract.limited[at] == best
    for budget in range(1, len(contract.fair)):
        spare = contract.limits[budget - 1] - int(excess[budget])
        excess[budget] = best_spare(contract.fair, budget, outlook.trial[budget], spare) - spare
    price = outlook.trial[0]
    if price > 0 or (price == 0 and work > contract.max_work):
        excess[0] = work - contract.max_work
    else:
        excess[0] = work - contract.min_work if price < 0 or work < contract.min_work else 0


@kernel
def _move_prices(contract: Contract, outlook: Outlook) -> bool:
    """A price stops at zero on its way through. Returns whether any has moved."""
    has_moved = False
    for budget in range(len(contract.fair)):
        price, excess, stride = (
            outlook.trial[budget],
            outlook.excess[budget],
            outlook.stride[budget],
        )
        if excess == 0:
            continue
        if stride * excess < 0:
            outlook.growth[budget] = 1.1
            stride *= -0.5
        elif stride == 0:
            stride = (0.5 + 0.1 * abs(price)) * (1 if excess > 0 else -1)
        else:
            stride *= outlook.growth[budget]
        outlook.stride[budget] = stride
        price = 0.0 if price * (price + stride) < 0 else price + stride
        outlook.trial[budget] = max(price, -contract.fair[budget, 2]) if budget else price
        has_moved = True
    return has_moved
