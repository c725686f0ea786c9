"""Calling an outside plugin's code, which may raise anything.

The faults of built-in code are not caught here, so that tests see them.
"""

import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TypeVar

from .._problems import InputError
from .plugin import USER_PREFIX, Plugin
from .refusal import cause_of
from .registry import installed
from .sources import files_of

_T = TypeVar("_T")


@contextmanager
def blaming(thing: object, doing: str) -> Iterator[None]:
    """Turn the failure of anything that a plugin lists into an InputError that names it."""
    try:
        yield
    except InputError:
        raise
    except (Exception, SystemExit) as error:
        if not is_outside(thing):
            raise
        plugin = _owner(thing)
        who = f'The plugin "{plugin.name}"' if plugin else type(thing).__name__
        raise InputError(f"{who} failed to {doing}: {cause_of(error)}") from error


def answer(thing: object, doing: str, ask: Callable[[], _T], otherwise: _T) -> _T:
    """Put a question that every plugin is asked, so that one's failure must not stop the rest."""
    try:
        with blaming(thing, doing):
            return ask()
    except InputError as error:
        if not is_outside(thing):
            raise
        if (plugin := _owner(thing)) and str(error) not in plugin.mishaps:
            plugin.mishaps.append(str(error))
        return otherwise


def outside_failure(error: BaseException) -> InputError | None:
    """The error as a message that names an outside plugin, if it came through one's code."""
    passed = {frame.filename for frame in traceback.extract_tb(error.__traceback__)}
    for plugin in installed().plugins:
        if plugin.is_outside and not passed.isdisjoint(map(str, files_of(plugin.module))):
            return InputError(f'The plugin "{plugin.name}" failed: {cause_of(error)}')
    return None


def is_outside(thing: object) -> bool:
    module = type(thing).__module__
    return module.startswith(USER_PREFIX) or not module.startswith("ganttry.")


def _owner(thing: object) -> Plugin | None:
    return next((plugin for plugin in installed().plugins if plugin.has(thing)), None)
