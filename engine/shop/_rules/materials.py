"""Materials: stock, receipts, and what steps consume and produce."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from fractions import Fraction
from typing import TypeAlias

from ..._objective import Number, exact, plain
from ...tables import CellType, Column, Reader, Record, TableSpec
from .._plan import Material, Mode, ShopPlan
from .._working_days import WorkingDays
from .cells import WiderColumn, number_in, or_working_days, signed, time_or_days, without_pieces

Amounts: TypeAlias = tuple[tuple[str, Number], ...]

MATERIALS = TableSpec(
    "Materials",
    (
        Column("material", CellType.NAME, "Its name.", required=True, defines="material"),
        WiderColumn("stock", CellType.NUMBER, "What is there now; 0 if blank.", reads=signed),
        WiderColumn("min", CellType.NUMBER, "The lowest level; 0 if blank.", reads=signed),
        WiderColumn("max", CellType.NUMBER, "The highest level, as of a tank.", reads=signed),
        WiderColumn(
            "lead time",
            CellType.DURATION,
            "With one, any amount can be bought, and is there that long after now.",
            reads=or_working_days,
        ),
    ),
    "What steps consume and produce.",
)
RECEIPTS = TableSpec(
    "Receipts",
    (
        Column("material", CellType.NAME, "What comes.", required=True, refers=("material",)),
        Column("at", CellType.TIME, "When it is there.", required=True),
        WiderColumn("quantity", CellType.NUMBER, "How much.", required=True, reads=without_pieces),
    ),
    "Deliveries that are on their way.",
)
ROUTES = (
    Column(
        "consumes",
        CellType.NAMES,
        "Taken for each piece when the work starts, such as: Steel: 2.5; Bolt M8: 4",
        refers=("material",),
    ),
    Column(
        "produces", CellType.NAMES, "Given for each piece when the work ends.", refers=("material",)
    ),
)
FEATURES = {
    "materials": "materials",
    "material limits": "materials with a highest level",
    "purchases": "materials that can be bought",
}


def read_materials(reader: Reader, now: int, days: WorkingDays) -> dict[str, Material]:
    rows = reader.named(MATERIALS)
    receipts: dict[str, list[tuple[int, Number]]] = defaultdict(list)
    for row in reader.rows(RECEIPTS):
        if not (row.ok and row.known("material", row["material"], rows, "material")):
            continue
        if row["at"] < now:
            cause = (
                "this is before now, so it is left out. Add it to the stock, or give a new date."
            )
            row.complain("at", cause, warning=True)
        elif row["quantity"]:
            receipts[row["material"]].append((row["at"], row["quantity"]))
    materials = {}
    for name, row in rows.items():
        lead_time = None
        if row["lead time"] is not None:
            ticks, count = time_or_days(row, "lead time", reader)
            lead_time = days._later(reader.clock, now, count) - now + ticks
        materials[name] = Material(name, *_levels(row), lead_time, tuple(sorted(receipts[name])))
    return materials


def _levels(row: Record) -> tuple[Number, Number, Number | None]:
    """A stock that is out of bounds already is a fact: it may not get any worse."""
    stock, least, most = row.get("stock", 0), row.get("min", 0), row["max"]
    if most is not None and most < least:
        row.complain("max", f'"{row.text("max")}" is below the min, {plain(least)}.')
    elif stock < least:
        cause = f"it is below the min already, so {plain(stock)} is taken as the min."
        row.complain("stock", cause, warning=True)
    elif most is not None and stock > most:
        cause = f"it is above the max already, so {plain(stock)} is taken as the max."
        row.complain("stock", cause, warning=True)
    return stock, min(least, stock), None if most is None else max(most, stock)


def read_amounts(row: Record, column: str, names: Collection[str], reader: Reader) -> Amounts:
    """A cell such as `Steel: 2.5; Bolt M8: 4`. A name alone is one for each piece."""
    if not row[column]:
        return ()
    amounts: dict[str, Number] = defaultdict(int)
    for entry in row[column]:
        name, _, amount = (entry, "", "1") if entry in names else entry.rpartition(":")
        material = reader.spelling(name.strip() or entry, "material")
        if not row.known(column, material, names, "material"):
            continue
        if not amount.strip():
            row.complain(column, f'"{entry}" lacks its amount. Write it like "Steel: 2.5".')
            continue
        read = row.attempt(column, lambda text: signed(text, number_in(reader)), amount.strip())
        amounts[material] += read or 0
    return tuple((material, amount) for material, amount in amounts.items() if amount)


def totals(amounts: Amounts, quantity: Number) -> Amounts:
    return tuple((name, exact(Fraction(each * quantity))) for name, each in amounts if quantity)


def of_plan(plan: ShopPlan, modes: Sequence[Mode]) -> Iterator[str]:
    if not plan.materials:
        return
    moved = {name for mode in modes for name, _ in (*mode.consumes, *mode.produces)}
    for name, material in plan.materials.items():
        if name in moved:
            yield "materials"
        if name in moved and material.lead_time is not None:
            yield "purchases"
        if material.max is not None and (name in moved or material.receipts):
            yield from ("materials", "material limits")
