"""The dispatching rules as priorities for the engine's builder, which keeps every other rule."""

from ganttry.engine.shop import Key, Schedule, ShopPlan, build

from ..rules import EARLIEST_DUE, Rule, tasks_of


def dispatched(plan: ShopPlan, rule: Rule) -> Schedule:
    """A priority is set once, as of the job's release: the first in is the job released first."""
    if rule is EARLIEST_DUE:
        return build(plan)
    ranks: dict[Key, float] = {}
    for task in tasks_of(plan):
        ranks[task.operation.key] = rule.rank(task, task.ready)
    positions = {key: position for position, key in enumerate(sorted(ranks, key=ranks.__getitem__))}
    return build(plan, positions)
