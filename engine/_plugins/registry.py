"""The installed plugins, and all that they list."""

import sys
from contextlib import redirect_stdout
from dataclasses import dataclass, field
from threading import RLock

from .._problems import InputError, Problem, did_you_mean
from ..tables import TableSpec
from .finding import find_plugins
from .folders import set_switch
from .loading import imported, listing
from .plugin import Contents, Plugin
from .refusal import RefusalError, cause_of
from .trial import forget_trial, try_out

_UNIQUE = {"kinds": "kind of plan", "rules": "rule", "measures": "measure", "reports": "report"}


@dataclass(eq=False)
class Registry(Contents):
    """`plugins` has those that are off or failed to load too; the others work all the same."""

    plugins: list[Plugin] = field(default_factory=list)

    @property
    def problems(self) -> list[Problem]:
        return [Problem(text, warning=True) for p in self.plugins for text in _complaints(p)]

    @property
    def tables(self) -> tuple[TableSpec, ...]:
        return tuple(spec for kind in self.kinds for spec in kind.tables)

    def plugin(self, name: str) -> Plugin | None:
        return next((plugin for plugin in self.plugins if plugin.name == name), None)

    def add(self, hooked: object) -> Contents:
        """Take in all that an object's hooks list or, if anything is amiss, nothing."""
        listed = listing(hooked)
        for sort, words in _UNIQUE.items():
            names = [{each.name.casefold() for each in getattr(c, sort)} for c in (self, listed)]
            if taken := names[0] & names[1]:
                raise RefusalError(
                    f'Another plugin has the {words} "{min(taken)}". Switch one of them off.'
                )
        self.take_in(listed)
        return listed

    def _fill(self, *, outside: bool) -> None:
        self.plugins = [plugin for plugin in find_plugins() if outside or not plugin.is_outside]
        try_out([p for p in self.plugins if p.is_outside and p.on and not p.error])
        with redirect_stdout(sys.stderr):  # what a plugin prints is no part of a command's answer
            for plugin in self.plugins:
                if plugin.on and not plugin.error:
                    self._load(plugin)

    def _load(self, plugin: Plugin) -> None:
        try:
            plugin.take_in(self.add(imported(plugin)))
        except (Exception, SystemExit) as error:
            plugin.error = cause_of(error)


_lock = RLock()
_registry: Registry | None = None


def installed() -> Registry:
    """The registry of this process, filled at the first call."""
    with _lock:
        return _registry or reload()


def reload(*, outside: bool = True) -> Registry:
    """Look for plugins afresh. One that opens a plan as it loads finds those loaded before it."""
    global _registry
    with _lock:
        _registry = Registry()
        _registry._fill(outside=outside)
        return _registry


def switch(name: str, on: bool) -> None:
    """Switch a plugin for this user, from the next `reload` on. Raises InputError."""
    plugins = find_plugins()
    names = [plugin.name for plugin in plugins]
    if name not in names:
        hint = did_you_mean(name, names) or f" The plugins are: {', '.join(names)}."
        raise InputError(f'There is no plugin "{name}".{hint}')
    if not on and not plugins[names.index(name)].can_switch:
        raise InputError(f'The plugin "{name}" opens and saves every plan, so it stays on.')
    set_switch(name, on)
    forget_trial(name)


def _complaints(plugin: Plugin) -> list[str]:
    if plugin.on and plugin.error:
        return [f'The plugin "{plugin.name}" did not load. {plugin.error}']
    return plugin.mishaps
