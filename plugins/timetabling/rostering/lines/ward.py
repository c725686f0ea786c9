"""A roster plan in arrays. Some of its workers over some of its days are a ward too."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..period import SUNDAY, Period
from ..plan import RosterPlan
from .automaton import Array
from .contract import Contract, contract_of, costs_of, unfairness, within


@dataclass(frozen=True)
class Demand:
    """By group, day and choice: the people wanted, and the penalty for each too few or too many.

    The first group is everybody, and there is one more for each skill in the cover.
    """

    people: Array
    under: Array
    over: Array
    groups: Array
    """By worker and group: 1 for a member."""

    @classmethod
    def of(cls, plan: RosterPlan) -> "Demand":
        days, skills = range(plan.period.days), [None, *plan.skilled]
        needs = [
            [[(0, 0, 0), *(plan.need(day, shift, skill) for shift in plan.shifts)] for day in days]
            for skill in skills
        ]
        people, under, over = np.array(needs, float).transpose(3, 0, 1, 2).copy()
        groups = [[s is None or s in w.skills for s in skills] for w in plan.workers.values()]
        return cls(people, under, over, np.array(groups, float))

    def present(self, lines: Array, workers: Array | slice = slice(None)) -> Array:
        """How many of these workers' lines have each choice, by group and day."""
        _, days, choices = self.people.shape
        cells = lines[workers] + choices * np.arange(days)
        counts = [
            np.bincount(cells[members].ravel(), minlength=days * choices)
            for members in self.groups[workers].T > 0
        ]
        return np.array(counts, float).reshape(self.people.shape)

    def penalty(self, present: Array) -> float:
        missing = self.people - present
        return float(np.maximum(missing * self.under, -missing * self.over).sum())

    def to_workers(self, rates: Array, workers: int | slice = slice(None)) -> Array:
        """Rates by group, day and choice, summed over the groups that each worker is in."""
        return np.tensordot(self.groups[workers], rates, 1)


@dataclass(frozen=True)
class Ward:
    contracts: list[Contract]
    costs: Array
    """By worker, day and choice."""
    demand: Demand

    @classmethod
    def of(cls, plan: RosterPlan) -> "Ward":
        workers = plan.workers.values()
        costs = np.array([costs_of(plan, worker) for worker in workers])
        return cls([contract_of(plan, worker) for worker in workers], costs, Demand.of(plan))

    def own_costs(self, owners: Array, lines: Array) -> Array:
        """What each line costs its worker, in requests and fairness."""
        costs: Array = self.costs[owners[:, None], np.arange(lines.shape[1]), lines].sum(1)
        if self._has_shares:
            costs += [unfairness(self.contracts[w], n) for w, n in zip(owners, lines, strict=True)]
        return costs

    def penalty(self, lines: Array) -> int:
        own = self.own_costs(np.arange(len(lines)), lines).sum()
        return round(float(own) + self.demand.penalty(self.demand.present(lines)))

    def part(self, lines: Array, workers: Array, days: slice) -> "Ward":
        """What is left to decide while all else stays as in `lines`. Its penalty differs from
        this ward's by a constant."""
        demand = self.demand
        left = demand.people - demand.present(lines) + demand.present(lines, workers)
        under, over = demand.under[:, days], demand.over[:, days]
        return Ward(
            [within(self.contracts[worker], lines[worker], days) for worker in workers],
            self.costs[workers, days],
            Demand(left[:, days], under, over, demand.groups[workers]),
        )

    @cached_property
    def _has_shares(self) -> bool:
        return any(contract.fair[:, 2].any() for contract in self.contracts)


def stretch(period: Period, first: int, stop: int) -> slice:
    """Those of the days that are in the period, and the Sunday if the last is a Saturday."""
    return slice(max(0, first), min(period.days, stop + (period.weekday(stop) == SUNDAY)))


def cost_of(line: Array, costs: Array) -> float:
    return float(costs[np.arange(len(line)), line].sum())
