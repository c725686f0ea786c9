"""The cheapest lines under every rule, as shortest paths with resource constraints.

A *label* is the beginning of a line. Day by day, labels are extended in order of a lower bound on
their whole cost, and dropped if another is at least as good in every respect. At most `width` go
on. The lowest bound of those left behind limits what may have been missed, so a narrow search is
a quick heuristic, a wide one is exact, and both give a valid bound.
"""

from math import inf
from typing import NamedTuple

from ganttry.engine.kernels import by_reference, kernel

from .automaton import DEAD, Array
from .contract import Contract
from .outlook import (
    Outlook,
    allowance,
    longest_shift,
    look_at_work,
    opens_weekend,
    settle_prices,
    unfair,
)


class Labels(NamedTuple):
    """Up to `spare`, by the parity of the day and the label's number."""

    state: Array
    work: Array
    weekends: Array
    cost: Array
    spare: Array
    """What is left of each limited shift."""
    origin: Array
    """By day and label: its parent × the number of choices + its choice."""
    bounds: Array
    """With `offers`, a heap of the extensions to try."""
    offers: Array
    buckets: Array
    """With `chain`, a hash table of the new labels by state and work."""
    chain: Array


@kernel
def cheapest_lines(
    contract: Contract,
    costs: Array,
    prices: Array,
    rounds: int,
    width: int,
    cutoff: float,
    outlook: Outlook,
    labels: Labels,
    lines: Array,
) -> tuple[int, float]:
    """Fill `lines` with some that cost less than the cutoff, the cheapest first.

    Returns their number, and a cost that no line is below.
    """
    rules, ahead, store = by_reference(contract), by_reference(outlook), by_reference(labels)
    look_at_work(rules, costs, ahead)
    if settle_prices(rules, costs, prices, rounds, cutoff, ahead) >= cutoff:
        return 0, cutoff
    _begin(rules, store)
    days, choices = costs.shape
    count, floor = 1, cutoff
    for day in range(days):
        offered = _offer(rules, costs, prices, day, count, cutoff, ahead, store)
        count, missed = _admit(rules, costs, day, offered, width, store)
        floor = min(floor, missed)
    for line in range(min(count, len(lines))):
        floor = min(floor, labels.cost[days % 2, line])
        label = line
        for day in range(days - 1, -1, -1):
            lines[line, day] = labels.origin[day, label] % choices
            label = labels.origin[day, label] // choices
    return min(count, len(lines)), floor


@kernel
def _begin(contract: Contract, labels: Labels) -> None:
    labels.state[0, 0] = contract.start
    labels.work[0, 0] = 0
    labels.weekends[0, 0] = contract.weekends
    labels.cost[0, 0] = 0.0
    for at in range(len(contract.limits)):
        labels.spare[0, 0, at] = contract.limits[at]


@kernel
def _offer(
    contract: Contract,
    costs: Array,
    prices: Array,
    day: int,
    count: int,
    cutoff: float,
    outlook: Outlook,
    labels: Labels,
) -> int:
    """List the extensions that may still lead to a line below the cutoff. Returns how many."""
    now, choices, offered = day % 2, costs.shape[1], 0
    rate, worth = prices[0] / longest_shift(contract), allowance(contract, prices)
    step, layer = contract.order.step, contract.order.layer[day]
    for label in range(count):
        state, cost = labels.state[now, label], labels.cost[now, label]
        so_far = cost + rate * labels.work[now, label] - worth
        for at in range(len(contract.limited)):
            so_far -= prices[at + 1] * labels.spare[now, label, at]
        for choice in range(choices):
            after = step[layer, state, choice]
            left = labels.weekends[now, label] - opens_weekend(contract, day, state, choice)
            if after == DEAD or left < 0:
                continue
            bound = so_far + outlook.priced[day, choice] + outlook.cheapest[day + 1, after, left]
            if day + 1 == len(costs):
                bound = cost + costs[day, choice] + outlook.cheapest[day + 1, after, left]
                for at in range(len(contract.limited)):
                    spare = labels.spare[now, label, at] - (contract.limited[at] == choice)
                    bound += unfair(contract.fair, at + 1, spare)
            work = labels.work[now, label] + contract.length[choice]
            if (
                bound < cutoff
                and work + outlook.least_work[day + 1, after, left] <= contract.max_work
                and work - outlook.most_work[day + 1, after, left] >= contract.min_work
            ):
                labels.bounds[offered] = bound
                labels.offers[offered] = label * choices + choice
                offered += 1
    return offered


@kernel
def _admit(
    contract: Contract, costs: Array, day: int, offered: int, width: int, labels: Labels
) -> tuple[int, float]:
    """Make labels of the best offers. Returns how many, and the lowest bound left behind."""
    bounds, offers, then = labels.bounds, labels.offers, (day + 1) % 2
    for at in range(offered // 2 - 1, -1, -1):
        _sink(bounds, offers, at, offered)
    buckets = 2 * min(width, offered) + 1
    for bucket in range(buckets):
        labels.buckets[bucket] = -1
    count = 0
    while offered and count < width:
        if _extend(contract, costs, day, offers[0], count, labels):
            if day + 1 == len(costs):  # only now is it known how fair the line is
                labels.cost[then, count] = bounds[0]
            bucket = (labels.work[then, count] * 1021 + labels.state[then, count]) % buckets
            labels.chain[count] = labels.buckets[bucket]
            if not _is_dominated(contract, then, count, labels):
                labels.buckets[bucket] = count
                count += 1
        offered -= 1
        bounds[0], offers[0] = bounds[offered], offers[offered]
        _sink(bounds, offers, 0, offered)
    return count, bounds[0] if offered else inf


@kernel
def _extend(
    contract: Contract, costs: Array, day: int, offer: int, label: int, labels: Labels
) -> bool:
    """Write the offer as a label of the next day. Returns whether it keeps to the limits."""
    now, then = day % 2, (day + 1) % 2
    parent, choice = offer // costs.shape[1], offer % costs.shape[1]
    for at in range(len(contract.limited)):
        spare = labels.spare[now, parent, at] - (1 if contract.limited[at] == choice else 0)
        if spare < 0:
            return False
        is_shared = contract.fair[at + 1, 2] > 0
        labels.spare[then, label, at] = spare if is_shared else min(spare, len(costs) - day - 1)
    state = labels.state[now, parent]
    spent = opens_weekend(contract, day, state, choice)
    labels.state[then, label] = contract.order.step[contract.order.layer[day], state, choice]
    labels.work[then, label] = labels.work[now, parent] + contract.length[choice]
    labels.weekends[then, label] = labels.weekends[now, parent] - spent
    labels.cost[then, label] = labels.cost[now, parent] + costs[day, choice]
    labels.origin[day, label] = offer
    return True


@kernel
def _is_dominated(contract: Contract, side: int, label: int, labels: Labels) -> bool:
    """To have more left of a limit is never worse by more than the weight of fairness for each."""
    rival = labels.chain[label]
    while rival >= 0:
        more = labels.weekends[side, rival] - labels.weekends[side, label]
        lead = labels.cost[side, label] - labels.cost[side, rival] - more * contract.fair[0, 2]
        if (
            labels.state[side, rival] == labels.state[side, label]
            and labels.work[side, rival] == labels.work[side, label]
        ):
            at = 0
            while at < len(contract.limited) and more >= 0 and lead >= 0:
                more = labels.spare[side, rival, at] - labels.spare[side, label, at]
                at += 1
                lead -= more * contract.fair[at, 2]
            if more >= 0 and lead >= 0:
                return True
        rival = labels.chain[rival]
    return False


@kernel
def _sink(bounds: Array, offers: Array, at: int, size: int) -> None:
    bound, offer = bounds[at], offers[at]
    while 2 * at + 1 < size:
        child = 2 * at + 1
        if child + 1 < size and bounds[child + 1] < bounds[child]:
            child += 1
        if bounds[child] >= bound:
            break
        bounds[at], offers[at] = bounds[child], offers[child]
        at = child
    bounds[at], offers[at] = bound, offer
