"""The table that a turn fills, and the inner step of that as vector instructions.

Left to the compiler, a loop over so few lanes spends more on checks than on its work.
"""

from typing import Any, NamedTuple

import numpy as np
from llvmlite import ir
from numba.core import types
from numba.extending import intrinsic, overload

from ..lines.automaton import Array

LANES = 32


class Table(NamedTuple):
    """A state has a band of lanes for each lead in weekends, with a lane for each lead in work.

    States are `stride` apart in `values`, and mornings `morning`. What lies between the bands and
    between the states stays infinite, as does the dead state, so a step out of the lanes leads
    nowhere. From `mask` on are lanes that are zero in the bands and infinite between.
    """

    values: Array
    morning: int
    stride: int
    mask: int
    lanes: int
    band: int
    level: int
    """The lane of no lead."""
    work_leads: Array
    weekend_leads: Array
    """Both by lane."""
    units: Array
    """By choice: its length in lanes."""
    priced: Array
    """By day and choice: all that it costs the worker in hand."""
    entry: Array
    """By choice: the least cost of those like it, on the day in hand."""
    denied: Array
    """By choice: whether its limit has kept the line from the cheapest way."""


def keep_lower(table: Array, to: int, old: int, new: int, extra: int, cost: float) -> None:
    """The numbers are places in the table, each the first of `LANES`: put the lower of `old`
    and `new + extra + cost` at `to`."""
    offered = table[new : new + LANES] + table[extra : extra + LANES] + np.float32(cost)
    table[to : to + LANES] = np.minimum(table[old : old + LANES], offered)


@intrinsic  # type: ignore[untyped-decorator]
def _keep_lower(_: Any, table: Any, to: Any, old: Any, new: Any, extra: Any, cost: Any) -> Any:
    def generate(context: Any, builder: Any, _: Any, arguments: Any) -> None:
        data = context.make_array(table)(context, builder, arguments[0]).data
        vector, index = ir.VectorType(ir.FloatType(), LANES), ir.IntType(32)
        to, *sources = (
            builder.bitcast(builder.gep(data, [at]), vector.as_pointer()) for at in arguments[1:5]
        )
        old, new, extra = (builder.load(source, align=4) for source in sources)
        first = builder.insert_element(vector(None), arguments[5], index(0))
        cost = builder.shuffle_vector(first, first, ir.VectorType(index, LANES)(None))
        offered = builder.fadd(builder.fadd(new, extra), cost)
        lower = builder.select(builder.fcmp_ordered("<", offered, old), offered, old)
        builder.store(lower, to, align=4)

    return types.void(table, *[types.int64] * 4, types.float32), generate


@overload(keep_lower, strict=False, jit_options={"_nrt": False})  # type: ignore[untyped-decorator]
def _overload(table: Any, to: Any, old: Any, new: Any, extra: Any, cost: Any) -> Any:
    return lambda table, to, old, new, extra, cost: _keep_lower(table, to, old, new, extra, cost)
