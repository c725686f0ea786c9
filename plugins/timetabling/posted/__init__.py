"""A job shop whose people are posted at one machine for a whole shift.

The method is that of Artigues, Gendreau, Rousseau and Vergnaud, "Solving an integrated employee
timetabling and job-shop scheduling problem via hybrid branch-and-bound". An operation's possible
starts fall into *demand intervals*, within each of which it touches the same shifts. Choosing an
interval fixes its demand for people, so the linear relaxation sees the schedule as well as the
roster. CP-SAT takes the place of their branch-and-bound.
"""

from itertools import pairwise

from ganttry.engine import Run, Solver
from ganttry.engine.shop import RunRecord, Schedule, ShopPlan

from .sizes import is_countable

_MOST_OPERATIONS = 1500


class PostedSolver(Solver[ShopPlan, Schedule]):
    kind = "shop"
    features = frozenset(
        {"posted crews", "options", "one option", "rest", "pinned options", "calendars"}
        | {"alternatives", "releases", "deadlines", "parallel steps", "min waits", "max waits"}
        | {"job order", "pins", "priorities"}
        | {"makespan", "labour cost", "tardiness", "completion", "changeover"}
    )

    def objection(self, plan: ShopPlan) -> str | None:
        if not plan.has_options or plan.staffing != "posted":
            return 'It is for plans with Options and the staffing "posted".'
        if len(plan.operations) > _MOST_OPERATIONS:
            return f"It takes up to {_MOST_OPERATIONS} operations."
        if any(machine.calendar.weekly for machine in plan.machines.values()):
            return "It cannot handle machines with weekly shifts."
        if objection := _objection_to_shifts(plan):
            return objection
        if not is_countable(plan):
            return "It counts in whole numbers, and the costs or weights are too finely divided."
        return None

    def preference(self, plan: ShopPlan) -> int:
        return 10


class Posted(PostedSolver):
    name = "posted"
    title = "Posted crews"
    summary = "Artigues's model of demand intervals on CP-SAT: schedule and roster, with proofs."

    def solve(self, run: Run[ShopPlan, Schedule]) -> None:
        from .search import minimise

        minimise(RunRecord(run))


class Automatic(Posted):
    name = "automatic"
    title = "Automatic"


class Sequential(PostedSolver):
    name = "sequential"
    title = "Schedule, then roster"
    summary = "For comparison: the best schedule without people, then its cheapest roster."

    def solve(self, run: Run[ShopPlan, Schedule]) -> None:
        from .search import schedule_then_staff

        schedule_then_staff(RunRecord(run))


class TradeOff(PostedSolver):
    name = "trade-off"
    title = "Trade-off curve"
    summary = "The least labour cost for each makespan, from the shortest on."

    def objection(self, plan: ShopPlan) -> str | None:
        if str(plan.objective) != "makespan, labour cost" or plan.makespan_slack:
            return 'It needs the objective "makespan, labour cost", and no makespan slack.'
        return super().objection(plan)

    def solve(self, run: Run[ShopPlan, Schedule]) -> None:
        from .search import trace_trade_off

        trace_trade_off(RunRecord(run))


def _objection_to_shifts(plan: ShopPlan) -> str | None:
    hours = set()
    for worker in plan.workers.values():
        certain = worker.calendar
        if certain.always or certain.weekly or certain.stretches:
            return f"All hours have to be options, and {worker.name} has others."
        for option in worker.options:
            if option.hours.weekly or len(option.hours.stretches) != 1:
                return f"Each shift has to be one single stretch, and {option.shift} is not."
            ((start, end),) = option.hours.stretches
            if any(a < end and start < b and (start < a or b < end) for a, b in certain.absences):
                return f"{worker.name} is absent for only a part of {option.shift}."
            hours.add((start, end, option.shift))
    for (_, end, first), (start, _, second) in pairwise(sorted(hours)):
        if start < end:
            return f"Shifts may not overlap, and {first} and {second} do."
    return None


SOLVERS = (Automatic(), Posted(), Sequential(), TradeOff())
