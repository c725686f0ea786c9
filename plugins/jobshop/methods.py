"""Dispatching and proving: for any shop, and with the quicker rules that plain job shops allow."""

from ganttry.engine import Run, shop
from ganttry.engine.shop import FEATURES, Key, RunRecord, Schedule, ShopPlan, build
from ganttry.engine.shop import RULES as FACTORY_RULES
from ganttry.engine.toolkit import Wanted

from .plain.dispatch import dispatch
from .rules import EARLIEST_DUE, MODIFIED_DUE, MOST_WORK, Rule, tasks_of

_PROVABLE_INTERVALS = 600
_PROVABLE_MAKESPAN, _PROVABLE_SUM = 250, 80
"""In operations."""


class AnyShop:
    features = frozenset([*FEATURES, *FACTORY_RULES]) - {
        "options",
        "one option",
        "rest",
        "pinned options",
        "posted crews",
    }
    preference = 0

    def first_schedules(self, run: Run[ShopPlan, Schedule]) -> list[Schedule]:
        return [run.start or build(run.plan)]

    def dispatched(self, plan: ShopPlan, rule: Rule) -> Schedule:
        """A priority is set once, as of the job's release: the first in is the first released."""
        if rule is EARLIEST_DUE:
            return build(plan)
        ranks = {task.operation.key: rule.rank(task, task.ready) for task in tasks_of(plan)}
        positions: dict[Key, float] = {
            k: at for at, k in enumerate(sorted(ranks, key=ranks.__getitem__))
        }
        return build(plan, positions)

    def objection_to_proof(self, plan: ShopPlan) -> str | None:
        return shop.ExactSearch(plan).objection()

    def prove(self, record: RunRecord, workers: int, wanted: Wanted) -> None:
        shop.ExactSearch(record.run.plan).minimise(record, workers, wanted)

    def difficulty(self, record: RunRecord) -> float:
        """The plan's size over that at which a proof in ten seconds stops being likely."""
        if (
            count := len(record.run.plan.operations) - len(record.run.plan.progress)
        ) > 4 * _PROVABLE_INTERVALS:
            return count / _PROVABLE_INTERVALS
        return shop.ExactSearch(record.run.plan).size(record.schedule) / _PROVABLE_INTERVALS


class PlainShop(AnyShop):
    """For plans that have nothing but machines and straight routes."""

    features = frozenset(
        {"alternatives", "releases", "min waits", "priorities"}
        | {"makespan", "tardiness", "completion", "late jobs", "changeover", "labour cost"}
    )
    preference = 10

    def first_schedules(self, run: Run[ShopPlan, Schedule]) -> list[Schedule]:
        rule = MOST_WORK if _only_makespan(run.plan) else MODIFIED_DUE
        return [self.dispatched(run.plan, rule), *filter(None, [run.start])]

    def dispatched(self, plan: ShopPlan, rule: Rule) -> Schedule:
        return Schedule(tuple(placement.piece for placement in dispatch(plan, rule)))

    def difficulty(self, record: RunRecord) -> float:
        plan = record.run.plan
        size = sum(1 + len(operation.modes) for operation in plan.operations.values()) / 2
        is_makespan = plan.objective.terms[record.open_term or 0].keys() == {"makespan"}
        return size / (_PROVABLE_MAKESPAN if is_makespan else _PROVABLE_SUM)


def _only_makespan(plan: ShopPlan) -> bool:
    """Whether a schedule is better exactly when it is shorter."""
    counted = {name for term in plan.objective.terms for name, weight in term.items() if weight}
    if all(job.due is None for job in plan.jobs.values()):
        counted -= {"tardiness", "late jobs"}
    return counted - {"changeover", "labour cost"} == {"makespan"}
