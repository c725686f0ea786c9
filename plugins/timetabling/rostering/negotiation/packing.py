"""A ward and its lines, laid out for the kernel."""

from math import gcd

import numpy as np

from ..lines.automaton import START, Array
from ..lines.contract import spare_of
from ..lines.ward import Ward
from ..period import SATURDAY, SUNDAY
from .lanes import LANES, Table
from .turns import WEEKENDS, Lines, Staff

_MOST_UNITS = 8
"""The longest shift spans this many lanes at most. Lengths that need more are rounded."""


def staff_of(ward: Ward) -> Staff:
    contracts, (workers, days, choices) = ward.contracts, ward.costs.shape
    orders = [contract.order for contract in contracts]
    layers = np.cumsum([0, *(len(order.step) for order in orders)])
    arcs = np.cumsum([0, *(len(order.arcs) for order in orders)])
    sizes = np.repeat([order.step.shape[1] for order in orders], np.diff(layers))
    limits, fair = np.full((workers, choices), days), np.zeros((workers, choices, 3), np.int64)
    opens = []
    for worker, contract in enumerate(contracts):
        limited = np.append(WEEKENDS, contract.limited)
        limits[worker, limited] = np.append(contract.weekends, contract.limits)
        fair[worker, limited] = contract.fair
        theirs = np.zeros((7, contract.order.working.size), np.int64)
        if contract.weekday.any():
            theirs[SATURDAY], theirs[SUNDAY] = 1, 1 - contract.order.working.ravel()
        opens.append(theirs)
    first_arcs = (order.first_arc[:-1] + arcs[at] for at, order in enumerate(orders))
    return Staff(
        layer=np.array([order.layer for order in orders]) + layers[:-1, None],
        first_row=sizes.cumsum() - sizes,
        step=np.concatenate([order.step.reshape(-1, choices) for order in orders]),
        opens=np.concatenate(opens, 1),
        first_arc=np.concatenate([*first_arcs, arcs[-1:]]),
        arcs=np.concatenate([order.arcs for order in orders]),
        alike=np.array([order.alike for order in orders]),
        weekday=np.max([contract.weekday for contract in contracts], 0),
        length=contracts[0].length,
        min_work=np.array([contract.min_work for contract in contracts]),
        max_work=np.array([contract.max_work for contract in contracts]),
        limits=limits,
        fair=fair.reshape(-1, 3),
        costs=ward.costs,
        groups=ward.demand.groups,
    )


def lines_of(ward: Ward, staff: Staff, lines: Array, prices: Array) -> Lines:
    rows, states = staff.first_row[staff.layer], np.full(len(lines), START)
    for day in range(lines.shape[1]):
        rows[:, day] += states
        states = staff.step[rows[:, day], lines[:, day]]
    spare = staff.limits - [np.bincount(line, minlength=len(staff.length)) for line in lines]
    spare[:, WEEKENDS] = [spare_of(*each)[0] for each in zip(ward.contracts, lines, strict=True)]
    parts = lines, rows, staff.length[lines].sum(1), spare
    reach = np.full(len(lines), float(lines.shape[1]))
    return Lines._make([*(np.concatenate([part, part[:1]]) for part in parts), prices, reach])


def table_for(ward: Ward) -> Table:
    length, (_, days, choices) = ward.contracts[0].length, ward.costs.shape
    unit = max(1, gcd(*length.tolist()), -(-int(length.max()) // _MOST_UNITS))
    units = np.rint(length / unit).astype(np.int64)
    gap = int(units.max())
    band, bands = (LANES // 4, 4) if gap <= 1 else (LANES, 3)
    lanes, level = band * bands, (bands // 2, (band - gap) // 2)
    stride = lanes + (LANES // 2 if gap <= 1 else 3 * LANES // 2)  # room for the longest step
    morning = stride * max(len(contract.closing) for contract in ward.contracts)
    mask = (days + 1) * morning + 2 * stride
    weekend, work = np.divmod(np.arange(lanes), band)
    values = np.full(mask + lanes, np.inf, np.float32)
    values[mask:][work < band - gap] = 0
    return Table(
        values=values,
        morning=morning,
        stride=stride,
        mask=mask,
        lanes=lanes,
        band=band,
        level=level[0] * band + level[1],
        work_leads=(work - level[1]) * unit,
        weekend_leads=weekend - level[0],
        units=units,
        priced=np.empty((days, choices)),
        entry=np.empty(choices),
        denied=np.empty(choices, bool),
    )
