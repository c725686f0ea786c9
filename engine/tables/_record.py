"""One row's typed values, and complaints about its cells."""

from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, Any, TypeVar

from .._problems import Place, did_you_mean

if TYPE_CHECKING:
    from ._reader import Reader

_T = TypeVar("_T")
_MOST_HINTS = 50
"""Looking for a similar name is slow, and nobody reads that far."""


class Record:
    """One row's values by column name. A blank or unreadable cell gives None."""

    __slots__ = ("_locate", "_reader", "_values", "ok", "row")

    def __init__(self, reader: "Reader", row: int, locate: Callable[[int, str], Place]) -> None:
        self.row = row
        self.ok = True
        """False once there is a complaint about it."""
        self._reader = reader
        self._locate = locate
        self._values: dict[str, Any] = {}

    def __getitem__(self, column: str) -> Any:
        return self._values.get(column)

    def get(self, column: str, default: _T) -> Any | _T:
        return self._values.get(column, default)

    def place(self, column: str) -> Place:
        return self._locate(self.row, column)

    def text(self, column: str) -> str:
        """The cell as it was typed."""
        place = self.place(column)
        table = self._reader.document.get(place.table)
        if table is None or place.row is None or place.column not in table.columns:
            return ""
        return table.rows[place.row][table.columns.index(place.column)].strip()

    def complain(self, column: str, cause: str, *, warning: bool = False) -> None:
        """Report a cell. The table, row and column are put before the cause."""
        self.ok = self.ok and warning
        self._reader.complain(self.place(column), cause, warning=warning)

    def attempt(self, column: str, parse: Callable[[str], _T], text: str = "") -> _T | None:
        """Parse a cell, or the part of it in `text`. A ValueError becomes a complaint, with its
        message continuing the sentence that the quoted text begins."""
        text = text or self.text(column)
        try:
            return parse(text) if text else None
        except ValueError as error:
            shown = text if len(text) <= 60 else f"{text[:60]}…"
            cause = str(error) if str(error).endswith((".", "?")) else f"{error}."
            self.complain(column, f'"{shown}" {cause}')
            return None

    def known(self, column: str, name: str, names: Iterable[str], what: str) -> bool:
        """Whether a name is among `names`. If not, complain that there is no such `what`."""
        if name not in names:
            self.complain(column, f'there is no {what} "{name}".{self._hint(name, names)}')
        return name in names

    def _hint(self, name: str, names: Iterable[str]) -> str:
        return did_you_mean(name, names) if len(self._reader._problems) < _MOST_HINTS else ""
