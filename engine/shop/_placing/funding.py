"""A way for each task such that the budgets hold, to start from."""

from collections.abc import Mapping
from functools import cache, partial

from .._choosing import Takes, choose
from .._obstacles.steps import size_fault
from .encoding import Encoding
from .records import NONE


def funded_ways(encoding: Encoding, wanted: Mapping[int, int]) -> tuple[list[int], bool]:
    """The ways `wanted` for some tasks and the cheapest for the rest, changed where they would
    overspend. Tells whether the budgets then hold."""
    plan, modes = encoding.plan, encoding.modes
    funded = [NONE] * len(encoding.shop.tasks)
    if not plan.budgets:
        return funded, True
    fault = cache(partial(size_fault, plan))
    choices: dict[int, list[int]] = {}
    for task, facts in enumerate(encoding.shop.tasks):
        if ways := [*range(facts.first_way, facts.last_way)]:
            choices[task] = [way for way in ways if not fault(modes[way])] or ways

    def first_choice(task: int, ways: list[int]) -> int:
        if wanted.get(task) in ways:
            return ways.index(wanted[task])
        shares = [sum(n / max(1, plan.budgets[b]) for b, n in modes[way].spends) for way in ways]
        return shares.index(min(shares))

    prices: list[list[Takes]] = [[dict(modes[w].spends) for w in ways] for ways in choices.values()]
    firsts = [first_choice(task, ways) for task, ways in choices.items()]
    chosen, fits = choose(prices, dict(plan.budgets_left.items()), firsts)
    for (task, ways), index in zip(choices.items(), chosen, strict=True):
        funded[task] = ways[index]
    return funded, fits
