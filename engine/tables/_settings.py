"""The Settings table, which has one shape in every kind of plan."""

from collections.abc import Mapping

from ._dates import DAY_FIRST, MONTH_FIRST
from ._numbers import COMMA, POINT
from ._specs import CellType, Column, TableSpec
from ._table import Document, fold

COMMON_SETTINGS = (
    Column("name", help="What the plan is called."),
    Column("start", CellType.TIME, "When the plan begins. Without it, time counts units from 0."),
    Column("timezone", help="Such as Europe/Berlin. UTC if blank.", synonyms=("tz",)),
    Column("date order", CellType.CHOICE, "Settles 03/04/2027.", choices=(DAY_FIRST, MONTH_FIRST)),
    Column("decimal", CellType.CHOICE, "Settles 1,234.", choices=(POINT, COMMA)),
    Column("calendar id", help="Tells its events from another plan's. Blank: by its file."),
)
_SETTINGS = TableSpec.of_settings()


def setting_text(document: Document, name: str) -> str:
    """A setting as it was typed, or a blank."""
    rows = _SETTINGS.records(document)
    return next((row["value"] for row in rows if fold(row["setting"]) == fold(name)), "")


def with_settings(document: Document, values: Mapping[str, str]) -> Document:
    """The document with rows of its Settings table replaced or added."""
    for name, value in values.items():
        names = [fold(row["setting"]) for row in _SETTINGS.records(document)]
        row = [*names, fold(name)].index(fold(name))
        document = document.with_tables(
            _SETTINGS.edited(document, {row: {"setting": name, "value": value}})
        )
    return document
