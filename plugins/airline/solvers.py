"""The solvers. None of them calls a schedule an equilibrium: that is for the checker to say."""

from collections.abc import Iterable
from itertools import chain

from ganttry.engine import Run, Solver

from .duopoly import equilibrium
from .plan import AirlinePlan, Departure, Departures


class AirlineSolver(Solver[AirlinePlan, Departures]):
    kind = "airline"
    features = frozenset({"airlines", "flights", "demand", "pins"})


class Automatic(AirlineSolver):
    name = "automatic"
    title = "Automatic"
    summary = "The equilibrium that is best for passengers: best responses from the social optimum."

    def solve(self, run: Run[AirlinePlan, Departures]) -> None:
        from .responses import social_optimum

        _play(run, [social_optimum(run.plan)])


class BestResponses(AirlineSolver):
    name = "best-responses"
    title = "Best responses"
    summary = "The airlines respond in turn, from the present schedule and from twelve random ones."

    def solve(self, run: Run[AirlinePlan, Departures]) -> None:
        from .responses import random_starts

        _play(run, random_starts(run.plan, run.seed))


class BackwardInduction(AirlineSolver):
    name = "backward-induction"
    title = "Backward induction"
    summary = "Ishii and Nakagawa's game of two flights: late fares, early fares, then departures."
    features = frozenset({"pins"})

    def solve(self, run: Run[AirlinePlan, Departures]) -> None:
        from .responses import least_loss

        plan, day, pinned = run.plan, run.plan.day, dict(run.plan.pins)
        one, two = (day.part(pinned.get(airline, day.closes)) for airline in plan.flights)
        movers = [at for at, airline in enumerate(plan.flights) if airline not in pinned]
        found = zip(plan.flights, equilibrium((one, two), movers), strict=True)
        run.offer(tuple(Departure(name, pinned.get(name, day.time(at))) for name, at in found))
        run.prove_bound(least_loss(plan))


def _play(run: Run[AirlinePlan, Departures], starts: Iterable[Departures]) -> None:
    """Offer where the best responses lead, whenever that is better for the passengers.

    A worse equilibrium than the social optimum gets no bound: where all losses are tiny, it would
    pass for optimal.
    """
    from .responses import better, least_loss, settled, social_optimum

    plan, best = run.plan, None
    for start in chain([run.start] if run.start else [], starts):
        found = settled(plan, start, plan.flights, lambda: run.remaining)
        if best is None or better(plan, best, found) is not best:
            best = found
            run.offer(plan.in_order(best))
        if not run.remaining:
            return
    if best and better(plan, best, social_optimum(plan)) is best:
        run.prove_bound(least_loss(plan))
