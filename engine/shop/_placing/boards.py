"""Making boards, and moving records between lists and arrays."""

from collections.abc import Callable
from dataclasses import fields
from functools import cache
from operator import attrgetter
from typing import Any, TypeVar, get_args, get_type_hints

from .encoding import Encoding
from .funding import funded_ways
from .records import (
    NEVER,
    NONE,
    SHORTAGES,
    Board,
    Booking,
    Chair,
    Hold,
    Prospect,
    Shortage,
    Spot,
    Totals,
    Trial,
)

_Records = TypeVar("_Records", bound=tuple[Any, ...])


def empty_board(encoding: Encoding, roominess: int = 1) -> Board:
    """A board with nothing on it. The larger its `roominess`, the more pieces it can take."""
    shop = encoding.shop
    bookings: list[Booking] = []
    cursors = []
    for lane, facts in enumerate(shop.lanes):
        nodes = [Booking(-NEVER, -NEVER, lane, facts.family), Booking(NEVER, 2 * NEVER, lane)]
        if lane >= shop.first_pool:
            nodes.insert(1, Booking(-NEVER, NEVER, lane, 0))
        for offset, node in enumerate(nodes):
            node.previous, node.next = len(bookings) + offset - 1, len(bookings) + offset + 1
        cursors.append(len(bookings) + 1)
        bookings += nodes
    holds = sum(order.last_hold - order.first_hold for order in shop.orders)
    totals = Totals(used=len(bookings), pool_claims=holds)
    seats = [way.last_seat - way.first_seat for way in shop.ways]
    firsts = (task.first_way for task in shop.tasks if task.first_way < task.last_way)
    usual = 3 * holds + sum(2 + 3 * seats[w] + 6 * len(encoding.modes[w].uses) for w in firsts)
    spare = roominess * (usual + len(shop.needs) + 4 * len(shop.lanes) + 200)
    claims = roominess * 32 * (2 + max(seats, default=0))
    most_ways = max((task.last_way - task.first_way for task in shop.tasks), default=0)
    funded, funds = funded_ways(encoding, {})[0], dict(encoding.plan.budgets_left)
    for budget, amount in (s for way in funded if way != NONE for s in encoding.modes[way].spends):
        funds[budget] -= amount
    return Board(
        bookings=bookings + [Booking() for _ in range(spare)],
        cursors=cursors,
        window_cursors=list(encoding.first_windows),
        spots=[Spot(funded=way) for way in funded],
        holds=[Hold() for _ in shop.orders],
        totals=[totals],
        trials=[Trial(first_claim=0), Trial(first_claim=claims)],
        claims=[Booking() for _ in range(2 * claims)],
        shortages=[Shortage() for _ in range(SHORTAGES * (len(encoding.skills) + 1))],
        prospects=[Prospect() for _ in range(1 + most_ways)],
        last_asked=[0] * (len(encoding.skills) + 1),
        chairs=[Chair() for _ in range(max(seats, default=0))],
        funds=list(funds.values()),
    )


def filled_board(encoding: Encoding, fill: Callable[[Board], object], roominess: int = 1) -> Board:
    """A new board after `fill`, which is done again on a roomier one if it overflows."""
    while True:
        board = empty_board(encoding, roominess)
        fill(board)
        if not board.totals[0].overflow:
            return board
        roominess *= 3


def records_as_array(values: Any, kind: Any) -> Any:
    """A list of numbers or records as a numpy array, which compiled kernels take in its place."""
    import numpy

    if kind in (int, float):
        return numpy.array(values, kind)
    layout = numpy.dtype([(field.name, field.type) for field in fields(kind)], align=True)
    return numpy.array(list(map(values_of(kind), values)), layout)


def as_arrays(records: _Records) -> _Records:
    """A named tuple with arrays for its lists."""
    return _converted(records, records_as_array)


def board_as_arrays(board: Board) -> Board:
    """As `as_arrays`, without the time that converting all the spare bookings would take."""
    arrays: Any = as_arrays(board._replace(bookings=board.bookings[: board.totals[0].used]))
    arrays.bookings.resize(len(board.bookings), refcheck=False)
    return Board(*arrays)


def as_lists(records: _Records) -> _Records:
    """The reverse of `as_arrays`."""

    def convert(array: Any, kind: Any) -> Any:
        return array.tolist() if kind in (int, float) else [kind(*row) for row in array.tolist()]

    return _converted(records, convert)


def _converted(records: _Records, convert: Any) -> _Records:
    hints = get_type_hints(type(records)).values()
    parts = [
        convert(part, *get_args(hint)) if get_args(hint) else part
        for part, hint in zip(records, hints, strict=True)
    ]
    return type(records)(*parts)


@cache
def values_of(kind: Any) -> Any:
    return attrgetter(*(field.name for field in fields(kind)))
