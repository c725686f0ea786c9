"""The days of the week and the periods of a day, by name or counted from 0."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

_WEEKDAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
_NUMBER = re.compile(r"[0-9]{1,9}")
_CLOCK = re.compile(r"0?([0-9]{1,2}:[0-9]{2})(?::00)?")
_DASH = re.compile("[-–]")
_MOST = 48
"""The periods of a day are the bits of one word in the search."""


@dataclass(frozen=True)
class Scale:
    """The days, or the periods. Its parsers raise ValueError with the cause."""

    noun: str
    names: tuple[str, ...]

    @classmethod
    def parse(cls, noun: str, text: str) -> "Scale":
        """From a count, a list of names, or weekdays such as `Mon-Fri`."""
        names: Sequence[object]
        if _NUMBER.fullmatch(text):
            names = range(int(text))
        elif re.fullmatch(r"[-−]?[0-9]+(?:[.,][0-9]+)?", text) or ("," in text and ";" not in text):
            raise ValueError('is neither a count nor a list of names with ";" between them')
        else:
            parts = (" ".join(part.split()) for part in text.split(";"))
            names = [name for part in parts if part for name in _weekdays(part) or [part]]
        if not 1 <= len(names) <= _MOST:
            raise ValueError(f"gives {len(names)} {noun}s, but there can be from 1 to {_MOST}")
        if len({_folded(str(name)) for name in names}) < len(names):
            raise ValueError(f"names a {noun} twice")
        return cls(noun, tuple(map(str, names)))

    def __len__(self) -> int:
        return len(self.names)

    @property
    def is_numbered(self) -> bool:
        return all(map(_NUMBER.fullmatch, self.names))

    def one(self, text: str) -> int:
        if (at := self._find(text)) is None:
            raise ValueError(f"is not a {self.noun} of the week: {self._choices}")
        return at

    def stretch(self, text: str) -> range:
        """One, or those from one to another: `Mon-Wed`."""
        ends = [self._find(end) for end in _DASH.split(text)]
        if self._find(text) is None and len(ends) == 2:
            first, last = ends
            if first is not None and last is not None and first <= last:
                return range(first, last + 1)
        return range(self.one(text), self.one(text) + 1)

    def show(self, at: int) -> str:
        """For a sentence: `Mon`, or `day 0`."""
        return f"{self.noun} {self.names[at]}" if self.is_numbered else self.names[at]

    @property
    def _choices(self) -> str:
        return f"they run from {self.names[0]} to {self.names[-1]}"

    def _find(self, text: str) -> int | None:
        text, folded = _folded(text), [_folded(name) for name in self.names]
        if text in folded:
            return folded.index(text)
        is_position = _NUMBER.fullmatch(text) and not self.is_numbered and int(text) < len(self)
        return int(text) if is_position else None


@dataclass(frozen=True)
class Week:
    """A *slot* is one period of one day, counted through the week from 0."""

    days: Scale
    periods: Scale

    @property
    def slots(self) -> range:
        return range(len(self.days) * len(self.periods))

    def slot(self, day: int, period: int) -> int:
        return day * len(self.periods) + period

    def split(self, slot: int) -> tuple[int, int]:
        """The day and the period."""
        return divmod(slot, len(self.periods.names))

    def day(self, slot: int) -> int:
        return slot // len(self.periods.names)

    def cells(self, slot: int) -> tuple[str, str]:
        """The day and the period as the tables hold them."""
        day, period = self.split(slot)
        return self.days.names[day], self.periods.names[period]

    def show(self, slot: int) -> str:
        """For a sentence: `Mon 08:00`, or `day 0 period 3`."""
        day, period = self.split(slot)
        return f"{self.days.show(day)} {self.periods.show(period)}"


def _folded(name: str) -> str:
    """The same for `Monday` and `mon`, and for `8:00` and a spreadsheet's `08:00:00`."""
    name = name.strip().casefold()
    if clock := _CLOCK.fullmatch(name):
        return clock[1]
    return name if _weekday(name) is None else name[:3]


def _weekday(word: str) -> int | None:
    named = (at for at, name in enumerate(_WEEKDAYS) if name.lower().startswith(word.lower()))
    return next(named, None) if len(word) >= 3 else None


def _weekdays(text: str) -> list[str]:
    ends = [_weekday(end.strip()) for end in _DASH.split(text)]
    first, last = ends[0], ends[-1]
    if len(ends) != 2 or first is None or last is None:
        return []
    return [_WEEKDAYS[(first + ahead) % 7][:3] for ahead in range((last - first) % 7 + 1)]
