"""What tells one plan's calendar events from another's. Names will not do, as plans share them."""

from hashlib import sha256
from pathlib import Path

from .tables import Document
from .tables._settings import setting_text, with_settings

_SETTING = "calendar id"


def calendar_id(document: Document, source: Path | None) -> str:
    """As Settings have it, or else from where the plan is kept. Blank if it has no file either."""
    by_place = sha256(bytes(source.resolve())).hexdigest()[:16] if source else ""
    return setting_text(document, _SETTING) or (by_place and f"plan-{by_place}")


def with_calendar_id(document: Document, source: Path | None) -> Document:
    """So that the events stay the same when the plan is saved under another name."""
    known = calendar_id(document, source)
    return with_settings(document, {_SETTING: known}) if known else document
