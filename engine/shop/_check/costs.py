"""What a schedule costs from now on: machines, changeovers and energy."""

from bisect import bisect_right
from collections import defaultdict

from ..._objective import Number
from .._calendar import Span
from .._plan import ShopPlan
from .audit import Audit
from .sharing import uses


def costs_of(plan: ShopPlan) -> set[str]:
    """The costs that the objective has, or the tables give a price for."""
    machines = plan.machines.values()
    shared = {id(operation.modes): operation.modes for operation in plan.operations.values()}
    priced = {
        "machine cost": any(machine.rate for machine in machines)
        or any(mode.cost for modes in shared.values() for mode in modes),
        "changeover cost": any(c.cost for m in machines for c in m.changeover_details.values()),
        "energy cost": bool(plan.tariffs),
    }
    wanted = plan.objective.measures | plan._own.costs.keys()
    return {name for name, has in priced.items() if has or name in wanted}


def machine_cost(audit: Audit) -> Number:
    plan = audit.plan
    cost: Number = sum(work.mode.cost for work in audit.work.values() if work.mode)
    for key, run in audit.runs.items():
        if (machine := plan.machines.get(run.machine or "")) and key.job in plan.jobs:
            cost += machine.rate * sum(piece.end - piece.start for piece in run.pieces)
    return cost


def energy_cost(audit: Audit) -> Number:
    used: dict[str, list[tuple[int, int, int]]] = defaultdict(list)
    for pool, amount, stay in uses(audit):
        if pool in audit.plan.tariffs and stay.start < stay.end:
            used[pool].append((stay.start, stay.end, amount))
    cost: Number = 0
    for pool, spans in used.items():
        extent = min(span[0] for span in spans), max(span[1] for span in spans)
        for tariff in audit.plan.tariffs[pool]:
            windows = tariff.hours.windows(*extent)
            cost += tariff.price * sum(n * _within(windows, start, end) for start, end, n in spans)
    return cost


def _within(windows: list[Span], start: int, end: int) -> int:
    total, at = 0, bisect_right(windows, start, key=lambda window: window[1])
    while at < len(windows) and windows[at][0] < end:
        total += min(end, windows[at][1]) - max(start, windows[at][0])
        at += 1
    return total
