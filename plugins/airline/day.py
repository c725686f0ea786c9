"""The airport's day: its times, the slots that are searched, and how both are written."""

from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

_SLOTS = 1_000
_FINEST = 1_000_000


@dataclass(frozen=True)
class Day:
    """With a `clock`, times are hours and lie on whole minutes. Without, they are any numbers."""

    opens: Fraction = Fraction(0)
    closes: Fraction = Fraction(1)
    clock: bool = False

    @property
    def length(self) -> Fraction:
        return self.closes - self.opens

    @property
    def slots(self) -> int:
        """The number of equal steps in which a search covers the day."""
        return int(self.length * 60) if self.clock else _SLOTS

    def part(self, time: Fraction) -> float:
        """How much of the day has passed at a time, from 0 to 1."""
        return float((time - self.opens) / self.length)

    def time(self, part: float) -> Fraction:
        """The time after a part of the day, to the minute or to a millionth of the day."""
        steps = self.slots if self.clock else _FINEST
        return self.opens + self.length * Fraction(round(part * steps), steps)

    def cell(self, time: Fraction) -> str:
        """A time in full, as a table holds it."""
        if self.clock:
            return self.show(time)
        text = f"{Decimal(time.numerator) / time.denominator:f}"
        could_be_thousands = time >= 1 and len(text.partition(".")[2]) == 3
        return f"{text}0" if could_be_thousands else text

    def show(self, time: Fraction) -> str:
        """A time for a sentence."""
        if self.clock:
            return "{:02}:{:02}".format(*divmod(round(time * 60), 60))
        return f"{float(round(time, 4 if self.length < 10 else 2)):.12g}"
