"""Statements as a plan keeps them: checked, exact, and each about single machines."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, TypeVar

from ..._objective import Number

if TYPE_CHECKING:
    from .._plan import Key
    from .extensions import ShopMeasure, ShopRule


@dataclass(frozen=True)
class Stated:
    rule: str
    """In words: `the rule "No two reds"`."""


@dataclass(frozen=True)
class Succession(Stated):
    machine: str
    before: frozenset["Key"]
    after: frozenset["Key"]
    cost: Number | None
    """None where it is forbidden."""


@dataclass(frozen=True)
class Crowd(Stated):
    """No more than `at_most` of the operations are under way now."""

    operations: frozenset["Key"]
    at_most: int


@dataclass(frozen=True)
class OnMachine(Stated):
    """The operations, none of which has begun, run on no other."""

    machine: str
    operations: frozenset["Key"]


@dataclass(frozen=True)
class Period(Stated):
    operations: frozenset["Key"]
    start: int | None
    end: int | None


@dataclass(frozen=True)
class Wait(Stated):
    before: "Key"
    after: "Key"
    least: int
    most: int | None


@dataclass(frozen=True)
class MachinePrice(Stated):
    machine: str
    operations: frozenset["Key"]
    cost: Number


@dataclass(frozen=True)
class TimePrice(Stated):
    operations: frozenset["Key"]
    spans: tuple[tuple[int, int], ...]
    """In order, and apart."""
    cost: Number


_S = TypeVar("_S", bound=Stated)


@dataclass(frozen=True)
class OwnRules:
    rules: tuple["ShopRule", ...] = ()
    statements: tuple[Stated, ...] = ()
    missing: Mapping[str, str] = field(default_factory=dict)
    """For each rule that the plan names and no plugin has, a sentence that says so."""
    measures: tuple["ShopMeasure", ...] = ()
    """Those in the objective."""

    def each(self, sort: type[_S]) -> Iterator[_S]:
        return (statement for statement in self.statements if isinstance(statement, sort))

    @property
    def forbids_successions(self) -> bool:
        return any(succession.cost is None for succession in self.each(Succession))

    @property
    def costs(self) -> dict[str, str]:
        """The measures that the statements add to, each with a rule that does."""
        measures: dict[type, str] = {
            Succession: "changeover cost",
            MachinePrice: "machine cost",
            TimePrice: "energy cost",
        }
        return {measures[type(s)]: s.rule for s in self.statements if getattr(s, "cost", None)}


def called(rule: "ShopRule") -> str:
    return f'the rule "{rule.title}"'
