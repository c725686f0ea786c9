"""What the user's own folders hold: single-file plugins, switches and the outcomes of trials."""

import json
import os
from pathlib import Path
from typing import Any

from .._problems import InputError


def plugin_folder() -> Path:
    from platformdirs import user_config_path  # a solver's process seldom has need of it

    return user_config_path("ganttry", appauthor=False) / "plugins"


def plugin_folders() -> list[Path]:
    """The user's own, and then any that is for all users of an installation."""
    shared = os.environ.get("GANTTRY_SHARED_PLUGINS")
    return [plugin_folder(), *([Path(shared)] if shared else [])]


def trials_file() -> Path:
    from platformdirs import user_cache_path

    return user_cache_path("ganttry", appauthor=False) / "plugin-trials.json"


def switched_off() -> set[str]:
    return {name for name, on in recall(_switches_file()).items() if on is False}


def set_switch(name: str, on: bool) -> None:
    """Raises InputError if it cannot be remembered."""
    file = _switches_file()
    try:
        keep(file, recall(file) | {name: on})
    except OSError as error:
        raise InputError(f"{file} was not saved: {error.strerror or error}.") from error


def recall(file: Path) -> dict[str, Any]:
    """A missing or damaged file holds nothing."""
    try:
        content = json.loads(file.read_bytes())
    except (OSError, ValueError):
        return {}
    return content if isinstance(content, dict) else {}


def keep(file: Path, content: dict[str, Any]) -> None:
    """Another process may be reading, so the file is replaced in one step."""
    file.parent.mkdir(parents=True, exist_ok=True)
    draft = file.with_suffix(f".{os.getpid()}")
    draft.write_text(json.dumps(content, indent=2) + "\n", "utf-8")
    draft.replace(file)


def _switches_file() -> Path:
    return plugin_folder().with_suffix(".json")
