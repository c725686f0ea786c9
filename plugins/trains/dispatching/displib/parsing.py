"""DISPLIB's JSON to tables. Trains and operations are named by their numbers, from 0."""

import json
from collections.abc import Collection, Iterator
from typing import Any, NamedTuple

from ganttry.engine import InputError, Limits, Source
from ganttry.engine.tables import Table
from ganttry.engine.words import did_you_mean

from ..tables import COSTS, EVENTS, OPERATIONS, SETTINGS

_OPERATION_KEYS = ("min_duration", "successors", "start_lb", "start_ub", "resources")
_COST_KEYS = ("type", "train", "operation", "threshold", "coeff", "increment")


class Node(NamedTuple):
    """A value that knows its place in the file, such as `trains[2][0].successors`."""

    value: Any
    file: str
    place: str = ""

    def error(self, cause: str) -> InputError:
        return InputError(f"{', '.join(filter(None, (self.file, self.place)))}: {cause}.")

    def having(self, keys: Collection[str]) -> "Node":
        """Itself, if it is an object with no other keys: a misspelt one would drop a rule."""
        if not isinstance(self.value, dict):
            raise self.error("this should be an object")
        for key in self.value:
            if key not in keys:
                text = self.error(f'"{key[:60]}" is not a key here')
                raise InputError(f"{text}{did_you_mean(key, keys)}")
        return self

    def member(self, key: str, default: Any = None) -> "Node":
        if key not in self.value and default is None:
            raise self.error(f'"{key}" is missing')
        return Node(self.value.get(key, default), self.file, f"{self.place}.{key}".lstrip("."))

    def entries(self) -> list["Node"]:
        if not isinstance(self.value, list):
            raise self.error("this should be a list")
        return [Node(v, self.file, f"{self.place}[{at}]") for at, v in enumerate(self.value)]

    def whole(self, low: int = 0, high: int = Limits.number) -> int:
        value = self.value
        if type(value) not in (int, float) or not low <= value <= high or value != int(value):
            raise self.error(f"this should be a whole number from {low:,} to {high:,}")
        return int(value)


def parse(source: Source) -> Node:
    name = source.path.name
    try:
        return Node(json.loads(source.data), name)
    except json.JSONDecodeError as error:
        place = f"line {error.lineno}, column {error.colno}"
        raise InputError(f"{name}, {place}: the JSON is damaged ({error.msg}).") from error
    except (ValueError, RecursionError) as error:
        raise InputError(f"{name}: the JSON is damaged.") from error


def train_name(number: int) -> str:
    return f"Train {number}"


def problem_tables(problem: Node, name: str) -> tuple[Table, ...]:
    problem.having(("trains", "objective"))
    trains = [train.entries() for train in problem.member("trains").entries()]
    if [] in trains:
        raise problem.member("trains").entries()[trains.index([])].error("it has no operations")
    names = _TrackNames()
    operations = [
        (train_name(number), at, *_operation_cells(operation, at, len(train) - 1, names))
        for number, train in enumerate(trains)
        for at, operation in enumerate(train)
    ]
    costs = [_cost_row(cost, trains) for cost in problem.member("objective").entries()]
    return SETTINGS.filled([("name", name)]), OPERATIONS.filled(operations), COSTS.filled(costs)


def solution_table(solution: Node) -> tuple[Table, int | None]:
    """With the cost that it states."""
    solution.having(("events", "objective_value"))
    rows, before = [], 0
    for order, event in enumerate(solution.member("events").entries(), start=1):
        event.having(("time", "train", "operation"))
        train, operation, time = (event.member(k).whole() for k in ("train", "operation", "time"))
        if time < before:
            raise event.error(f"its time, {time}, is before that of the event before it, {before}")
        rows.append((train_name(train), operation, time, order))
        before = time
    is_stated = "objective_value" in solution.value
    stated = solution.member("objective_value").whole(high=2**128) if is_stated else None
    return EVENTS.filled(rows), stated


def _operation_cells(node: Node, at: int, last: int, names: "_TrackNames") -> Iterator[object]:
    node.having(_OPERATION_KEYS)
    tracks, releases = [], []
    for resource in node.member("resources", []).entries():
        resource.having(("resource", "release_time"))
        tracks.append(names.of(resource.member("resource")))
        releases.append(str(resource.member("release_time", 0).whole()))
    listed = node.member("successors")
    if bool(listed.entries()) != (at < last):
        raise listed.error("the last operation of a train has no successors, and only that one")
    successors = [str(entry.whole(at + 1, last)) for entry in listed.entries()]
    yield "; ".join(tracks)
    yield node.member("min_duration", 0).whole()
    yield "; ".join(releases if len(set(releases)) > 1 else set(releases) - {"0"})
    yield node.member("start_lb", 0).whole() or ""
    yield node.member("start_ub").whole() if "start_ub" in node.value else ""
    yield "; ".join(successors)


class _TrackNames:
    """Tables part names at `;`, and ignore case and spacing. That must not join two resources."""

    def __init__(self) -> None:
        self._names: dict[str, str] = {}
        self._taken: set[str] = set()

    def of(self, resource: Node) -> str:
        if not isinstance(resource.value, str):
            raise resource.error("this should be a name in quotes")
        if resource.value not in self._names:
            letters = (c if c.isprintable() else " " for c in resource.value.replace(";", ","))
            name = " ".join("".join(letters).split()) or "Track"
            while name.casefold() in self._taken:
                name = f"{name} ({len(self._taken)})"
            self._taken.add(name.casefold())
            self._names[resource.value] = name
        return self._names[resource.value]


def _cost_row(node: Node, trains: list[list[Node]]) -> tuple[object, ...]:
    node.having(_COST_KEYS)
    if node.member("type").value != "op_delay":
        raise node.member("type").error('the only type is "op_delay"')
    train = node.member("train").whole(high=len(trains) - 1)
    operation = node.member("operation").whole(high=len(trains[train]) - 1)
    due, weight, penalty = (node.member(key, 0).whole() for key in _COST_KEYS[3:])
    return train_name(train), operation, due, weight, penalty or ""
