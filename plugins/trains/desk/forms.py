"""Reading a command's form, and the study that its edits lead to."""

from collections.abc import Iterable, Mapping
from typing import Any

from ganttry.engine import InputError, Study
from ganttry.engine.tables import Column, Reader, Table

from ..reading import read_settings
from ..tables import TABLES


class Form:
    """Each method raises InputError, which names the field."""

    def __init__(self, study: Study, typed: Mapping[str, str]) -> None:
        self._study, self._typed = study, typed
        self._reader = Reader(study.document, TABLES)
        read_settings(self._reader)

    def text(self, field: Column) -> str:
        text = self._typed.get(field.name, "").strip()
        if field.required and not text:
            raise self.fault(field, "please fill this in")
        return text

    def value(self, field: Column) -> Any:
        """As a cell of the plan would be read, or None for a blank."""
        text = self.text(field)
        try:
            return self._reader.parse(field.type, text) if text else None
        except ValueError as error:
            raise self.fault(field, f'"{text}" {str(error).rstrip(".")}') from error

    def one_of(self, field: Column, names: Iterable[str], what: str) -> str:
        text, names = self.text(field), list(names)
        found = [name for name in names if name.casefold() == text.casefold()]
        if text and not found:
            raise self.fault(field, f'"{text}" is not {what}')
        return text if text in names or not text else found[0]

    def fault(self, field: Column, cause: str) -> InputError:
        return InputError(f"{field.name.capitalize()}: {cause}.")


def edited(study: Study, *tables: Table) -> Study:
    """Raises InputError if the tables then have faults."""
    after = study.with_document(study.document.with_tables(*tables))
    if after.plan is None:
        raise InputError(*(fault for fault in after.faults if not fault.warning))
    return after
