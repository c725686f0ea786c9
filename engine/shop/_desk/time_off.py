"""When a shop does not work: its nights and weekends, and its breakdowns with their reasons."""

from collections import defaultdict
from dataclasses import replace

from ..._chart_extras import Downtime
from ..._study import Study
from ...tables import Reader
from .._calendar import Span, merge, subtract
from .._plan import ShopPlan
from .._tables import ABSENCES

_SHORTEST_NIGHT_SECONDS = 3 * 3600


def closed(plan: ShopPlan, span: Span) -> list[Span]:
    """The long stretches in which no shift is on. What runs at all hours does not count, and
    neither does one resource's absence, which must stay in sight."""
    calendars = {machine.calendar for machine in plan.machines.values()}
    calendars |= {worker.calendar for worker in plan.workers.values()}
    usual = {replace(calendar, absences=()) for calendar in calendars if not calendar.always}
    if not (plan.clock.dated and usual):
        return []
    gaps = subtract([span], merge(on for calendar in usual for on in calendar.windows(*span)))
    return [(a, b) for a, b in gaps if (b - a) * plan.clock.tick >= _SHORTEST_NIGHT_SECONDS]


def downtimes(study: Study) -> list[Downtime]:
    """The plan keeps no reasons, so they are read from the table. Holidays are only time off."""
    plan: ShopPlan = study.plan
    units = defaultdict(list)
    for name, machine in plan.machines.items():
        units[machine.work_centre].append(name)
    return [
        Downtime(name, row["from"], row["to"], row["reason"] or "")
        for row in Reader._past_settings(study._tables, study.kind.tables).rows(ABSENCES)
        if row.ok and row["resource"]
        for name in units.get(row["resource"], [row["resource"]])
    ]
