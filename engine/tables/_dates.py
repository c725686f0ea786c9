"""Dates and times as people write them. Each parser raises ValueError with the cause."""

import re
from collections.abc import Callable
from datetime import UTC, date, datetime, timedelta, timezone, tzinfo
from zoneinfo import ZoneInfo, available_timezones

from .._limits import Limits
from .._problems import did_you_mean

DAY_FIRST, MONTH_FIRST = "day first", "month first"

WEEKDAYS = ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"]
_MONTHS = [
    "january", "february", "march", "april", "may", "june",
    "july", "august", "september", "october", "november", "december",
]  # fmt: skip

_TIME = r"(\d{1,2})(?::(\d\d)(?::(\d\d)(?:[.,]\d+)?)?)?\s*(?:([ap])\.?m\.?)?"
_OFFSET = r"z|utc|gmt|(?:utc|gmt)?[+-]\d\d(?::?\d\d)?"
_WITH_TIME = re.compile(
    rf"(.+?)(?:t|,?\s+(?:at\s+)?)(\d{{1,2}}(?::\d\d[\d:.,]*)?\s*[ap]\.?m\.?|\d{{1,2}}:\d\d[\d:.,]*)"
    rf"\s*({_OFFSET})?"
)
_WEEKDAY = re.compile(r"(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,?\s+")
_YEAR_FIRST = re.compile(r"(\d{4})[-/.](\d\d?)[-/.](\d\d?)|(\d{4})(\d\d)(\d\d)")
_YEAR_LAST = re.compile(r"(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|\d\d)\b")
_DAY_NAME = re.compile(
    r"(?P<day>\d\d?)(?:st|nd|rd|th)?[-. /]+(?P<month>[a-z]+)[-., /]+(?P<year>\d+)"
)
_NAME_DAY = re.compile(
    r"(?P<month>[a-z]+)[-. /]+(?P<day>\d\d?)(?:st|nd|rd|th)?[-, /]+(?P<year>\d+)"
)
_DAY_NUMBER = re.compile(r"([3-6]\d{4})([.,]\d+)?")
_UNREADABLE = "is not a date. Write it like 2027-03-15 06:00"


def date_order(text: str) -> str | None:
    """The order that a date such as 25/03/2027 gives away, if it does."""
    match = _YEAR_LAST.match(_WEEKDAY.sub("", text.casefold()))
    if match is None or (int(match[1]) > 12) == (int(match[3]) > 12):
        return None
    return DAY_FIRST if int(match[1]) > 12 else MONTH_FIRST


def has_time(text: str) -> bool:
    """Whether a date comes with a time of day."""
    return bool(_WITH_TIME.fullmatch(text.casefold()))


def parse_time_of_day(text: str) -> timedelta:
    """`06:00`, `6 pm` or `24:00`, as the time since midnight."""
    match = re.fullmatch(_TIME, re.sub(r"^(\d\d?)[.h](\d\d)$", r"\1:\2", text.casefold()))
    if match:
        hour, minute, second = (int(part or 0) for part in match.groups()[:3])
        is_clock = minute < 60 and second < 60 and (not match[4] or 1 <= hour <= 12)
        hour = hour % 12 + 12 * (match[4] == "p") if match[4] else hour
        since_midnight = timedelta(hours=hour, minutes=minute, seconds=second)
        if is_clock and since_midnight <= timedelta(1):
            return since_midnight
    raise ValueError("is not a time of day. Write it like 06:00")


def parse_moment(text: str, zone: tzinfo, usual_order: Callable[[], str | None]) -> datetime:
    """A date, at midnight unless it has a time, in `zone` unless it has an offset."""
    text = _WEEKDAY.sub("", " ".join(text.casefold().split()))
    match = _WITH_TIME.fullmatch(text)
    day, time, offset = match.groups() if match else (text, "0:00", None)
    found = _date(day, usual_order)
    if not Limits.first_year <= found.year <= Limits.last_year:
        raise ValueError(f"is outside the years {Limits.first_year} to {Limits.last_year}")
    moment = datetime(found.year, found.month, found.day) + parse_time_of_day(time)
    return moment.replace(tzinfo=_offset(offset)) if offset else _in_zone(moment, zone)


def parse_zone(text: str) -> tzinfo:
    """An IANA name in any letter case, or a fixed offset."""
    if re.fullmatch(_OFFSET, text.casefold()):
        return _offset(text.casefold())
    try:
        return ZoneInfo(text)
    except (KeyError, ValueError, OSError):
        names = {name.casefold(): name for name in available_timezones()}
    if name := names.get(text.casefold().replace(" ", "_")):
        return ZoneInfo(name)
    hint = did_you_mean(text, names.values()) or " Write it like Europe/Berlin."
    raise ValueError(f"is not a time zone.{hint}")


def _date(text: str, usual_order: Callable[[], str | None]) -> date:
    if match := _YEAR_FIRST.fullmatch(text):
        year, month, day = (int(part) for part in match.groups() if part)
        is_short = False
    elif match := _YEAR_LAST.fullmatch(text):
        day, month, year = int(match[1]), int(match[3]), int(match[4])
        is_short = len(match[4]) == 2
        if day != month and _order(text, match[2], usual_order) == MONTH_FIRST:
            day, month = month, day
    elif match := _DAY_NAME.fullmatch(text) or _NAME_DAY.fullmatch(text):
        months = [n for n, name in enumerate(_MONTHS, 1) if name.startswith(match["month"])]
        if len(months) != 1:
            raise ValueError(_UNREADABLE)
        day, month, year = int(match["day"]), months[0], int(match["year"])
        is_short = len(match["year"]) <= 2
    elif serial := _DAY_NUMBER.fullmatch(text):
        meant = date(1899, 12, 30) + timedelta(int(serial[1]))
        raise ValueError(f"looks like a spreadsheet's number for {meant}. Format it as a date")
    else:
        raise ValueError(_UNREADABLE)
    try:
        return date(year + 2000 * is_short, month, day)
    except (ValueError, OverflowError):
        raise ValueError("is not a day in the calendar") from None


def _order(text: str, separator: str, usual_order: Callable[[], str | None]) -> str:
    order = DAY_FIRST if separator == "." else usual_order()
    if order is None:
        raise ValueError(
            'is ambiguous: the day or the month may come first. Add the setting "date order", '
            'with the value "day first" or "month first", or use --date-order'
        )
    return order


def _offset(text: str) -> tzinfo:
    match = re.search(r"([+-])(\d\d):?(\d\d)?", text)
    if match is None:
        return UTC
    if int(match[2]) > 23 or int(match[3] or 0) > 59:
        raise ValueError("has an offset that does not exist")
    offset = timedelta(hours=int(match[2]), minutes=int(match[3] or 0))
    return timezone(-offset if match[1] == "-" else offset)


def _in_zone(wall: datetime, zone: tzinfo) -> datetime:
    first, second = wall.replace(tzinfo=zone), wall.replace(tzinfo=zone, fold=1)
    if first.utcoffset() == second.utcoffset():
        return first
    if first.astimezone(UTC).astimezone(zone).replace(tzinfo=None) != wall:
        raise ValueError(f"does not exist in {zone}: the clocks skip it")
    raise ValueError(
        f"happens twice in {zone}, as the clocks go back. "
        f"Write {first.isoformat(' ', 'minutes')} or {second.isoformat(' ', 'minutes')}"
    )
