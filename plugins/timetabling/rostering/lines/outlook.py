"""Lower bounds on the rest of a line, by dynamic programming from the last day backwards.

The order of days and the weekends are kept exactly. The budgets for work and for single shifts
get prices instead (Lagrangian relaxation), each of which moves by a stride of its own that doubles
until it overshoots, and then halves.
"""

from math import inf
from typing import NamedTuple

from ganttry.engine.kernels import kernel

from ..period import SATURDAY, SUNDAY
from .contract import DEAD, OFF, Array, Contract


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
    """By state: the cheapest way into it from the one in hand."""
    trial: Array
    stride: Array
    growth: Array
    excess: Array


@kernel
def opens_weekend(contract: Contract, day: int, state: int, choice: int) -> int:
    weekday = contract.weekday[day]
    is_new = weekday == SATURDAY or (weekday == SUNDAY and not contract.working[state])
    return 1 if is_new and choice != OFF else 0


@kernel
def longest_shift(contract: Contract) -> int:
    longest = 1
    for length in contract.length:
        longest = max(longest, length)
    return longest


@kernel
def work_allowance(contract: Contract, rate: float) -> float:
    """What the budget for work is worth at a price for each unit."""
    return rate * (contract.max_work if rate > 0 else contract.min_work)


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
        _look_ahead(contract, priced, table, outlook.entry)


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
    best = bound = _relax(contract, costs, trial, outlook)
    for _ in range(rounds):
        if best >= cutoff:
            return best
        _measure_excess(contract, outlook)
        if not _move_prices(len(prices), outlook):
            break
        bound = _relax(contract, costs, trial, outlook)
        if bound >= best:
            best = bound
            for budget in range(len(prices)):
                prices[budget] = trial[budget]
    return _relax(contract, costs, prices, outlook) if bound < best else best


@kernel
def _look_ahead(contract: Contract, costs: Array, table: Array, entry: Array) -> None:
    """Many shifts lead to the same state. Only the cheapest of them is followed."""
    days, choices = costs.shape
    step, levels = contract.step, contract.weekends + 1
    for state in range(len(step)):
        entry[state] = inf
        for left in range(levels):
            table[days, state, left] = contract.closing[state]
    for day in range(days - 1, -1, -1):
        for state in range(len(step)):
            for left in range(levels):
                table[day, state, left] = inf
            for choice in range(choices):
                entry[step[state, choice]] = min(entry[step[state, choice]], costs[day, choice])
            for choice in range(choices):
                after = step[state, choice]
                if after != DEAD and entry[after] < inf:
                    spent = opens_weekend(contract, day, state, choice)
                    cost, best, rest = (
                        entry[after],
                        table[day, state, spent:],
                        table[day + 1, after],
                    )
                    for left in range(levels - spent):
                        best[left] = min(best[left], cost + rest[left])
                    entry[after] = inf


@kernel
def _relax(contract: Contract, costs: Array, prices: Array, outlook: Outlook) -> float:
    priced, rate = outlook.priced, prices[0] / longest_shift(contract)
    allowance = work_allowance(contract, rate)
    for day in range(costs.shape[0]):
        for choice in range(costs.shape[1]):
            priced[day, choice] = costs[day, choice] + rate * contract.length[choice]
    for at in range(len(contract.limited)):
        allowance += prices[at + 1] * contract.limits[at]
        for day in range(costs.shape[0]):
            priced[day, contract.limited[at]] += prices[at + 1]
    _look_ahead(contract, priced, outlook.cheapest, outlook.entry)
    return float(outlook.cheapest[0, contract.start, contract.weekends] - allowance)


@kernel
def _measure_excess(contract: Contract, outlook: Outlook) -> None:
    """By how much the line that is cheapest at the trial prices overruns each budget."""
    excess, priced = outlook.excess, outlook.priced
    for at in range(len(contract.limited)):
        excess[at + 1] = -contract.limits[at]
    state, left, work = contract.start, contract.weekends, 0
    for day in range(priced.shape[0]):
        best, lowest = OFF, inf
        for choice in range(priced.shape[1]):
            spent = opens_weekend(contract, day, state, choice)
            if spent <= left:
                rest = outlook.cheapest[day + 1, contract.step[state, choice], left - spent]
                if priced[day, choice] + rest < lowest:
                    best, lowest = choice, priced[day, choice] + rest
        left -= opens_weekend(contract, day, state, best)
        state = contract.step[state, best]
        work += contract.length[best]
        for at in range(len(contract.limited)):
            excess[at + 1] += contract.limited[at] == best
    price = outlook.trial[0]
    if price > 0 or (price == 0 and work > contract.max_work):
        excess[0] = work - contract.max_work
    else:
        excess[0] = work - contract.min_work if price < 0 or work < contract.min_work else 0


@kernel
def _move_prices(budgets: int, outlook: Outlook) -> bool:
    """A price stops at zero on its way through. Returns whether any has moved."""
    has_moved = False
    for budget in range(budgets):
        price, excess, stride = (
            outlook.trial[budget],
            outlook.excess[budget],
            outlook.stride[budget],
        )
        if excess == 0 or (budget > 0 and price == 0 and excess < 0):
            continue
        if stride * excess < 0:
            outlook.growth[budget] = 1.1
            stride *= -0.5
        elif stride == 0:
            stride = (0.5 + 0.1 * abs(price)) * (1 if excess > 0 else -1)
        else:
            stride *= outlook.growth[budget]
        outlook.stride[budget] = stride
        outlook.trial[budget] = 0.0 if price * (price + stride) < 0 else price + stride
        has_moved = True
    return has_moved
