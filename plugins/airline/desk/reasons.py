"""The state of the game in figures and words."""

from collections.abc import Iterator

from ganttry.engine import Explanation, Figure, Reason

from ..check import Standing
from ..duopoly import Subgame
from ..plan import AirlinePlan, Flight, amount


def model(plan: AirlinePlan) -> str:
    if plan.extensions:
        return f"Past the paper, with late fares only: {', '.join(plan.extensions.values())}."
    return "The game of Ishii and Nakagawa, with early and late fares."


def state(standing: Standing) -> str:
    if standing.broken:
        return "Not valid"
    if not standing.is_equilibrium:
        return "Not an equilibrium"
    return "Equilibrium, given the pins" if standing.plan.pins else "Equilibrium"


def figures(standing: Standing) -> list[Figure]:
    market = standing.market
    return [
        Figure("Schedule", state(standing), bool(standing.broken)),
        Figure("Passenger loss", amount(market.loss)),
        Figure("At the social optimum", amount(standing.optimum_loss)),
        Figure("Mean fare", amount(sum(market.profits.values()))),
    ]


def describe(standing: Standing, row: int) -> list[tuple[str, str]]:
    show, (airline, time) = standing.plan.day.show, standing.departures[row]
    facts = [("Departure", show(time))]
    sales = [sale for sale in standing.market.sales if sale.row == row and sale.share]
    if sales:
        share, revenue = sum(sale.share for sale in sales), sum(sale.revenue for sale in sales)
        facts += [
            ("Wins", f"{float(share):.1%}, from {show(sales[0].begin)} to {show(sales[-1].end)}"),
            ("Mean late fare", amount(revenue / share)),
            ("Top late fare", amount(max(fare for sale in sales for fare in sale.fares))),
            ("Earns", amount(revenue)),
        ]
    else:
        facts.append(("Wins", "no passengers"))
    if airline in standing.early_fares:
        facts.append(("Early fare", amount(standing.early_fares[airline])))
    return facts


def explain(standing: Standing, airline: str | None) -> list[Explanation]:
    """For one airline, or for all."""
    if standing.broken:
        return []
    airlines = [airline] if airline in standing.plan.flights else list(standing.plan.flights)
    found = [
        Explanation(state(standing), [_incentive(standing, str(name)) for name in airlines]),
        Explanation("Against the social optimum", [Reason(_excess(standing))]),
    ]
    if subgame := standing.subgame:
        found.append(
            Explanation("The passenger's early tickets", list(_bookings(standing, subgame)))
        )
    return found


def _incentive(standing: Standing, airline: str) -> Reason:
    if airline in standing.deviations:
        return Reason(standing.temptation(airline), Flight(airline, 1))
    is_free = airline in standing.plan.unpinned()
    words = "gains nothing by moving, anywhere in the day" if is_free else "is held by its pins"
    return Reason(f"{airline} {words}.", Flight(airline, 1))


def _excess(standing: Standing) -> str:
    loss, least = standing.market.loss, standing.optimum_loss
    limit = " that the pins allow" if standing.plan.pins else " possible"
    if amount(loss) == amount(least):
        return f"The passengers' loss, {amount(loss)}, is the least{limit}."
    return f"Passengers lose {float(loss / least - 1):.2%} more than the least{limit}."


def _bookings(standing: Standing, subgame: Subgame) -> Iterator[Reason]:
    one, two = (departure.airline for departure in standing.departures)
    fares, scale = subgame.early_fares, float(standing.plan.scale)
    names = {(): "None", (0,): f"{one} only", (1,): f"{two} only", (0, 1): "Both"}
    for booking, name in names.items():
        cost = amount(subgame.cost(booking, fares) * scale)
        choice = "a best choice" if booking in subgame.bookings(fares) else "a duplicate, avoided"
        yield Reason(f"{name}: {cost} in fares and loss, {choice}.")
