"""The rules of a factory, a module for each: its columns, how their cells are read, its features.

Nothing here imports the tables or their readers, which are put together from these modules.
"""

from collections.abc import Iterator, Sequence

from .._plan import Mode, ShopPlan
from . import batches, changeovers, costs, floor, links, materials, orders, outside, own, setups

RULES = {
    name: words
    for rule in (setups, links, outside, orders, changeovers, materials, batches, floor, costs, own)
    for name, words in rule.FEATURES.items()
}
"""The features that came after `FEATURES`. A solver lists those that it honours by name."""


def rule_features(plan: ShopPlan, modes: Sequence[Mode]) -> Iterator[str]:
    """Those of a plan that has these modes, some of them many times. Measures are left out."""
    yield from floor.of_plan(plan)
    yield from own.FEATURES if plan._own.rules else ()
    yield from materials.of_plan(plan, modes)
    for mode in modes:
        if mode.setup or mode.overlap or mode.blocks or mode.outside:
            yield from (*setups.of_mode(mode, plan), *links.of_mode(mode), *outside.of_mode(mode))
    for job in plan.jobs.values():
        yield from links.of_job(job)
        if job.lag_days:
            yield "working days"
        if job.order:
            yield "lots"
    for machine in plan.machines.values():
        yield from changeovers.of_machine(machine)
        if machine.batch_size:
            yield "batches"
    if plan._other_work and any(machine.changeovers for machine in plan.machines.values()):
        yield "set up for"
