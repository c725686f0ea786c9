"""Parts of a text file that know their line, so that every complaint can name it."""

import re
from dataclasses import dataclass

from ._limits import Limits
from ._problems import InputError

_WHOLE = re.compile(r"-?[0-9]{1,100}")
_MOST_QUOTED = 60


@dataclass(slots=True)
class Excerpt:
    """A line or a word. `file` is the file's name, and `line` counts from 1."""

    file: str
    line: int
    text: str

    def split(self, separator: str | None = None) -> list["Excerpt"]:
        """Its words or, with a separator, its trimmed fields."""
        return [Excerpt(self.file, self.line, part.strip()) for part in self.text.split(separator)]

    def number(self, meaning: str, least: int = 0, most: int = Limits.number) -> int:
        """As a whole number. A complaint begins with its `meaning`: `the size of pool 2`."""
        if not _WHOLE.fullmatch(self.text):
            shown = self.text if len(self.text) <= _MOST_QUOTED else f"{self.text[:_MOST_QUOTED]}…"
            raise self.error(f'{meaning} is "{shown}", which is not a whole number.')
        if (number := int(self.text)) < least:
            raise self.error(f"{meaning} is {number}, but must be at least {least:,}.")
        if number > most:
            raise self.error(f"{meaning} is {number}, but must be at most {most:,}.")
        return number

    def error(self, cause: str) -> InputError:
        """To be raised. The file and the line are put before the cause."""
        return InputError(f"{self.file}, line {self.line}: {cause}")
