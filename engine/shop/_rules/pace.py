"""How fast work goes: a machine's speed, and cycles that make several pieces. Solvers see only the
work that these come to."""

import math
from fractions import Fraction

from ..._objective import Number
from ...tables import CellType, Record
from .cells import Percent, WiderColumn, or_percent, without_pieces

ROUTES = (
    WiderColumn(
        "pieces per cycle",
        CellType.NUMBER,
        'With it, "per piece" is the time of one cycle, and the cycles are rounded up.',
        reads=without_pieces,
    ),
)
MACHINES = (
    WiderColumn(
        "speed",
        CellType.NUMBER,
        "80% or 0.8. Work, but not setup, takes its time divided by this.",
        reads=or_percent,
    ),
)
_FASTEST = 10


def read_speed(machine: Record) -> Number:
    value = machine.get("speed", 1)
    speed: Number = value.share if isinstance(value, Percent) else value
    if speed == 0:
        machine.complain("speed", "it must be above 0. List a machine that is down in Absences.")
    elif speed > _FASTEST and not isinstance(value, Percent):
        text = machine.text("speed")
        machine.complain("speed", f'"{text}" is no likely factor. Write a share like "{text}%".')
    return speed or 1


def work_for(route: Record, quantity: Number, speed: Number, fixed: Number | None = None) -> int:
    """`fixed` stands in for the row's duration."""
    cycle = route["pieces per cycle"]
    count = math.ceil(Fraction(quantity, cycle)) if cycle else quantity
    work = (route.get("duration", 0) if fixed is None else fixed) + route.get(
        "per piece", 0
    ) * count
    return math.ceil(work if speed == 1 else Fraction(work, speed))


def work_left(route: Record, quantity: Number, left: Number, speed: Number) -> int:
    """For the pieces still to make. A duration is shared among the pieces, unless there is a time
    per piece too: then it is behind the first piece."""
    if left >= quantity:
        return work_for(route, left, speed)
    fixed = 0 if route["per piece"] else route.get("duration", 0) * Fraction(left, quantity)
    return work_for(route, left, speed, fixed)
