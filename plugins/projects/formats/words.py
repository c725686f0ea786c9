"""Words of a text file that know their line, so that every complaint can name it."""

import re
from typing import NamedTuple

from ganttry.engine import InputError

_INTEGER = re.compile(r"-?[0-9]{1,12}")


class Word(NamedTuple):
    file: str
    line: int
    text: str

    def number(self, meaning: str, least: int = 0, most: int | None = None) -> int:
        if not _INTEGER.fullmatch(self.text):
            raise self.error(f'{meaning} is "{self.text}", not a whole number of up to 12 digits.')
        if int(self.text) < least:
            raise self.error(f"{meaning} is {self.text}, but must be at least {least}.")
        if most is not None and int(self.text) > most:
            raise self.error(f"{meaning} is {self.text}, but must be at most {most}.")
        return int(self.text)

    def error(self, cause: str) -> InputError:
        return InputError(f"{self.file}, line {self.line}: {cause}")
