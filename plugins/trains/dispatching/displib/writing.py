"""A plan or its events as DISPLIB's JSON, in which trains and operations are numbered from 0."""

import json
from typing import Any

from ganttry.engine import InputError

from ..plan import DispatchPlan, Events, Operation, Step, known_events


def solution_text(plan: DispatchPlan, events: Events, cost: int) -> str:
    if unknown := set(events) - {event for event, _ in known_events(plan, events)}:
        _, train, operation = min(unknown)
        raise InputError(f"Events names {Step(train, operation)}, which is not in the plan.")
    numbers = {name: number for number, name in enumerate(plan.trains)}
    listed = [
        {"time": time, "train": numbers[train], "operation": plan.trains[train].index[operation]}
        for time, train, operation in events
    ]
    return json.dumps({"objective_value": cost, "events": listed})


def problem_text(plan: DispatchPlan) -> str:
    trains = list(plan.trains.values())
    if any(operation.pin for train in trains for operation in train.operations):
        raise InputError("A DISPLIB problem cannot hold pins. Remove them first.")
    objective = [
        {
            "type": "op_delay",
            "train": number,
            "operation": at,
            "threshold": max(0, due),
            "coeff": weight,
            "increment": penalty + weight * max(0, -due),
        }
        for number, train in enumerate(trains)
        for at, operation in enumerate(train.operations)
        for due, weight, penalty in operation.costs
    ]
    operations = [[_operation(operation) for operation in train.operations] for train in trains]
    return json.dumps({"trains": operations, "objective": objective})


def _operation(operation: Operation) -> dict[str, Any]:
    return {
        "start_lb": operation.earliest,
        **({} if operation.latest is None else {"start_ub": operation.latest}),
        "min_duration": operation.duration,
        "resources": [
            {"resource": track, "release_time": release}
            for track, release in operation.tracks.items()
        ],
        "successors": operation.successors,
    }
