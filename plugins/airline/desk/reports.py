"""The flights and their fares, as a list."""

from collections.abc import Hashable, Sequence

from ganttry.engine.charts import Listing

from ..check import Standing

FLIGHTS = "Flights and fares"
_DIGITS = 4
_COLUMNS = (
    *("Departure", "Flight", "Airline", "Passengers from", "To", "Share, %"),
    *("Early fare", "Mean late fare", "Top late fare", "Earns"),
)


def flights_and_fares(standing: Standing) -> Listing:
    """In order of departure. What a flight earns is for one passenger of the whole market."""
    rows = sorted(range(len(standing.departures)), key=lambda row: standing.departures[row].time)
    lines = [_line(standing, row) for row in rows]
    return Listing("", [FLIGHTS], _COLUMNS, lambda _: lines)


def _line(standing: Standing, row: int) -> tuple[Hashable, Sequence[str | float]]:
    show, flight, (airline, time) = (
        standing.plan.day.show,
        standing.flights[row],
        standing.departures[row],
    )
    sales = [sale for sale in standing.market.sales if sale.row == row and sale.share]
    share, revenue = sum(sale.share for sale in sales), sum(sale.revenue for sale in sales)
    won = (show(sales[0].begin), show(sales[-1].end)) if sales else ("", "")
    top = max((fare for sale in sales for fare in sale.fares), default=None)
    mean = revenue / share if sales else None
    amounts = 100 * share, standing.early_fares.get(airline), mean, top, revenue
    rounded: list[str | float] = ["" if n is None else round(float(n), _DIGITS) for n in amounts]
    return flight, (show(time), str(flight), airline, *won, *rounded)
