"""What a change of the timetable makes worse, in words."""

from ..check import measures
from ..plan import RailPlan, Timetable
from .charts import lateness
from .words import measured


def harms(plan: RailPlan, before: Timetable, after: Timetable) -> tuple[str, ...]:
    """The trains that become late or later, the worst first. Without due times, a later end."""
    if all(train.due is None for train in plan.trains.values()):
        longer = measures(plan, after)["makespan"] - measures(plan, before)["makespan"]
        return (f"The last train arrives {measured(plan.clock, longer)} later.",) * (longer > 0)
    length, found = plan.clock.show_duration, []
    for name, train in plan.trains.items():
        if after.calls.get(name) is not before.calls.get(name):
            was, now = lateness(train, before), lateness(train, after)
            if now > was:
                instead = f", not {length(was)}" * (was > 0)
                found.append((was - now, f"{name} arrives {length(now)} late{instead}."))
    return tuple(text for _, text in sorted(found))
