"""Reading what the planner has typed into a command's form."""

from collections.abc import Iterable, Mapping
from copy import copy
from typing import Any

from ._problems import InputError
from ._study import Study
from .tables import Clock, Column, Reader


class OrderField(Column):
    """A field whose names are its `choices`, as a list to put in order."""


class FilledForm:
    """The fields' text, read as cells of the study's plan would be. A field that cannot be read
    raises InputError, which names it. Give the plan's `clock` if it may count in seconds."""

    def __init__(
        self, study: Study, typed: Mapping[str, str], *, clock: Clock | None = None
    ) -> None:
        reader = Reader._past_settings(study.document, study.kind.tables)
        self._cells, self._typed = reader._cells, typed
        own = getattr(study.plan, "clock", None)
        self._cells.clock = clock or (
            own if isinstance(own, Clock) and own.scale > 1 else reader.clock
        )

    def _with_text(self, typed: Mapping[str, str]) -> "FilledForm":
        """Another form for the same study, without reading its settings again."""
        form = copy(self)
        form._typed = typed
        return form

    def value(self, field: Column) -> Any:
        """None for a blank, unless the field is required."""
        text = self._text(field)
        try:
            return self._cells.parse(field, text) if text else None
        except ValueError as error:
            raise self.fault(field, f'"{text}" {error}') from error

    def one_of(self, field: Column, names: Iterable[str], what: str) -> str:
        """The name that was typed, in whatever letter case, or the empty string for a blank.
        Any other is said not to be `what`, such as `a station`."""
        text, names = self._text(field), list(names)
        if text in names or not text:
            return text
        for name in names:
            if name.casefold() == text.casefold():
                return name
        raise self.fault(field, f'"{text}" is not {what}')

    def fault(self, field: Column, cause: str) -> InputError:
        """To be raised. The field's name is put before the cause."""
        stop = "" if cause.endswith((".", "?")) else "."
        return InputError(f"{field.name.capitalize()}: {cause}{stop}")

    def _text(self, field: Column) -> str:
        text = self._typed.get(field.name, "").strip()
        if field.required and not text:
            raise self.fault(field, "please fill this in")
        return text
