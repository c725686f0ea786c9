"""From a plan to its core."""

from typing import Any

from .._plan import ShopPlan, Staffing
from .arcs import add_arcs
from .calendars import add_calendars, add_prices, add_working_days, horizon_of
from .core import Core
from .levels import add_levels
from .modes import Modes
from .records import Shop, Term
from .resources import add_machine_states, add_resources
from .statements import last_date, spelt_out
from .tasks import add_tasks, add_windows


def lower(plan: ShopPlan, until: int = 0) -> Core:
    """The calendars are followed for as long as the work could take, and at least past `until`.

    Options are not taken: settle them with `Rostered` first.
    """
    written, plan = plan, spelt_out(plan)
    if written._own.statements:
        until = max(until, plan.now) + last_date(written._own)
    machines = sum(not machine.supplier for machine in plan.machines.values())
    lists: list[Any] = [[] for _ in Shop._fields[:-4]]
    is_dedicated = plan.staffing is Staffing.DEDICATED
    shop = Shop._make([*lists, machines, machines + len(plan.workers), int(is_dedicated), plan.now])
    core = Core(plan, shop, horizon_of(plan, until), written)
    add_resources(core)
    add_calendars(core)
    add_prices(core)
    add_levels(core)
    modes = Modes(core)
    add_tasks(core, modes)
    add_windows(core)
    add_arcs(core)
    add_machine_states(core, modes)
    add_working_days(core)
    unknown = {"labour cost", *(measure.name for measure in plan._own.measures)}
    for term in plan.objective.terms:
        weights = {m.replace(" ", "_"): float(w) for m, w in term.items() if m not in unknown}
        shop.terms.append(Term(**weights))
    return core
