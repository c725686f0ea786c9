"""The repair, and changes of departures in words."""

from collections import Counter

from ganttry.engine import Change, Proposal

from ..check import Standing
from ..plan import AirlinePlan, Departure, Departures, amount, flights_of, moved
from ..responses import passengers

_MOST_NAMED = 4


def proposal(before: Standing, after: Standing) -> Proposal:
    made = changes(before.plan, before.departures, after.departures)
    if not made:
        return Proposal(summary="No flight moves.")
    old, new = before.market.profits, after.market.profits
    touched = sorted((a for a in old if old[a] != new[a]), key=lambda a: -abs(new[a] - old[a]))
    profits = ", ".join(f"{a} {amount(old[a])} → {amount(new[a])}" for a in touched[:_MOST_NAMED])
    sentences = (
        f"{len(made)} flights change." if made[1:] else made[0].text,
        profits and f"Profits: {profits}.",
        "This is an equilibrium." if after.is_equilibrium else "",
    )
    summary = " ".join(filter(None, sentences))
    return Proposal(after.departures, changes=made, summary=summary, harms=_harms(before, after))


def _harms(before: Standing, after: Standing) -> tuple[str, ...]:
    """The losses that show in the figures, the largest first, and an equilibrium that is upset."""
    old, new = before.market.profits, after.market.profits
    losers = [a for a in old if new[a] < old[a] and amount(new[a]) != amount(old[a])]
    losers.sort(key=lambda airline: new[airline] - old[airline])
    losses = [f"{airline} earns {amount(old[airline] - new[airline])} less." for airline in losers]
    is_upset = before.is_equilibrium and not after.is_equilibrium
    return (*losses, *["It is no longer an equilibrium."] * is_upset)


def changes(plan: AirlinePlan, before: Departures, after: Departures) -> list[Change]:
    old, new = (dict(zip(flights_of(each), each, strict=True)) for each in (before, after))
    made = []
    for flight in old | new:
        was, now = (plan.day.show(at[flight].time) if flight in at else "" for at in (old, new))
        if not was:
            made.append(Change(flight, f"{flight} is added at {now}."))
        elif not now:
            made.append(Change(flight, f"{flight}, at {was}, is taken out."))
        elif old[flight] != new[flight]:
            made.append(Change(flight, f"{flight} moves from {was} to {now}."))
    return made


def mended(plan: AirlinePlan, departures: Departures) -> Departures:
    """The nearest valid departures. A missing flight goes where it earns most."""
    day = plan.day
    departures = tuple(
        Departure(airline, min(max(time, day.opens), day.closes))
        for airline, time in departures
        if airline in plan.flights
    )
    for pin in (Counter(plan.pins) - Counter(departures)).elements():
        departures = _with_pin(plan, departures, pin)
    for airline, wanted in plan.flights.items():
        surplus = _count(departures, airline) - wanted
        dropped = sorted(plan.free(departures, [airline]), reverse=True)[: max(surplus, 0)]
        departures = tuple(each for row, each in enumerate(departures) if row not in dropped)
    for airline, wanted in plan.flights.items():
        if missing := wanted - _count(departures, airline):
            best = passengers(plan).best(missing, [day.part(each.time) for each in departures])
            departures += tuple(Departure(airline, day.time(part)) for part in best)
    return departures


def _with_pin(plan: AirlinePlan, departures: Departures, pin: Departure) -> Departures:
    if _count(departures, pin.airline) < plan.flights[pin.airline]:
        return (*departures, pin)
    rows = plan.free(departures, [pin.airline])
    return moved(
        departures, {min(rows, key=lambda r: abs(departures[r].time - pin.time)): pin.time}
    )


def _count(departures: Departures, airline: str) -> int:
    return sum(departure.airline == airline for departure in departures)
