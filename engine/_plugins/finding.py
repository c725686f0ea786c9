"""The plugins that there are: built in, installed as packages, and in the user's folder."""

import importlib
import sys
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from .folders import plugin_folders, switched_off
from .plugin import CORE, USER_PREFIX, Plugin
from .sources import constants_of

_GROUP = "ganttry.plugins"


def find_plugins() -> list[Plugin]:
    """In the order of loading, the built-in ones first. None of them is imported."""
    importlib.invalidate_caches()
    packaged = sorted(_in_packages(), key=lambda p: (p.is_outside, p.name != CORE, p.name))
    plugins, off = [*packaged, *_in_folder()], switched_off()
    by_name: dict[str, Plugin] = {}
    for plugin in plugins:
        first = by_name.setdefault(plugin.name, plugin)
        if first is not plugin:
            plugin.error = f"Another plugin ({first.origin}) has its name. Rename or remove one."
        plugin.can_switch = first is plugin and plugin.name != CORE
        plugin.on = not (plugin.can_switch and plugin.name in off)
    return plugins


def _in_packages() -> Iterator[Plugin]:
    """The current directory is not searched, since a plan may have brought anything into it."""
    from importlib.metadata import distributions  # slow, and a solver's process has no need of it

    seen = set()
    for package in distributions(path=[place for place in sys.path if place not in ("", ".")]):
        with suppress(OSError, TypeError, ValueError, KeyError):  # any package may be damaged
            if not (entries := package.entry_points.select(group=_GROUP)):
                continue
            facts = package.metadata
            name, is_outside = facts["Name"], facts["Name"] != "ganttry"
            if name not in seen:
                seen.add(name)
                origin = f"package {name}" if is_outside else "built in"
                for entry in entries:
                    target = f"{entry.module}:{entry.attr}" if entry.attr else entry.module
                    yield Plugin(entry.name, target, facts["Version"] or "", origin, is_outside)


def _in_folder() -> Iterator[Plugin]:
    """A file whose name begins with an underscore is there for the others to import."""
    from . import user

    folders = plugin_folders()
    user.__path__[:] = map(str, folders)
    for folder in folders:
        yield from map(_from_file, sorted(folder.glob("[!_.]*.py")))


def _from_file(file: Path) -> Plugin:
    module = USER_PREFIX + file.stem
    plugin = Plugin(file.stem, module, origin=f"file {file}", is_outside=True)
    if "." in file.stem:
        plugin.error = "Its name has a dot in it. Rename the file."
    else:
        plugin.version = str(constants_of(module).get("__version__", ""))
    return plugin
