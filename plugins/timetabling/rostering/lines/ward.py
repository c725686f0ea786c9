"""A roster plan in arrays. Some of its workers over some of its days are a ward too."""

from dataclasses import dataclass

import numpy as np

from ..period import SUNDAY, Period
from ..plan import RosterPlan
from .contract import Array, Contract, contract_of, costs_of, within


@dataclass(frozen=True)
class Demand:
    """By day and choice: the people wanted, and the penalty for each too few or too many."""

    people: Array
    under: Array
    over: Array

    @classmethod
    def of(cls, plan: RosterPlan) -> "Demand":
        days = range(plan.period.days)
        needs = [[(0, 0, 0), *(plan.need(day, shift) for shift in plan.shifts)] for day in days]
        return cls(*np.array(needs, float).transpose(2, 0, 1).copy())

    def present(self, lines: Array) -> Array:
        """How many of the lines have each choice on each day."""
        days, choices = self.people.shape
        cells = lines + choices * np.arange(days)
        return np.bincount(cells.ravel(), minlength=days * choices).reshape(days, choices)

    def penalty(self, present: Array) -> float:
        missing = self.people - present
        return float(np.maximum(missing * self.under, -missing * self.over).sum())

    def of_one_more(self, present: Array) -> Array:
        """What one more person in each shift would add to the penalty."""
        return np.where(present < self.people, -self.under, self.over)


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

    def penalty(self, lines: Array) -> int:
        requests = np.take_along_axis(self.costs, lines[:, :, None], 2).sum()
        return round(float(requests) + self.demand.penalty(self.demand.present(lines)))

    def part(self, lines: Array, workers: Array, days: slice) -> "Ward":
        """What is left to decide while all else stays as in `lines`. Its penalty differs from
        this ward's by a constant."""
        demand = self.demand
        others = demand.present(np.delete(lines, workers, 0))
        return Ward(
            [within(self.contracts[worker], lines[worker], days) for worker in workers],
            self.costs[workers, days],
            Demand((demand.people - others)[days], demand.under[days], demand.over[days]),
        )


def stretch(period: Period, first: int, stop: int) -> slice:
    """Those of the days that are in the period, and the Sunday if the last is a Saturday."""
    return slice(max(0, first), min(period.days, stop + (period.weekday(stop) == SUNDAY)))


def cost_of(line: Array, costs: Array) -> float:
    return float(costs[np.arange(len(line)), line].sum())
