"""Why an operation's bar cannot be dragged, or cannot go to a row."""

from collections.abc import Collection

from .._plan import Key, ShopPlan
from .gantt import MACHINES, WORKERS

_MOST_NAMED = 4


def why_not(plan: ShopPlan, view: str, key: Key, row: str, targets: Collection[str]) -> str:
    """`targets` are the rows that can take it. Blank where general words will do."""
    if (progress := plan.progress.get(key)) and progress.stopped is None:
        state = "has begun" if progress.finished is None else "is finished"
        return f"{key} {state}, so it cannot be dragged. Its times come from the Progress table."
    if key not in plan.operations:
        return f"{key} is no step of an order. It moves when its row in the tables is changed."
    if view == WORKERS:
        return f"{row} cannot take over {key}. {_any_of(targets)} can." if targets else ""
    if view != MACHINES:
        advice = f" Its machine is changed in the {MACHINES} view." * bool(plan.machines)
        return f"In this view, {key} keeps its row.{advice}"
    if (pin := plan.pins.get(key)) and pin.machine:
        return f"{key} is {'frozen on' if pin.frozen else 'pinned to'} {pin.machine}."
    return f"{row} cannot do {key}. It runs on {_any_of(targets)}."


def _any_of(names: Collection[str]) -> str:
    *first, last = sorted(names)
    if len(names) > _MOST_NAMED:
        first, last = first[: _MOST_NAMED - 1], f"{len(names) - _MOST_NAMED + 1:,} others"
    return f"{', '.join(first)} or {last}" if first else last
