"""The hooks through which a plugin lists what it brings.

A plugin is a module named in the entry-point group `ganttry.plugins`, or a single file in the
user's plugin folder, with any of these functions, each marked `@hookimpl`. Hooks only list things,
so they must be quick.

The module states the version of the API that it needs, as a plain number: `GANTTRY_API = 1`. The
hooks for shop rules, measures and reports need version 2.
"""

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

import pluggy

from ._formats import Format
from ._kind import Kind
from ._solver import Solver

if TYPE_CHECKING:
    from .shop import ShopMeasure, ShopReport, ShopRule

__all__ = [
    "API_VERSION",
    "ganttry_formats",
    "ganttry_kinds",
    "ganttry_shop_measures",
    "ganttry_shop_reports",
    "ganttry_shop_rules",
    "ganttry_solvers",
    "hookimpl",
]

API_VERSION = 2
"""It rises whenever the API grows. A plugin that needs this version or an earlier one loads."""

hookimpl = pluggy.HookimplMarker("ganttry")
_hookspec = pluggy.HookspecMarker("ganttry")


@_hookspec
def ganttry_kinds() -> Iterable[Kind[Any, Any]]:
    """The kinds of plan that the plugin defines."""
    return ()


@_hookspec
def ganttry_solvers() -> Iterable[Solver[Any, Any]]:
    """The plugin's solvers, for its own kinds of plan or for anyone else's."""
    return ()


@_hookspec
def ganttry_formats() -> Iterable[Format]:
    """The file formats that the plugin reads or writes."""
    return ()


@_hookspec
def ganttry_shop_rules() -> Iterable["ShopRule"]:
    """Rules that a shop plan can put to use by naming them."""
    return ()


@_hookspec
def ganttry_shop_measures() -> Iterable["ShopMeasure"]:
    """Key figures for the schedules of shop plans."""
    return ()


@_hookspec
def ganttry_shop_reports() -> Iterable["ShopReport"]:
    """Reports on the schedules of shop plans."""
    return ()
