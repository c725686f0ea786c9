"""A solver's options, from what was typed or passed to the values that the solver gets."""

from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from .._problems import InputError, did_you_mean
from .._solver import Solver
from ..tables import Column
from ..tables._cells import Cells
from ..tables._numbers import POINT


def option_named(solver: Solver[Any, Any], name: str) -> Column | None:
    """The option that a name stands for, whatever its case and spacing."""
    return next((column for column, _ in solver.options if column.is_called(name)), None)


def option_values(solver: Solver[Any, Any], given: Mapping[str, object]) -> dict[str, Any]:
    """Every option's value by name. A blank takes the default. Raises InputError."""
    texts = {_known(solver, name).name: _text(value) for name, value in given.items()}
    return {
        column.name: _value(solver, column, texts.get(column.name) or default.strip())
        for column, default in solver.options
    }


def _known(solver: Solver[Any, Any], name: str) -> Column:
    if column := option_named(solver, name):
        return column
    names = [column.name for column, _ in solver.options]
    listing = f" Its options are: {', '.join(names)}." if names else " It has no options."
    hint = did_you_mean(name, names) or listing
    raise InputError(f'The solver "{solver.title}" has no option "{name}".{hint}')


def _text(value: object) -> str:
    match value:
        case None:
            return ""
        case bool():
            return "yes" if value else "no"
        case Fraction():
            return str(float(value))
        case list() | tuple():
            return "; ".join(map(str, value))
    return str(value).strip()


def _value(solver: Solver[Any, Any], column: Column, text: str) -> Any:
    where = f'The solver "{solver.title}", option "{column.name}"'
    if not text:
        if column.required:
            raise InputError(f"{where}: it needs a value.")
        return None
    cells = Cells(tuple)
    cells.decimal = POINT
    try:
        return cells.parse(column, text)
    except ValueError as error:
        cause = str(error) if str(error).endswith((".", "?")) else f"{error}."
        raise InputError(f'{where}: "{text}" {cause}') from None
