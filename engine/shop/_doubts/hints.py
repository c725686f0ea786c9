"""Warnings of tables that are sound, but seldom mean what they say."""

import re

from ...tables._table import fold
from .._tables import JOBS, MACHINES, OPTIONS, ROUTES, SHIFTS, WORKERS
from .settling import Settling

_MASS = re.compile(r"(kg|g|t|lbs?|oz|tons?|tonnes?|kilos?|grams?|pounds?)\.?", re.IGNORECASE)
_RULES = {
    r"set ?up|change ?over|rüst\w*": "a setup: no time is planned for it",
    r"capacity|kapazität|no of machines": "a capacity: it neither limits nor adds anything",
    r"units?|uom|einheit": "a unit: numbers are read without it",
    r"status|state|^(done|closed|cancell?ed|completed?)$": "a status: every row counts as open",
    r"prio|priority|urgent|urgency|rush": "a priority: only the column weight ranks orders",
    r"efficiency|oee|speed|yield|scrap": "a rate of output: durations are taken as they stand",
    r"(queue|move|transport|wait|lead|cooling|drying) (time|hrs|hours|days)|overlap": (
        "a time between steps: each may start as soon as the one before it ends"
    ),
    r"qty|quantity|pieces|menge": "a quantity: it multiplies nothing",
    r"due|deadline|delivery date|ship date": "a due date: nothing is late against it",
    r"predecessors?|successors?|depends|dependenc\w+": "an order of steps: nothing waits for it",
}
_SIGNS = [(re.compile(rf"\b(?:{words})\b"), effect) for words, effect in _RULES.items()]
_NOT_NAMES = re.compile(r"name|desc|note|comment|remark|text|customer|title")


def warn(tables: Settling) -> None:
    _of_quantities(tables)
    _of_shifts(tables)
    _of_weights(tables)
    _of_spellings(tables)
    _of_unread_rules(tables)
    _of_unread_machines(tables)


def _of_quantities(tables: Settling) -> None:
    quantity = tables.column(JOBS, "quantity")
    zeros = {text for text, pieces in tables.quantities().items() if pieces == 0}
    status = tables.column(JOBS, "status").cells
    if rows := [row for row in quantity.rows_with(zeros) if fold(status[row]) in ("", "open")]:
        tables.warn(
            quantity.place(rows[0]),
            "the quantity is 0, so its time per piece counts for nothing, but the job is "
            f"scheduled with its fixed times{_in_all(rows)}.",
        )


def _of_shifts(tables: Settling) -> None:
    mentions = ((MACHINES, "shifts"), (WORKERS, "shifts"), (OPTIONS, "shift"))
    worked = {name.casefold() for each in mentions for name in tables.column(*each).names}
    shifts = tables.column(SHIFTS, "shift")
    idle = {name for name in shifts.cells if name and name.casefold() not in worked}
    if rows := shifts.rows_with(idle):
        effect = "adds no hours" if worked else "limits nothing, and all work runs round the clock"
        tables.warn(
            shifts.place(rows[0]),
            f'nobody works the shift "{shifts.cells[rows[0]]}"{_in_all(list(idle))}, so it '
            f"{effect}. Name it under shifts in Machines or Workers.",
        )


def _of_weights(tables: Settling) -> None:
    weight = tables.column(JOBS, "weight")
    if _MASS.fullmatch(weight.unit) and any(weight.cells):
        tables.warn(
            weight.place(),
            "this is read as a priority, so heavy orders count for more when they are late. "
            'If it is a mass, call the column "mass".',
        )


def _of_spellings(tables: Settling) -> None:
    """Machines has a warning of its own for a name that it lacks."""
    machines = tables.column(ROUTES, "machine")
    if any(tables.column(MACHINES, "machine").cells):
        return
    spellings: dict[str, str] = {}
    for name in sorted(machines.names):
        numbers = [digits.lstrip("0") for digits in re.findall(r"\d+", name)]
        key = re.sub(r"\d+", "0", fold(name)) + ",".join(numbers)
        if (other := spellings.setdefault(key, name)).casefold() != name.casefold():
            tables.warn(
                machines.place(),
                f'"{other}" and "{name}" are two machines, which work side by side. '
                "If they are one, spell them alike.",
            )
            return


def _of_unread_rules(tables: Settling) -> None:
    for spec in (JOBS, ROUTES, MACHINES, WORKERS):
        for header in tables.unread(spec):
            spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|[\W_]+", " ", header[:100]).casefold()
            effect = next((effect for sign, effect in _SIGNS if sign.search(spaced)), None)
            if effect and not spec.column(header) and any(tables.under(spec, header)):
                tables.remark(spec, header, f"It looks like {effect}.")


def _of_unread_machines(tables: Settling) -> None:
    """A project has no machines either, but its names do not repeat."""
    if any(tables.column(ROUTES, "machine").cells):
        return
    for header in tables.unread(ROUTES):
        cells = [cell for cell in tables.under(ROUTES, header) if cell]
        names = set(cells)
        is_names = all(len(name) <= 30 and re.search(r"[^\W\d]", name) for name in names)
        is_repeated = len(names) < len(cells) or not _NOT_NAMES.search(header.casefold())
        if is_names and is_repeated and 2 * len(cells) > max(2, len(tables.table(ROUTES).rows)):
            tables.remark(
                ROUTES,
                header,
                "No step has a machine, so no job waits for another. "
                'If these are the machines, call the column "machine".',
            )


def _in_all(found: list[int] | list[str]) -> str:
    return f" ({len(found):,} in all)" if found[1:] else ""
