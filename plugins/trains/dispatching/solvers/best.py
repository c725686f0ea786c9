"""The best schedule of a run, shared by all methods and threads."""

from ganttry.engine import Run
from ganttry.engine.toolkit import BestSoFar

from ..plan import DispatchPlan, Events, known_events
from ..routing.events import events_of, note_events
from ..routing.network import least_cost, network_of
from ..routing.traffic import Routes, new_routes

_CHECKING_SECONDS = 1e-5
"""About what an operation takes to be handed over and checked."""
_OFFER_SECONDS = 0.2


class Best(BestSoFar[DispatchPlan, Events]):
    """Scores are counted here in whole numbers. The kernels' floats only steer the search."""

    def __init__(self, run: Run[DispatchPlan, Events]) -> None:
        self.plan, self.network = run.plan, network_of(run.plan)
        checking = _CHECKING_SECONDS * len(self.network.duration)
        super().__init__(run, pause=_OFFER_SECONDS + 10 * checking, reserve=checking)

    @property
    def cost(self) -> float:
        return float(self.score[0]) if self.score else float("inf")

    def first_bounds(self) -> tuple[int]:
        horizon = self.plan.clock.horizon
        return (sum(least_cost(train, horizon) for train in self.plan.trains.values()),)

    def take(self, events: Events) -> None:
        cost = sum(each.cost(event.time) for event, each in known_events(self.plan, events))
        self.keep(events, (cost,))

    def take_routes(self, routes: Routes) -> None:
        self.take(events_of(self.plan, self.network, routes))

    def routes(self) -> Routes:
        """Of the best schedule, as new lists."""
        routes = new_routes(self.network)
        note_events(self.plan, self.network, routes, self.solution or ())
        return routes
