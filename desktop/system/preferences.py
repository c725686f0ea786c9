"""What the window remembers from one day to the next."""

from pathlib import Path
from typing import TypeVar, cast

from platformdirs import user_config_path
from PySide6.QtCore import QSettings

T = TypeVar("T")
_RECENT_FILES = 8


class Preferences:
    def __init__(self, file: Path | None = None) -> None:
        file = file or user_config_path("ganttry", appauthor=False) / "window.ini"
        self._settings = QSettings(str(file), QSettings.Format.IniFormat)

    def get(self, key: str, default: T) -> T:
        """The stored value, as the default's type."""
        return cast(T, self._settings.value(key, default, type(default)))

    def set(self, key: str, value: object) -> None:
        self._settings.setValue(key, value)

    @property
    def recent(self) -> list[Path]:
        """The plans last opened or saved that still exist, the latest first."""
        paths = (Path(name) for name in self.get("recent", list[str]()))
        return [path for path in paths if path.exists()]

    def remember(self, path: Path) -> None:
        paths = list(dict.fromkeys([path.resolve(), *self.recent]))
        self.set("recent", [str(path) for path in paths[:_RECENT_FILES]])
