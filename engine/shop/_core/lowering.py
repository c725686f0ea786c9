"""From a plan to its core."""

from collections import deque
from copy import copy
from dataclasses import replace
from typing import Any, NamedTuple

from ..._garbage import without_collecting
from .._plan import ShopPlan, Staffing
from .arcs import add_arcs
from .calendars import Reach, add_calendars, add_prices, add_working_days, reach_of
from .core import Core
from .levels import add_levels
from .modes import Modes
from .records import Shop, Term
from .resources import add_machine_states, add_resources
from .statements import last_date, spelt_out
from .tasks import add_tasks, add_windows


class _Lowered(NamedTuple):
    core: Core
    reach: Reach


_recent: deque[_Lowered] = deque(maxlen=2)
"""Not kept with the plans, of which undo holds many."""


def lower(plan: ShopPlan, until: int = 0) -> Core:
    """The calendars are followed for as long as the work could take, and at least past `until`.

    Options are not taken: settle them with `Rostered` first. Asking again about the same plan
    costs little, and may give the same core.
    """
    if plan._own.statements:
        until = max(until, plan.now) + last_date(plan._own)
    known = [each for each in _recent.copy() if each.core.written is plan]
    for core, reach in known:
        if core.horizon == reach.horizon(until):
            return core
    with without_collecting():
        if known:
            core = _with_horizon(core, reach.horizon(until))
        else:
            reach = reach_of(spelt := spelt_out(plan))
            core = _lower(plan, spelt, reach.horizon(until))
    _recent.append(_Lowered(core, reach))
    return core


def _with_horizon(other: Core, horizon: int) -> Core:
    """It shares all the records that do not repeat with the week."""
    resources = list(map(copy, other.shop.resources))
    shop = other.shop._replace(
        resources=resources, windows=[], first_windows=[], prices=[], days=[]
    )
    core = replace(other, shop=shop, horizon=horizon, calendars=[])
    add_calendars(core)
    add_prices(core)
    add_working_days(core)
    return core


def _lower(written: ShopPlan, plan: ShopPlan, horizon: int) -> Core:
    machines = sum(not machine.supplier for machine in plan.machines.values())
    lists: list[Any] = [[] for _ in Shop._fields[:-4]]
    is_dedicated = plan.staffing is Staffing.DEDICATED
    shop = Shop._make([*lists, machines, machines + len(plan.workers), int(is_dedicated), plan.now])
    core = Core(plan, shop, horizon, written)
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
