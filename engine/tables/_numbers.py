"""Numbers and durations as people write them. Each parser raises ValueError with the cause."""

import re
from collections.abc import Callable
from fractions import Fraction

POINT, COMMA = "point", "comma"

_SPACING = re.compile(r"(?<=\d)[\s'’](?=\d{3}\b)")
_PLAIN = re.compile(r"[+-]?(\d{1,30}(\.\d{0,30})?|\.\d{1,30})([eE][+-]?\d{1,2})?")
_EITHER = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
_GROUPED = {
    POINT: re.compile(r"[+-]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?"),
    COMMA: re.compile(r"[+-]?[1-9]\d{0,2}(\.\d{3})+(,\d*)?"),
}
_CLOCK = re.compile(r"(?:(\d+) ?days?,? )?(\d+):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?")
_PART = re.compile(r"([\d.,]+)\s*([a-z]+)\.?\s*")
_SECONDS = {
    **dict.fromkeys(("s", "sec", "secs", "second", "seconds"), 1),
    **dict.fromkeys(("m", "min", "mins", "minute", "minutes"), 60),
    **dict.fromkeys(("h", "hr", "hrs", "hour", "hours", "std"), 3600),
    **dict.fromkeys(("d", "day", "days"), 86400),
}


def is_ambiguous(text: str) -> bool:
    """Whether its one mark may be a decimal mark or a thousands separator, as in `1.125`."""
    return bool(_EITHER.fullmatch(text))


def decimal_mark(text: str) -> str | None:
    """The decimal mark that a number gives away, if it does."""
    if _EITHER.fullmatch(text):
        return None
    for mark, grouped in _GROUPED.items():
        if grouped.fullmatch(text):
            return mark
    if "," in text and _PLAIN.fullmatch(text.replace(",", ".")):
        return COMMA
    return POINT if "." in text and _PLAIN.fullmatch(text) else None


def parse_number(text: str, usual_mark: Callable[[], str | None], whole: bool = False) -> Fraction:
    """`usual_mark` settles `1,234`. Without one, `1.234` has a point unless it must be whole."""
    text = _SPACING.sub("", text.replace("−", "-"))
    mark = decimal_mark(text)
    if _EITHER.fullmatch(text):
        mark = usual_mark() or (POINT if "." in text and not whole else None)
        if mark is None:
            raise ValueError(
                "is ambiguous: it may have a decimal mark or a thousands separator. "
                'Add the setting "decimal", with the value "point" or "comma"'
            )
    if mark == COMMA:
        text = text.replace(".", "").replace(",", ".")
    elif mark == POINT:
        text = text.replace(",", "")
    if not _PLAIN.fullmatch(text):
        raise ValueError("is not a number")
    return Fraction(text)


def unit_seconds(unit: str) -> int | None:
    """The length of a unit such as `h` or `minutes`."""
    return _SECONDS.get(unit.casefold().rstrip("."))


def parse_seconds(text: str, number: Callable[[str], Fraction]) -> Fraction | None:
    """A duration that shows its unit (`1:30`, `1.5 h`, `1h 30min`), or None for a bare number."""
    text = text.casefold()
    if text.startswith("-"):
        seconds = parse_seconds(text[1:].strip(), number)
        return None if seconds is None else -seconds
    if clock := _CLOCK.fullmatch(text.removesuffix("h").strip()):
        days, hours, minutes, rest = (Fraction(part or 0) for part in clock.groups())
        return ((days * 24 + hours) * 60 + minutes) * 60 + rest
    text = re.sub(r"(?<=h)\s*([0-5]\d)$", r"\1min", text)
    parts = _PART.findall(text)
    if not parts or _PART.sub("", text) or any(unit not in _SECONDS for _, unit in parts):
        return None
    return sum((number(amount) * _SECONDS[unit] for amount, unit in parts), Fraction())
