"""Airline plans from a few words, and the game worked out passenger by passenger."""

from fractions import Fraction
from threading import Event

import numpy as np

from ganttry.engine import Run, Sample, Study
from ganttry.plugins.airline.kind import AirlineKind
from ganttry.plugins.airline.plan import Departure

_HEADERS = {
    "settings": "setting,value",
    "airlines": "airline,flights",
    "demand": "from,to,share",
    "pins": "airline,departure",
    "departures": "airline,departure",
}
IDEAL = (np.arange(20_000) + 0.5) / 20_000


def route(airlines="A,1; B,1", **tables):
    """The rows of each table are separated by semicolons."""
    texts = {
        name.title(): "\n".join([_HEADERS[name], *rows.split(";")])
        for name, rows in {"airlines": airlines, **tables}.items()
    }
    return Study.of(Sample("", texts).document, AirlineKind())


def leaving(*flights):
    return tuple(Departure(airline, Fraction(str(time))) for airline, time in flights)


def offers(solver, study, seed=0):
    """The study with each schedule that the solver offers, and its bounds."""
    heard = {"schedule": [], "bound": []}
    run = Run(
        study.plan,
        start=study.schedule if study.valid else None,
        time_limit=60,
        threads=1,
        seed=seed,
        send=lambda topic, value: heard[topic].append(value),
        stop=Event(),
    )
    solver.solve(run)
    return [study.with_schedule(schedule) for schedule in heard["schedule"]], heard["bound"]


def simulated(departures, weights=1):
    """Each airline's profit and the loss, by the midpoint rule on a day from 0 to 1."""
    losses = {}
    for airline, time in departures:
        losses[airline] = np.minimum(losses.get(airline, np.inf), (IDEAL - float(time)) ** 2)
    weights = weights * np.ones_like(IDEAL)
    nearest, second = np.sort(list(losses.values()), axis=0)[:2]
    profits = {
        airline: np.average((second - nearest) * (loss == nearest), weights=weights)
        for airline, loss in losses.items()
    }
    return profits, np.average(nearest, weights=weights)
