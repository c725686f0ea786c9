"""Loading outside plugins in processes of their own first, where a crash or a hang does no harm.

The outcome holds until the plugin's files or the installed packages change. An exception is never
remembered, because its cause, such as a missing licence, may lie anywhere.
"""

import hashlib
import site
import sys
import time
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from queue import Empty

from .._process.child import Process
from .folders import keep, recall, trials_file
from .plugin import Plugin
from .refusal import RefusalError
from .sources import files_of

_SECONDS = 15
"""For the plugin itself. Python and Ganttry can take as long to start on a busy computer."""
_STARTING_SECONDS = 120
_RETRY = "To try it again, switch it off and on."


def try_out(plugins: Sequence[Plugin]) -> None:
    """Set the `error` of each that is not safe to load. The trials run side by side."""
    known = recall(trials_file()) if plugins else {}
    running = []
    for plugin in plugins:
        fingerprint = _fingerprint(plugin)
        match known.get(plugin.name):
            case [str(tried), str(error)] if tried == fingerprint:
                plugin.error = error
            case _:
                running.append((plugin, fingerprint, _started(plugin)))
    ends = time.monotonic() + _STARTING_SECONDS
    begun = {plugin.name: _begins(process, ends) for plugin, _, process in running}
    ends = time.monotonic() + _SECONDS
    for plugin, fingerprint, process in running:
        try:
            if not begun[plugin.name]:
                raise RefusalError("The process in which it is tried did not start.")
            plugin.error = _harm(process, ends)
            _remember(plugin.name, [fingerprint, plugin.error])
        except RefusalError as refusal:
            plugin.error = str(refusal)
        finally:
            process.kill()


def forget_trial(name: str) -> None:
    _remember(name, None)


def _started(plugin: Plugin) -> Process:
    process = Process("trial")
    process.send(sys.path)
    process.send(plugin)
    return process


def _begins(process: Process, ends: float) -> bool:
    """Whether it gets as far as loading the plugin."""
    try:
        return process.messages.get(timeout=max(0, ends - time.monotonic()))[0] == "loading"
    except Empty:
        return False


def _harm(process: Process, ends: float) -> str:
    """What loading would do to the application, if anything. Raises RefusalError."""
    try:
        topic, value = process.messages.get(timeout=max(0, ends - time.monotonic()))
    except Empty:
        return f"It was still loading after {_SECONDS:g} s. {_RETRY}"
    if topic == "exited":
        return f"It crashed while loading: its process ended with code {value}. {_RETRY}"
    if topic != "done":
        raise RefusalError(value)
    return ""


def _remember(name: str, outcome: list[str] | None) -> None:
    with suppress(OSError):  # the trial is then repeated at each start
        keep(trials_file(), recall(trials_file()) | {name: outcome})


def _fingerprint(plugin: Plugin) -> str:
    """Installing or removing any package changes the time of the folder that it is in."""
    facts: list[object] = [sys.executable, sys.version, plugin.target, plugin.version]
    libraries = map(Path, [*site.getsitepackages(), site.getusersitepackages()])
    for path in (*files_of(plugin.module), *libraries):
        with suppress(OSError):
            status = path.stat()
            facts.append((str(path), status.st_size, status.st_mtime_ns))
    return hashlib.sha256(ascii(facts).encode()).hexdigest()
