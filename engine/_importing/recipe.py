"""A recipe: how the sheets of an export become a plan's tables. It is data, and never code."""

from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, field, replace
from typing import Any

from .._problems import InputError
from ..tables._table import fold

NOTE = "note"
"""As a target: the column comes along under its own header, and means nothing to the plan."""
ALTERNATIVE = "alternative"
"""As a `Field.header`: the columns are machines, any one of which can do the row's step."""
WILDCARD = "*"


@dataclass(frozen=True)
class Guess:
    """A choice that a proposal had to make. The setting picks one of the `readings`, each of which
    is a change to a field. The first was taken. Without a message, it goes with another's."""

    setting: str
    message: str
    readings: Mapping[str, Mapping[str, Any]]


@dataclass(frozen=True)
class Field:
    """How the column `source` is read. Without a `target` it is not, but it may still filter."""

    source: str
    target: str = ""
    _: KW_ONLY
    header: str = ""
    """Makes `source` a pattern for several columns, each of which gives a row of its own. What the
    wildcard stands for in the header goes into this column of that row."""
    value: str = ""
    """For every row, in place of a source."""
    plus: tuple[str, ...] = ()
    """Columns whose text is added after the `separator`, such as the time of a date."""
    separator: str = ""
    """Between the names of a list, or before each of `plus`."""
    fill: bool = False
    """Whether a blank cell continues the row above."""
    unit: str = ""
    unit_column: str = ""
    per_column: str = ""
    """Holds the number of pieces that the time is for."""
    values: Mapping[str, str] = field(default_factory=dict)
    """If there are any, then a value that is neither here nor in `leave_out` is an error."""
    leave_out: tuple[str, ...] = ()
    """Rows with these values are left out."""
    blank: tuple[str, ...] = ()
    """Values that stand for nothing, such as -1 for a changeover that cannot occur."""
    guesses: tuple[Guess, ...] = field(default=(), compare=False)
    by_content: bool = field(default=False, compare=False)
    """Whether it was proposed although its header did not say so."""

    @property
    def sources(self) -> tuple[str, ...]:
        """The headers that it needs."""
        own = "" if self.header else self.source
        return tuple(filter(None, (own, *self.plus, self.unit_column, self.per_column)))

    def part_of(self, header: str) -> str | None:
        """What the pattern's wildcard stands for in a header, if that fits it."""
        before, _, after = self.source.partition(WILDCARD)
        folded = header.casefold()
        fits = folded.startswith(before.casefold()) and folded.endswith(after.casefold())
        return (header[len(before) : len(header) - len(after)].strip() or None) if fits else None


@dataclass(frozen=True)
class Part:
    """How one block of a sheet is read. It is found by its headers, so its sheet may be renamed."""

    sheet: str
    table: str = ""
    """Blank for a block that is none of the plan's business."""
    fields: tuple[Field, ...] = ()
    _: KW_ONLY
    join: tuple[str, ...] = ()
    """With these, its rows add to the table's rows that have the same values there."""
    header_row: int = 0
    """Where the header is, if it is not found by itself."""

    def field(self, target: str) -> Field | None:
        return next((each for each in self.fields if each.target == target), None)

    def field_of(self, header: str) -> Field | None:
        """The first that names a column or, failing that, the longest pattern that it fits."""
        for each in self.fields:
            if not each.header and fold(each.source) == fold(header):
                return each
        if any(fold(header) in map(fold, each.sources) for each in self.fields):
            return None
        fitting = (each for each in self.fields if each.header and each.part_of(header))
        return max(fitting, key=lambda each: len(each.source), default=None)


@dataclass(frozen=True)
class Recipe:
    parts: tuple[Part, ...] = ()
    settings: Mapping[str, str] = field(default_factory=dict)
    """Rows for the plan's Settings. `decimal` and `date order` are about the export as well."""

    @property
    def guesses(self) -> list[Guess]:
        return [guess for part in self.parts for each in part.fields for guess in each.guesses]

    def setting(self, name: str) -> str:
        return next((text for key, text in self.settings.items() if fold(key) == fold(name)), "")

    def with_part(self, at: int, part: Part) -> "Recipe":
        return replace(self, parts=(*self.parts[:at], part, *self.parts[at + 1 :]))

    def with_settings(self, given: Mapping[str, str]) -> "Recipe":
        """Those that settle a guess change its field, and the others are kept. A blank removes."""
        answers = {fold(name): text for name, text in given.items()}
        parts = tuple(
            replace(part, fields=tuple(_settled(each, answers) for each in part.fields))
            for part in self.parts
        )
        used = {fold(guess.setting) for guess in self.guesses}
        kept = {name: text for name, text in self.settings.items() if fold(name) not in answers}
        added = {name: text for name, text in given.items() if text and fold(name) not in used}
        return Recipe(parts, kept | added)


def _settled(each: Field, answers: Mapping[str, str]) -> Field:
    for guess in each.guesses:
        if answer := answers.get(fold(guess.setting)):
            readings = {fold(name): changes for name, changes in guess.readings.items()}
            if fold(answer) not in readings:
                choices = ", ".join(guess.readings)
                raise InputError(f'"{guess.setting}": "{answer}" is not one of {choices}.')
            others = tuple(other for other in each.guesses if other is not guess)
            each = replace(each, guesses=others, **readings[fold(answer)])
    return each
