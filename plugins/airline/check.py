"""The checker. A schedule is valid if it can be flown; whether it is an equilibrium is a measure.

Fares, profits and losses come from `market`, which no solver uses. The search for a better move is
the solvers' own, and what it finds is priced afresh.
"""

from collections import Counter
from collections.abc import Iterator
from fractions import Fraction
from functools import cached_property, lru_cache
from typing import NamedTuple

from ganttry.engine import Number, Place, Problem, Verdict
from ganttry.engine.words import counted

from .duopoly import Subgame
from .market import Market
from .plan import AirlinePlan, Departures, amount, flights_of
from .responses import best_response, social_optimum
from .tables import DEPARTURES, PINS

_NO_GAIN = Fraction(1, 10**12)
"""On a day from 0 to 1: more than rounding to a millionth of the day can cost."""


class Deviation(NamedTuple):
    """What an airline gains by moving alone, and the schedule that it makes."""

    gain: Fraction
    departures: Departures


class Standing:
    """How the game stands at some departures, however wrong they are."""

    def __init__(self, plan: AirlinePlan, departures: Departures) -> None:
        self.plan, self.departures = plan, departures
        self.market = Market(plan, departures)
        self.flights = flights_of(departures)
        self.broken = tuple(self._broken_rules())

    @cached_property
    def deviations(self) -> dict[str, Deviation]:
        """For each airline that would gain by moving. Only a valid schedule is searched."""
        found = {}
        for airline in () if self.broken else self.plan.flights:
            best = best_response(self.plan, self.departures, airline)
            profit = Market(self.plan, best, only=airline).profits[airline]
            gain = profit - self.market.profits[airline]
            if gain > _NO_GAIN * self.plan.scale:
                found[airline] = Deviation(gain, best)
        return found

    @property
    def is_equilibrium(self) -> bool:
        return not self.broken and not self.deviations

    @cached_property
    def optimum_loss(self) -> Fraction:
        loss = Market(self.plan, social_optimum(self.plan)).loss
        return loss if self.broken else min(loss, self.market.loss)

    @property
    def subgame(self) -> Subgame | None:
        """For the paper's game, with the airlines in the order of their rows."""
        if self.broken or self.plan.extensions:
            return None
        one, two = (self.plan.day.part(departure.time) for departure in self.departures)
        return Subgame((one, two))

    @property
    def early_fares(self) -> dict[str, Fraction]:
        fares = zip(self.departures, self.subgame.early_fares if self.subgame else (), strict=False)
        return {departure.airline: Fraction(fare) * self.plan.scale for departure, fare in fares}

    def temptation(self, airline: str) -> str:
        gain, best = self.deviations[airline]
        times = sorted(time for name, time in best if name == airline)
        when = ", ".join(map(self.plan.day.show, times))
        return f"{airline} would gain {amount(gain)} by leaving at {when}."

    def verdict(self) -> Verdict:
        measures: dict[str, Number] = {
            "passenger loss": self.market.loss,
            "social optimum loss": self.optimum_loss,
        }
        if not self.broken:
            gains = (deviation.gain for deviation in self.deviations.values())
            measures["gain from moving"] = max(gains, default=0)
        measures |= {f"profit {name}": profit for name, profit in self.market.profits.items()}
        measures |= {f"early fare {name}": fare for name, fare in self.early_fares.items()}
        warnings = (
            Problem(
                f"Not an equilibrium: {self.temptation(a)}", None, items=self._own(a), warning=True
            )
            for a in self.deviations
        )
        return Verdict((*self.broken, *warnings), measures)

    def _own(self, airline: str) -> tuple[object, ...]:
        return tuple(flight for flight in self.flights if flight.airline == airline)

    def _broken_rules(self) -> Iterator[Problem]:
        plan, day, place = self.plan, self.plan.day, Place(DEPARTURES.name)
        for flight, (airline, time) in zip(self.flights, self.departures, strict=True):
            if airline not in plan.flights:
                yield Problem(
                    f'Departures: there is no airline "{airline}".', place, items=(flight,)
                )
            elif not day.opens <= time <= day.closes:
                hours = f"{day.show(day.opens)} to {day.show(day.closes)}"
                text = f"{flight} leaves at {day.cell(time)}, outside the airport's day, {hours}."
                yield Problem(text, place, items=(flight,))
        for airline, wanted in plan.flights.items():
            if len(own := self._own(airline)) != wanted:
                flights = counted(wanted, "flight")
                yield Problem(
                    f"{airline} has {flights}, but Departures lists {len(own)}.", place, items=own
                )
        for airline, time in Counter(plan.pins) - Counter(self.departures):
            text = f"{airline} is pinned to leave at {day.cell(time)}, but has no flight then."
            yield Problem(text, Place(PINS.name), items=self._own(airline))


standing_at = lru_cache(maxsize=4)(Standing)
"""So that a drag, the check and the plot search for better moves once between them."""
