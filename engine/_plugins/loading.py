"""Importing a plugin, and checking what it lists before anything comes to rely on it."""

import re
from collections.abc import Mapping, Sequence, Set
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
from .plugin import Contents, Plugin
from .refusal import RefusalError
from .sources import constants_of

_STATED = "GANTTRY_API"
_ATTRIBUTES: dict[str, dict[str, type]] = {
    "Kind": {"name": str, "title": str, "tables": tuple},
    "Solver": {
        "name": str,
        "title": str,
        "summary": str,
        "kind": str,
        "features": Set,
        "options": Sequence,
    },
    "Format": {"name": str, "suffixes": tuple, "written_suffixes": tuple, "fallback": bool},
    "ShopRule": {"name": str, "title": str, "columns": Mapping, "tables": tuple},
    "ShopMeasure": {"name": str},
    "ShopReport": {"name": str},
}
_TIMES = (CellType.DURATION, CellType.RATE, CellType.TIME)


def imported(plugin: Plugin) -> object:
    """The object with the hooks. Its version is read first: a newer API may fail the import."""
    if plugin.is_outside:
        _check_version(constants_of(plugin.module).get(_STATED, 1))
    module = import_module(plugin.module)
    _check_version(getattr(module, _STATED, 1))
    inner = plugin.target.partition(":")[2]
    return attrgetter(inner)(module) if inner else module


def listing(hooked: object) -> Contents:
    """What the hooks list. Raises RefusalError, or whatever a hook does."""
    from ..shop import ShopMeasure, ShopReport, ShopRule  # the shop imports the registry

    manager = pluggy.PluginManager("ganttry")
    manager.add_hookspecs(hooks)
    manager.register(hooked)
    manager.check_pending()
    if not manager.get_hookcallers(hooked):
        raise RefusalError("It has no hooks. Mark its ganttry_solvers, or another, with @hookimpl.")

    def listed(hook: str, base: type) -> list[Any]:
        return [
            sound(thing, base, hook) for some in getattr(manager.hook, hook)() for thing in some
        ]

    return Contents(
        kinds=listed("ganttry_kinds", Kind),
        solvers=listed("ganttry_solvers", Solver),
        formats=listed("ganttry_formats", Format),
        rules=listed("ganttry_shop_rules", ShopRule),
        measures=listed("ganttry_shop_measures", ShopMeasure),
        reports=listed("ganttry_shop_reports", ShopReport),
    )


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


def sound(thing: Any, base: type, hook: str) -> Any:
    """The thing, unless RefusalError says what it lacks."""
    if not isinstance(thing, base):
        raise RefusalError(f"{hook} lists {thing!r}, which is not an instance of {base.__name__}.")
    for name, sort in _ATTRIBUTES[base.__name__].items():
        if not isinstance(getattr(thing, name, None), sort):
            raise RefusalError(
                f"{type(thing).__name__} needs `{name}`, as a {sort.__name__.lower()}."
            )
    if isinstance(thing, Kind):
        _check_members(thing, "tables", TableSpec)
    elif isinstance(thing, Solver):
        _check_members(thing, "features", str)
        _check_options(thing)
    elif base.__name__ == "ShopRule":
        _check_rule(thing)
    elif base.__name__ == "ShopMeasure":
        _check_measure(thing)
    elif isinstance(thing, Format):
        _check_members(thing, "suffixes", str)
        _check_members(thing, "written_suffixes", str)
    return thing


def _check_rule(rule: Any) -> None:
    from ..shop._own.tables import misfit_of

    _check_members(rule, "tables", TableSpec)
    if not re.fullmatch(r"\w+([ -]\w+)*", rule.name):
        raise RefusalError(f"{type(rule).__name__}.name must be words, such as no-two-reds.")
    if misfit := misfit_of(rule):
        raise RefusalError(f"{type(rule).__name__} {misfit}")


def _check_measure(measure: Any) -> None:
    from ..shop import FEATURES, RULES

    if not re.fullmatch(r"[a-wyz][a-z]*( [a-z0-9]+)*", measure.name):  # an x would mean "times"
        raise RefusalError(
            f"{type(measure).__name__}.name must be words in small letters, as an objective has "
            'them, such as "colour changes".'
        )
    if measure.name in FEATURES | RULES:
        raise RefusalError(f'Shop plans have a measure or a feature "{measure.name}" already.')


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
