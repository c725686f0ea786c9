"""What a plugin derives from. Rules and measures are pickled with the plans that use them."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from types import MappingProxyType

from ..._objective import Number
from ..._problems import Problem
from ..._sample import Sample
from ...charts import Listing
from ...tables import Column, TableSpec
from .._plan import ShopPlan
from .._schedule import Schedule
from .statements import Statement


class ShopRule:
    """A rule of one shop. It holds in the plans whose setting `own rules` has its `name`."""

    name: str
    """Such as `no-two-reds`. Plans store it, so it must never change."""
    title: str
    """What messages call it."""
    columns: Mapping[str, Sequence[Column]] = MappingProxyType({})
    """Those that it adds to Jobs, Routes, Machines or Workers. Their values are in the `extra` of
    each job, operation, machine or worker."""
    tables: tuple[TableSpec, ...] = ()
    """Those that it adds. Their rows are in the plan's `extra`."""

    def statements(self, plan: ShopPlan) -> Iterable[Statement]:
        """What the rule comes to in this plan. Solvers, drags, repairs and the checker all follow
        these. It may raise InputError."""
        return ()

    def check(self, plan: ShopPlan, schedule: Schedule) -> Iterable[Problem]:
        """Judge a schedule that has every operation, besides what the statements ask. No solver
        can aim at what only this finds."""
        return ()

    def samples(self) -> Sequence[Sample]:
        """Small plans that use the rule, for the conformance kit."""
        return ()


class ShopMeasure(ABC):
    """A key figure. In an objective, it is for solvers that have its `name` as a feature."""

    name: str
    """In small letters, such as `colour changes`."""

    def applies(self, plan: ShopPlan) -> bool:
        """Whether to show it for a plan that does not have it in its objective."""
        return True

    @abstractmethod
    def value(self, plan: ShopPlan, schedule: Schedule) -> Number | float:
        """For a schedule that has every operation. It is never negative, and less is better."""


class ShopReport(ABC):
    """A list to read, print and export, beside the dispatch lists."""

    name: str

    def applies(self, plan: ShopPlan) -> bool:
        return True

    @abstractmethod
    def listing(self, plan: ShopPlan, schedule: Schedule) -> Listing:
        """The schedule may be empty, or break rules."""
