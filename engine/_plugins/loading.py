"""Importing a plugin, and checking what it lists before anything comes to rely on it."""

from collections.abc import Sequence, Set
from importlib import import_module
from operator import attrgetter
from typing import Any

import pluggy

from .. import hooks
from .._formats import Format
from .._kind import Kind
from .._problems import InputError
from .._solver import Solver
from .._solving.options import option_values
from ..tables import CellType, Column, TableSpec
from .plugin import Plugin, RefusalError
from .sources import constants_of

_STATED = "GANTTRY_API"
_ATTRIBUTES: dict[type, dict[str, type]] = {
    Kind: {"name": str, "title": str, "tables": tuple},
    Solver: {
        "name": str,
        "title": str,
        "summary": str,
        "kind": str,
        "features": Set,
        "options": Sequence,
    },
    Format: {"name": str, "suffixes": tuple, "written_suffixes": tuple, "fallback": bool},
}
_TIMES = (CellType.DURATION, CellType.RATE, CellType.TIME)

Listing = tuple[list[Kind[Any, Any]], list[Solver[Any, Any]], list[Format]]


def imported(plugin: Plugin) -> object:
    """The object with the hooks. Its version is read first: a newer API may fail the import."""
    if plugin.is_outside:
        _check_version(constants_of(plugin.module).get(_STATED, 1))
    module = import_module(plugin.module)
    _check_version(getattr(module, _STATED, 1))
    inner = plugin.target.partition(":")[2]
    return attrgetter(inner)(module) if inner else module


def listing(hooked: object) -> Listing:
    """What the hooks list. Raises RefusalError, or whatever a hook does."""
    manager = pluggy.PluginManager("ganttry")
    manager.add_hookspecs(hooks)
    manager.register(hooked)
    manager.check_pending()
    if not manager.get_hookcallers(hooked):
        raise RefusalError("It has no hooks. Mark its ganttry_solvers, or another, with @hookimpl.")
    kinds, solvers, formats = (
        [_sound(thing, base, hook) for things in getattr(manager.hook, hook)() for thing in things]
        for hook, base in (
            ("ganttry_kinds", Kind),
            ("ganttry_solvers", Solver),
            ("ganttry_formats", Format),
        )
    )
    return kinds, solvers, formats


def _check_version(needed: object) -> None:
    if type(needed) is not int or needed < 1:
        raise RefusalError(
            f"It states {_STATED} = {needed!r}, which is no version. "
            f"Its author should write {_STATED} = {hooks.API_VERSION}."
        )
    if needed > hooks.API_VERSION:
        raise RefusalError(
            f"It needs version {needed} of the plugin API, and this Ganttry has version "
            f"{hooks.API_VERSION}. Upgrade Ganttry, or install an earlier release of the plugin."
        )


def _sound(thing: Any, base: type, hook: str) -> Any:
    if not isinstance(thing, base):
        raise RefusalError(f"{hook} lists {thing!r}, which is not an instance of {base.__name__}.")
    for name, sort in _ATTRIBUTES[base].items():
        if not isinstance(getattr(thing, name, None), sort):
            raise RefusalError(
                f"{type(thing).__name__} needs `{name}`, as a {sort.__name__.lower()}."
            )
    if isinstance(thing, Kind):
        _check_members(thing, "tables", TableSpec)
    elif isinstance(thing, Solver):
        _check_members(thing, "features", str)
        _check_options(thing)
    else:
        _check_members(thing, "suffixes", str)
        _check_members(thing, "written_suffixes", str)
    return thing


def _check_members(thing: object, name: str, sort: type) -> None:
    if not all(isinstance(member, sort) for member in getattr(thing, name)):
        raise RefusalError(f"Each of {type(thing).__name__}.{name} must be a {sort.__name__}.")


def _check_options(solver: Solver[Any, Any]) -> None:
    for option in solver.options:
        match option:
            case (Column() as column, str()) if column.type not in _TIMES:
                continue
        raise RefusalError(
            f"Each of {type(solver).__name__}.options must be a Column and its default text, "
            "for a number, a choice, a name or text."
        )
    try:
        option_values(solver, {})
    except InputError as error:
        raise RefusalError(f"A default cannot be read. {error}") from error
