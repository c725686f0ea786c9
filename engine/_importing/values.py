"""Numbers, dates and times in an export: telling them from names, and reading them."""

import re
from collections.abc import Iterable
from contextlib import suppress
from datetime import UTC, datetime
from enum import Enum, auto
from fractions import Fraction
from functools import cached_property, lru_cache

from ..tables._dates import DAY_FIRST, date_order, parse_moment
from ..tables._numbers import POINT, decimal_mark, parse_number, parse_seconds
from .words import is_a, word_for

SECONDS = {"s": 1, "min": 60, "h": 3600, "d": 86400}

_NUMBER = re.compile(r"[-+−]?(?:\d[\d.,'’]*(?: \d{3}\b[\d.,]*)*|[.,]\d+)(?:[eE][-+]?\d\d?)?")
_AMOUNT = re.compile(rf"({_NUMBER.pattern}) ?([^\W\d]+)[.?]?")
_CLOCK = re.compile(r"\d{1,3}:\d\d(?::\d\d(?:\.\d+)?)?(?: ?[ap]\.?m\.?)?|\d\d? ?[ap]m", re.I)
_DATED = re.compile(r"\d.*[-./ ]\d|^(?:19|20)\d{6}$")
_EASTERN = re.compile(r"(\d{4}) ?[年년.] ?(\d\d?) ?[月월.] ?(\d\d?) ?[日일.]?")
_ISO = re.compile(r"\d{4}-\d\d-\d\d(?:[ T]\d\d:\d\d.*)?")
_HAS_TIME = re.compile(r"\d:\d\d|\d ?[ap]\.?m\b", re.IGNORECASE)
_HAS_OFFSET = re.compile(r":\d\d[\d.]* ?(?:z|utc|gmt|[+-]\d)", re.IGNORECASE)
_LONGEST = 60


class Sort(Enum):
    BLANK = auto()
    """Also `NULL`, `n/a` and the like."""
    NUMBER = auto()
    DURATION = auto()
    """With its unit: `1.5 h`."""
    CLOCK = auto()
    """`06:00`, which may be a time of day or a duration."""
    DATE = auto()
    TEXT = auto()


@lru_cache(maxsize=1 << 16)
def sort_of(text: str) -> Sort:
    if not text or (len(text) <= 10 and not text.isdecimal() and _is_nothing(text)):
        return Sort.BLANK
    if len(text) > _LONGEST:
        return Sort.TEXT
    if _CLOCK.fullmatch(text):
        return Sort.CLOCK
    if _DATED.search(text) or _EASTERN.match(text):
        for order in (DAY_FIRST, "month first"):
            with suppress(ValueError):
                Conventions(order=order).moment(text)
                return Sort.DATE
    if _NUMBER.fullmatch(text):
        return Sort.NUMBER
    with suppress(ValueError):
        if text[0].isdecimal() and parse_seconds(with_plain_unit(text), _any_number) is not None:
            return Sort.DURATION
    return Sort.TEXT


def _is_nothing(text: str) -> bool:
    return text.casefold() in ("0000-00-00", "00.00.0000", "00/00/0000") or (
        text[0] not in "#0123456789" and is_a("nothing", text)
    )


def _any_number(text: str) -> Fraction:
    return parse_number(text, lambda: POINT)


def with_plain_unit(text: str) -> str:
    """`2 Std.` as `2 h`."""
    match = _AMOUNT.fullmatch(text)
    unit = match and word_for("units", match[2])
    return f"{match[1]} {unit}" if match and unit else text


def decimal(number: Fraction, places: int = 12) -> str:
    """With a point that cannot be taken for a thousands separator. It is never rounded up, as the
    plan rounds work up, and 7 pieces at 7 an hour must not take 61 minutes."""
    whole, rest = divmod(int(abs(number) * 10**places), 10**places)
    digits = f"{rest:0{places}}".rstrip("0")
    digits += "0" * (len(digits) == 3 and 0 < whole < 1000)
    return f"{'-' * (number < 0)}{whole}{'.' * bool(digits)}{digits}"


class Ambiguous(ValueError):
    """A spelling that only a setting can settle."""

    def __init__(self, setting: str, cause: str) -> None:
        super().__init__(cause)
        self.setting = setting


class Conventions:
    """How an export spells numbers and dates: as stated or else, if they all agree, as those
    `samples` do that can mean only one thing. Its parsers raise ValueError with the cause."""

    def __init__(self, samples: Iterable[str] = (), mark: str = "", order: str = "") -> None:
        self._samples, self._mark, self._order = samples, mark, order

    @cached_property
    def _texts(self) -> list[str]:
        return [
            text for text in set(self._samples) if text[:1].isdecimal() and not text.isdecimal()
        ]

    @cached_property
    def mark(self) -> str | None:
        return self._mark or _agreed(decimal_mark(text.split()[0]) for text in self._texts)

    @cached_property
    def order(self) -> str | None:
        return self._order or _agreed(map(date_order, self._texts))

    def number(self, text: str, *, whole: bool = False) -> Fraction:
        """`whole` says that `1.234` is not likely to have a decimal point."""
        try:
            return parse_number(text, lambda: self.mark, whole)
        except ValueError as error:
            if "ambiguous" in str(error):
                raise Ambiguous("decimal", "may have a decimal mark or thousands") from error
            raise

    def seconds(self, text: str) -> Fraction | None:
        """Of a duration that shows its unit."""
        return parse_seconds(with_plain_unit(text), self.number)

    def moment(self, text: str) -> datetime:
        if _ISO.fullmatch(text):
            with suppress(ValueError):
                moment = datetime.fromisoformat(text)
                return moment if moment.tzinfo else moment.replace(tzinfo=UTC)
        try:
            return parse_moment(_EASTERN.sub(r"\1-\2-\3", text), UTC, lambda: self.order)
        except ValueError as error:
            if "ambiguous" in str(error):
                raise Ambiguous("date order", "may have the day or the month first") from error
            raise

    def iso(self, text: str) -> str:
        """A date alone stays one."""
        if _ISO.fullmatch(text) or _HAS_OFFSET.search(text):
            return text
        moment = self.moment(text).replace(tzinfo=None)
        if not _HAS_TIME.search(text):
            return moment.date().isoformat()
        return moment.isoformat(" ", "seconds" if moment.second else "minutes")


def _agreed(signs: Iterable[str | None]) -> str | None:
    found = set(signs) - {None}
    return found.pop() if len(found) == 1 else None
