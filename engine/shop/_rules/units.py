"""Work centres: several identical machines under one name. Solvers see ordinary machines."""

from collections.abc import Mapping
from typing import NamedTuple

from ...tables import CellType, Column, Record
from .._plan import ShopPlan

MACHINES = (
    Column("units", CellType.WHOLE, "That many identical machines, called Mill #1, Mill #2, …"),
)
_MOST_UNITS = 1000


class Listed(NamedTuple):
    """One machine of the Machines table."""

    row: Record
    work_centre: str | None


def read_units(rows: Mapping[str, Record]) -> dict[str, Listed]:
    machines = {}
    for name, row in rows.items():
        count = row.get("units", 1)
        if not 1 <= count <= _MOST_UNITS:
            row.complain("units", f'"{row.text("units")}" is not from 1 to {_MOST_UNITS:,}.')
        if count == 1 or not row.ok:
            machines[name] = Listed(row, None)
            continue
        for unit in (f"{name} #{number}" for number in range(1, count + 1)):
            if unit in rows:
                row.complain("units", f'one of them would be "{unit}", which is listed too.')
            machines[unit] = Listed(row, name)
    return machines


def work_centres(plan: ShopPlan) -> dict[str, list[str]]:
    """The units of each."""
    units: dict[str, list[str]] = {}
    for machine in plan.machines.values():
        if machine.work_centre:
            units.setdefault(machine.work_centre, []).append(machine.name)
    return units
