"""Pins that no order of insertion keeps: CP-SAT fits their trains in, or proves that none can.

The other trains cannot matter, as they can always run after all these.
"""

from dataclasses import replace

from ortools.sat.python import cp_model

from ganttry.engine.toolkit.cpsat import new_solver, solve_while
from ganttry.engine.words import listed

from ..pathing import Dispatcher
from ..pathing.records import NEVER, line_of
from ..plan import RailPlan
from .construction import completed, is_pinned
from .goal import horizon
from .incumbent import Incumbent
from .model import Model


def settle_pins(incumbent: Incumbent) -> None:
    plan = incumbent.plan
    names = [name for name, train in plan.trains.items() if is_pinned(train)]
    status, departures = _fit(incumbent, _only(plan, names))
    if status == cp_model.INFEASIBLE:
        incumbent.prove_infeasible(_reason(_fewest(incumbent, names)))
    elif status == cp_model.OPTIMAL:
        dispatcher, times = Dispatcher(plan), iter(departures)
        for name in names:
            dispatcher.add(name, [next(times) for _ in plan.trains[name].legs])
        incumbent.take_timetable(completed(dispatcher))


def _only(plan: RailPlan, names: list[str]) -> RailPlan:
    return replace(plan, trains={name: plan.trains[name] for name in names})


def _fit(incumbent: Incumbent, plan: RailPlan) -> tuple[cp_model.CpSolverStatus, list[int]]:
    line = line_of(plan)
    # Pins are constraints and not windows, so that the model checks them against each other too.
    model = Model(line, [0] * len(line.train), [horizon(line)] * len(line.train))
    for leg, (earliest, latest) in enumerate(zip(line.earliest, line.latest, strict=True)):
        model.cp.add(model.leaves(leg) >= earliest)
        if latest != NEVER:
            model.cp.add(model.leaves(leg) <= latest)
    solver = new_solver(incumbent.run.threads, incumbent.run.seed)
    status = solve_while(solver, model.cp, incumbent.is_open)
    return status, model.departures(solver) if status == cp_model.OPTIMAL else []


def _fewest(incumbent: Incumbent, names: list[str]) -> list[str]:
    """Leave out ever smaller groups of trains, wherever the rest still cannot be fitted in."""
    group = len(names)
    while group > 1:
        group = (group + 1) // 2
        for first in reversed(range(0, len(names), group)):
            rest = names[:first] + names[first + group :]
            if not incumbent.is_open():
                return names
            if rest and _fit(incumbent, _only(incumbent.plan, rest))[0] == cp_model.INFEASIBLE:
                names = rest
    return names


def _reason(names: list[str]) -> str:
    if len(names) == 1:
        return f"{names[0]} has no path that keeps its pins. Remove or move one of them."
    return (
        f"{listed(names, most=len(names))} cannot all keep their pins: in whatever order they "
        "run, a section or a station is too full. Remove or move one of these pins."
    )
