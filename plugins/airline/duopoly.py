"""The paper's game, from its last stage to its first: two flights, even demand, a day from 0 to 1.

Ishii and Nakagawa, "Scheduling competition in the airline industry and the issue of duplicate
bookings", MISTA 2015. The airlines choose departures, then early fares. The passenger buys none,
one or both of the early tickets, learns the ideal time, and may then buy at a late fare.
"""

from collections.abc import Collection
from dataclasses import dataclass
from typing import TypeAlias

Pair: TypeAlias = tuple[float, float]
Booking: TypeAlias = tuple[int, ...]
"""The airlines, 0 and 1, whose early tickets are bought."""

BOOKINGS: tuple[Booking, ...] = ((), (0,), (1,), (0, 1))
_TIE = 1e-12
_SETTLED = 1e-7


@dataclass(frozen=True)
class Subgame:
    """What follows once the departures are known. Either may be the earlier."""

    departures: Pair

    def late_fare(self, airline: int, ideal: float) -> float:
        """The nearer airline asks for its whole margin, and the other for nothing."""
        own, rival = self.departures[airline], self.departures[1 - airline]
        return max(0.0, (ideal - rival) ** 2 - (ideal - own) ** 2)

    def late_revenue(self, airline: int) -> float:
        """The expected late fare, from a passenger without this airline's early ticket."""
        own, rival = self.departures[airline], self.departures[1 - airline]
        middle = (own + rival) / 2
        return abs(own - rival) * (middle if own < rival else 1 - middle) ** 2

    @property
    def loss(self) -> float:
        """The expected loss. Whatever was booked, the passenger ends up on the nearer flight."""
        first, second = sorted(self.departures)
        return (first**3 + (1 - second) ** 3) / 3 + (second - first) ** 3 / 12

    def revenue(self, airline: int, booking: Booking, early_fares: Pair) -> float:
        return early_fares[airline] if airline in booking else self.late_revenue(airline)

    def cost(self, booking: Booking, early_fares: Pair) -> float:
        """What the passenger expects to pay and to lose in all."""
        return self.loss + sum(self.revenue(airline, booking, early_fares) for airline in (0, 1))

    def bookings(self, early_fares: Pair) -> list[Booking]:
        """The passenger's best choices. A duplicate booking is made only if it is cheapest."""
        costs = {booking: self.cost(booking, early_fares) for booking in BOOKINGS}
        best = [booking for booking in BOOKINGS if costs[booking] <= min(costs.values()) + _TIE]
        return [booking for booking in best if len(booking) < 2] or best

    @property
    def early_fares(self) -> Pair:
        """Each airline asks what its ticket saves a passenger who holds the other's.

        At more it sells late instead, for the same, and at less it earns less.
        """
        free = (0.0, 0.0)
        both = self.cost((0, 1), free)
        return self.cost((1,), free) - both, self.cost((0,), free) - both

    def profit(self, airline: int) -> float:
        fares = self.early_fares
        return self.revenue(airline, self.bookings(fares)[0], fares)


def equilibrium(start: Pair, movers: Collection[int] = (0, 1)) -> Pair:
    """The departures at which the movers' best responses to each other come to rest."""
    departures, step = list(start), 1.0
    while step > _SETTLED:
        step = 0.0
        for airline in movers:
            best = best_response(departures[1 - airline])
            step = max(step, abs(best - departures[airline]))
            departures[airline] = best
    return departures[0], departures[1]


def best_response(rival: float) -> float:
    """Profit has one peak on each side of the rival, and the longer side has the higher."""

    def profit(departure: float) -> float:
        return Subgame((departure, rival)).profit(0)

    low, high = (0.0, rival) if rival >= 0.5 else (rival, 1.0)
    while high - low > _TIE:
        middle, reach = (low + high) / 2, _SETTLED * 10
        low, high = (
            (middle, high) if profit(middle - reach) < profit(middle + reach) else (low, middle)
        )
    return low
