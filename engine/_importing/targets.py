"""What a column of an export can be read as: a column of a table, or something to work one out."""

from functools import cache

from .._plugins.registry import installed
from ..shop._tables import JOBS, MACHINES, PROGRESS, ROUTES, TABLES, WORKERS
from ..tables import CellType, Column, TableSpec
from ..tables._table import fold

AFTER_ORDERS = "after orders"
OF_PROGRESS = ("started", "finished", "pieces done", "scrap", "remaining")
MACHINE_AND_TIME = "machine and time"
MACHINES_IN_TURN, TIMES_IN_TURN = "machines in turn", "times in turn"
WORK = ("duration", "per piece", "end", "event", MACHINE_AND_TIME, TIMES_IN_TURN)
"""Any of these tells how long a step takes."""
TIMED = (CellType.DURATION, CellType.RATE)
PLANNED = ("planned start", "planned end")

_LINE = Column("line", CellType.NAME, "Tells the items of one order apart. Each becomes a job.")
_PLANNED = [
    Column(name, help="Not read. The way back to the ERP uses its header.") for name in PLANNED
]
_WORKED_OUT = {
    ROUTES.name: (
        Column("job", CellType.NAME, "The order, where each lists its own steps."),
        _LINE,
        Column("sequence", CellType.NUMBER, "Steps with the same number may run side by side."),
        Column("pieces", CellType.NUMBER, "This step's own quantity."),
        Column("start", CellType.TIME, "With the end, it gives the duration."),
        Column("end", CellType.TIME, "With the start, it gives the duration."),
        Column("event", help="Whether the row's start is that of its step, or the end."),
        Column(MACHINE_AND_TIME, help="Both in one cell, such as: M1 (3)"),
        Column(MACHINES_IN_TURN, CellType.NAMES, "A list with the machine of each step."),
        Column(TIMES_IN_TURN, CellType.NAMES, "A list with the duration of each step."),
        Column("worker", CellType.NAMES, "The very people who must do it."),
        Column(AFTER_ORDERS, CellType.NAMES, "Orders that must end first."),
        *JOBS.columns,
        *(column for column in PROGRESS.columns if column.name in OF_PROGRESS),
        *_PLANNED,
    ),
    JOBS.name: (_LINE, Column("family", CellType.NAME, "For all its steps."), *_PLANNED),
    WORKERS.name: (Column("day", help="The date or weekday on which they work those shifts."),),
    MACHINES.name: (
        Column("day", help="The date or weekday on which it runs those shifts."),
        Column("per piece", CellType.RATE, "Its pace, for the steps that have no time."),
    ),
    PROGRESS.name: (_LINE,),
}


def table_names() -> list[str]:
    """The shop's first."""
    return list(dict.fromkeys(spec.name for spec in (*TABLES, *installed().tables)))


def table_called(name: str) -> str | None:
    return next((known for known in table_names() if fold(known) == fold(name)), None)


def is_known(table: str, header: str) -> bool:
    """Whether a plan would read a column with this header, by its name or a synonym."""
    return any(spec.column(header) for spec in installed().tables if spec.name == table)


def is_own(table: str, name: str) -> bool:
    """Whether a target is a column of the table, and not something to work one out from."""
    specs = (spec for spec in installed().tables if spec.name == table)
    return any(column.name == name for spec in specs for column in spec.columns)


def targets(table: str) -> dict[str, Column]:
    """Kinds of plan share table names, such as Workers, so those of every kind are offered."""
    return _targets(table, installed().tables)


@cache
def _targets(table: str, specs: tuple[TableSpec, ...]) -> dict[str, Column]:
    own = (column for spec in TABLES if spec.name == table for column in spec.columns)
    others = (column for spec in specs if spec.name == table for column in spec.columns)
    found: dict[str, Column] = {}
    for column in (*own, *_WORKED_OUT.get(table, ()), *others):
        found.setdefault(column.name, column)
    return found
