"""The checker. It reads the plan and the pieces, and shares no logic with any solver."""

from ..._kind import Verdict
from .._plan import ShopPlan
from .._schedule import Schedule
from .audit import Audit
from .batches import check_batches
from .machines import check_machines
from .materials import check_materials
from .measures import measures
from .own_rules import check_own_rules
from .roster import check_roster
from .setups import check_setups
from .sharing import check_budgets, check_pools, check_workers
from .timing import check_horizon, check_jobs, check_maintenance, check_pins
from .work import check_work


def check(plan: ShopPlan, schedule: Schedule) -> Verdict:
    """Every rule that the schedule breaks, and its measures."""
    audit = Audit(plan, schedule)
    check_roster(audit)
    check_work(audit)
    check_batches(audit)
    check_setups(audit)
    check_jobs(audit)
    check_horizon(audit)
    check_maintenance(audit)
    check_pins(audit)
    check_machines(audit)
    check_workers(audit)
    check_pools(audit)
    check_budgets(audit)
    check_materials(audit)
    check_own_rules(audit)
    values = measures(plan, schedule, audit)
    return Verdict(tuple(audit.problems), values)
