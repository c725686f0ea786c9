"""The airport's day: who wins which passengers, at what fares, and what moving would earn."""

import math
from collections.abc import Callable, Iterator
from fractions import Fraction
from itertools import groupby

import numpy as np

from ganttry.engine.charts import Line, Marker, Panel, Plot

from ..check import Standing
from ..day import Day
from ..market import Sale
from ..placing import Array
from ..plan import amount
from ..responses import passengers, social_optimum
from .reasons import model

_SAMPLES = 121
_FEW_FLIGHTS = 3
_DRAG_SLOTS = 5


def plot(standing: Standing) -> Plot:
    plan = standing.plan
    panels = (_passengers(standing), _fares(standing), _profits(standing))
    legend = [(airline, _remark(standing, airline)) for airline in plan.flights]
    is_crowded = len(standing.departures) > _FEW_FLIGHTS
    advice = "Select a flight for its whole day." if is_crowded else "Drag a flight."
    advice = "Press R to let rivals respond." if standing.deviations else advice
    note = model(plan) if standing.broken else f"{model(plan)} {advice}"
    return Plot(
        plan.day.slots, _ticks(plan.day), panels, legend=legend, note=note, step=_DRAG_SLOTS
    )


def _remark(standing: Standing, airline: str) -> str:
    words = f"profit {amount(standing.market.profits[airline])}"
    if deviation := standing.deviations.get(airline):
        words += f", could gain {amount(deviation.gain)}"
    return words


def _ticks(day: Day) -> list[tuple[float, str]]:
    if day.clock:
        step = Fraction(1) if day.length >= 4 else Fraction(1, 4)
    else:
        power = Fraction(10) ** math.floor(math.log10(day.length / 10))
        step = next(n * power for n in (1, 2, 5, 10) if day.length <= 20 * n * power)
    times = (n * step for n in range(math.ceil(day.opens / step), day.closes // step + 1))
    return [(_position(day, time), day.show(time)) for time in times]


def _position(day: Day, time: Fraction) -> float:
    return float(min(max((time - day.opens) / day.length, Fraction(0)), Fraction(1)) * day.slots)


def _passengers(standing: Standing) -> Panel:
    plan, day = standing.plan, standing.plan.day
    times = [departure.time for departure in standing.departures]

    def density(sale: Sale) -> tuple[float, float]:
        return (100 * float(sale.density * times.count(times[sale.row])),) * 2

    optimum = [Marker(None, _position(day, time)) for _, time in social_optimum(plan)]
    unit = "an hour" if day.clock else "per unit of time"
    note = f"% {unit}, by ideal time and winner  ·  △ social optimum"
    return Panel("Passengers", list(_areas(standing, density)), [*optimum, *_flags(standing)], note)


def _fares(standing: Standing) -> Panel:
    lines = _areas(standing, lambda sale: (float(sale.fares[0]), float(sale.fares[1])))
    early = ", ".join(f"{name} {amount(fare)}" for name, fare in standing.early_fares.items())
    note = "the winner's margin over the nearest rival" + (early and f"  ·  early fares: {early}")
    return Panel("Late fare", list(lines), note=note)


def _areas(standing: Standing, heights: Callable[[Sale], tuple[float, float]]) -> Iterator[Line]:
    """A shaded line over the passengers of each flight."""
    for row, sales in groupby(standing.market.sales, lambda sale: sale.row):
        points = [
            (_position(standing.plan.day, time), height)
            for sale in sales
            for time, height in zip((sale.begin, sale.end), heights(sale), strict=True)
        ]
        yield Line(points, standing.departures[row].airline, shaded=True)


def _flags(standing: Standing) -> Iterator[Marker]:
    day, departures = standing.plan.day, standing.departures
    free = standing.plan.free(departures, {departure.airline for departure in departures})
    for row, (flight, (airline, time)) in enumerate(zip(standing.flights, departures, strict=True)):
        label = f"{flight} · {day.show(time)}"
        yield Marker(flight, _position(day, time), label, airline, pinned=row not in free)


def _profits(standing: Standing) -> Panel:
    lines: list[Line] = []
    dots = []
    parts = np.array([standing.plan.day.part(time) for _, time in standing.departures])
    for row, flag in enumerate(() if standing.broken else _flags(standing)):
        lines += _profit_curves(standing, parts, row)
        dots.append(flag._replace(value=float(standing.market.profits[flag.group])))
    return Panel("Airline's profit", lines, dots, "if this flight alone left at another time")


def _profit_curves(standing: Standing, times: Array, row: int) -> list[Line]:
    """Over the whole day or, among many flights, between its neighbours until it is selected."""
    plan, airline, loss = (
        standing.plan,
        standing.departures[row].airline,
        passengers(standing.plan).loss,
    )
    without_airline = loss(times[[other.airline != airline for other in standing.departures]])

    def curve(begin: float, end: float) -> Line:
        corners = times[(begin <= times) & (times <= end)]
        parts = np.union1d(np.linspace(begin, end, _SAMPLES), corners)
        schedules = np.tile(times, (len(parts), 1))
        schedules[:, row] = parts
        profits = np.maximum(without_airline - loss(schedules), 0) * float(plan.scale)
        points = zip((parts * plan.day.slots).tolist(), profits.tolist(), strict=True)
        return Line(list(points), airline)

    if len(times) <= _FEW_FLIGHTS:
        return [curve(0, 1)]
    before, after = (
        times[times < times[row]].max(initial=0),
        times[times > times[row]].min(initial=1),
    )
    return [curve(before, after), curve(0, 1)._replace(item=standing.flights[row])]
