"""A mode for each task such that the budgets hold, to start from."""

from collections.abc import Mapping
from functools import cache, partial

from .._choosing import Takes, choose
from .._core import Core
from .._core.records import NONE
from .._obstacles.steps import size_fault


def funded_modes(core: Core, wanted: Mapping[int, int]) -> tuple[list[int], bool]:
    """The modes `wanted` for some tasks and the cheapest for the rest, changed where they would
    overspend. Tells whether the budgets then hold."""
    plan = core.plan
    funded = [NONE] * len(core.shop.tasks)
    if not plan.budgets:
        return funded, True
    fault = cache(partial(size_fault, plan))
    choices: dict[int, list[int]] = {}
    for task, facts in enumerate(core.shop.tasks):
        if modes := [*range(facts.first_mode, facts.last_mode)]:
            choices[task] = [mode for mode in modes if not fault(core.modes[mode])] or modes

    def first_choice(task: int, modes: list[int]) -> int:
        if wanted.get(task) in modes:
            return modes.index(wanted[task])
        shares = [
            sum(n / max(1, plan.budgets[b]) for b, n in core.modes[mode].spends) for mode in modes
        ]
        return shares.index(min(shares))

    prices: list[list[Takes]] = [
        [dict(core.modes[w].spends) for w in modes] for modes in choices.values()
    ]
    firsts = [first_choice(task, modes) for task, modes in choices.items()]
    chosen, fits = choose(prices, dict(plan.budgets_left.items()), firsts)
    for (task, modes), index in zip(choices.items(), chosen, strict=True):
        funded[task] = modes[index]
    return funded, fits
