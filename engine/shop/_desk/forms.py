"""Reading what the planner has typed into a command's form."""

from collections.abc import Mapping
from typing import Any

from ..._problems import InputError
from ..._study import Study, errors_in
from ...tables import Column, Document, Reader


def read_field(study: Study, values: Mapping[str, str], field: Column) -> Any:
    """The value, read as a cell of the plan would be. Raises InputError."""
    text = values.get(field.name, "").strip()
    if not text:
        raise InputError(f"{field.name.capitalize()}: please fill this in.")
    reader = Reader._past_settings(study.document, study.kind.tables)
    try:
        return reader._cells.parse(field, text)
    except ValueError as error:
        raise InputError(
            f'{field.name.capitalize()}: "{text}" {str(error).rstrip(".")}.'
        ) from error


def edited_study(study: Study, document: Document) -> Study:
    """The study with edited tables. Raises InputError if that makes them faulty."""
    edited = study.with_document(document)
    if edited.plan is None:
        raise InputError(*errors_in(edited))
    return edited
