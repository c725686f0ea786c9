"""What a plan asks to minimise: weighted sums of measures, in order of priority."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import TYPE_CHECKING, TypeAlias

from ._limits import Limits
from ._problems import did_you_mean

if TYPE_CHECKING:
    from .tables import Record

Number: TypeAlias = int | Fraction
"""Weights and measures are exact, so that a proof of optimality never rests on rounding."""

_WEIGHTED = re.compile(r"(\d+(?:\.\d+)?)?\s*[*x×]?\s*(.+)")
_MOST_DIGITS = 30


def exact(value: Fraction) -> Number:
    """The value as a plain integer where it is whole."""
    return value.numerator if value.denominator == 1 else value


def plain(value: Number | float) -> int | float:
    """The value as JSON and people write it."""
    return int(value) if value == int(value) else round(float(value), 6)


@dataclass(frozen=True)
class Objective:
    """Each term maps measures to their weights. An earlier term outranks all later ones."""

    terms: tuple[Mapping[str, Number], ...]

    @classmethod
    def parse(cls, text: str, measures: Collection[str]) -> "Objective":
        """Read `10 tardiness + completion, makespan`. Raises ValueError with the cause."""
        return cls(tuple(_term(term, measures) for term in re.split("[,;]", text)))

    @classmethod
    def read(cls, settings: "Record", measures: Collection[str], default: str) -> "Objective":
        """The setting `objective`. If it is unreadable, the settings get the complaint."""
        try:
            return cls.parse(settings.get("objective", default), measures)
        except ValueError as error:
            settings.complain("objective", str(error))
            return cls.parse(default, measures)

    @property
    def measures(self) -> frozenset[str]:
        """Every measure that counts."""
        return frozenset(name for term in self.terms for name in term)

    def score(self, measures: Mapping[str, Number]) -> tuple[Number, ...]:
        """The value of each term. The smaller tuple is the better schedule."""
        return tuple(
            sum(weight * measures[name] for name, weight in term.items()) for term in self.terms
        )

    def __str__(self) -> str:
        return ", ".join(
            " + ".join(name if w == 1 else f"{plain(w)} {name}" for name, w in term.items())
            for term in self.terms
        )


def _term(text: str, measures: Collection[str]) -> dict[str, Number]:
    term: dict[str, Number] = {}
    for part in text.split("+"):
        match = _WEIGHTED.fullmatch(" ".join(part.replace("_", " ").casefold().split()))
        if match is None:
            raise ValueError('a term is empty. Write it like "tardiness, makespan".')
        weight, name = match.groups()
        if name not in measures:
            hint = did_you_mean(name, measures) or f" The measures are {', '.join(measures)}."
            raise ValueError(f'"{name}" is not a measure.{hint}')
        if weight and (len(weight) > _MOST_DIGITS or Fraction(weight) > Limits.number):
            raise ValueError(f"the weight of {name} is past the limit of {Limits.number:,}.")
        term[name] = term.get(name, 0) + exact(Fraction(weight or 1))
    return term
