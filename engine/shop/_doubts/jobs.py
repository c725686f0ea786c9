"""Which orders there are, and how much work they have."""

import re
from dataclasses import replace

from ...tables import CellType, Document
from ...tables._numbers import is_ambiguous
from ...tables._settings import COMMON_SETTINGS
from ...tables._specs import split_unit
from ...tables._table import fold
from .._doubt_settings import RUN_TIME, UNLISTED_ROUTES
from .._tables import JOBS, ROUTES
from .settling import Settling

_DECIMAL = next(setting for setting in COMMON_SETTINGS if setting.name == "decimal")
_SETUP = re.compile("^setup(?!skill)|^rüst")


def has_orders_as_routes(document: Document) -> bool:
    """Whether the first column of Routes is called job or order, as in a flat file."""
    column = JOBS.column(ROUTES.headers(ROUTES.table(document)).get("route", ""))
    return column is not None and column.name == "job"


def settle_unlisted_routes(tables: Settling) -> None:
    routes, jobs = tables.column(ROUTES, "route"), tables.column(JOBS, "job")
    answer, is_flat = tables.answer(UNLISTED_ROUTES), has_orders_as_routes(tables.document)
    if not any(jobs.cells) or answer == "ignore" or not (answer or is_flat):
        return
    used = {name.casefold() for name in (*jobs.cells, *tables.column(JOBS, "route").cells, "")}
    first_rows: dict[str, int] = {}
    for row, name in enumerate(routes.cells):
        if name.casefold() not in used:
            first_rows.setdefault(name, row)
    if first_rows and answer:
        table, header = tables.table(JOBS), jobs.header
        rows = (tuple(name * (c == header) for c in table.columns) for name in first_rows)
        numbers = table.numbers and (*table.numbers, *table.numbers[-1:] * len(first_rows))
        tables.put(replace(table, rows=(*table.rows, *rows), numbers=numbers))
    elif first_rows:
        tables.doubt(
            UNLISTED_ROUTES,
            [routes.place(row) for row in first_rows.values()],
            f"{next(iter(first_rows))} has no row in Jobs.",
            {
                "ignore": "it is left out of the schedule",
                "jobs": "it is an order, and is scheduled",
            },
        )


def settle_run_time(tables: Settling) -> None:
    duration, per_piece = tables.column(ROUTES, "duration"), tables.column(ROUTES, "per piece")
    answer = tables.answer(RUN_TIME)
    if not any(duration.cells) or any(per_piece.cells):
        return
    if answer == "per piece":
        # What cannot be read stays where it is, so that the complaint names its column.
        sound = {c for c in set(duration.cells) if tables.value(CellType.RATE, c, duration.unit)}
        rows, table = duration.rows_with(sound), tables.table(ROUTES)
        header = f"per piece ({duration.unit})" if duration.unit else "per piece"
        columns = tuple(header if name == per_piece.header else name for name in table.columns)
        cells = {(row, header): duration.cells[row] for row in rows}
        cells |= {(row, duration.header): "" for row in rows}
        tables.put(replace(table, columns=columns).with_cells(cells))
    elif answer is None and fold(split_unit(duration.header)[0]) != "duration":
        has_setup = any(_SETUP.match(fold(header)) for header in tables.table(ROUTES).columns)
        many = next((text for text, pieces in tables.quantities().items() if pieces != 1), "")
        if has_setup and many:
            tables.doubt(
                RUN_TIME,
                [duration.place()],
                "this time stands beside a setup and a quantity, and does not say what it is for.",
                {
                    "per order": f"it is the time for a whole order, be that 1 piece or {many}",
                    "per piece": "it is multiplied by the quantity",
                },
            )


def doubt_thousands(tables: Settling) -> None:
    """`1,125` is refused unless something settles it, but `1.125` has always had a point."""
    quantity = tables.column(JOBS, "quantity")
    texts = {text for text in set(quantity.cells) if "." in text and is_ambiguous(text)}
    if texts and tables.cells._usual_mark() is None:
        rows = quantity.rows_with(texts)
        text = quantity.cells[rows[0]]
        whole = text.partition(".")[0]
        tables.doubt(
            _DECIMAL,
            [quantity.place(row) for row in rows],
            f'the point in "{text}" may mark decimals or thousands.',
            {
                "point": f"the quantity is {whole} and a fraction",
                "comma": f"the quantity is {text.replace('.', '')}",
            },
        )
