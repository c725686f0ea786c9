"""Which methods suit a shop, going by its structure and never by where the plan came from."""

from dataclasses import dataclass, field
from threading import Lock

from .._core.records import NEVER, NO
from .best import Best, Cost
from .chains import Chains
from .lines.search import has_one_machine_a_stage, is_tour, stage_count
from .searcher import Method, Searcher

Turns = list[tuple[Method, float]]
"""Methods in their order, each with its share of the time that is left by then."""

_SMALL = 60
"""Up to this many tasks, a short run of any method gets far, so they take turns."""
_PLACING: Turns = [
    (Method.REORDER, 0.3),
    (Method.REFIT, 0.35),
    (Method.REFIT, 0.5),
    (Method.REFIT, 1),
]
_IN_TURN: Turns = [(Method.REORDER, 0.02), (Method.REFIT, 0.02)]


@dataclass
class Agenda:
    """Where the structure does not tell, the `rivals` each get a trial. The winner then gets most
    of the time, ahead of the `usual` turns. All threads share it."""

    rivals: list[Method]
    usual: Turns
    _results: dict[Method, Cost | None] = field(default_factory=dict)
    _lock: Lock = field(default_factory=Lock)

    @property
    def methods(self) -> list[Method]:
        return list(dict.fromkeys([*self.rivals, *(method for method, _ in self.usual)]))

    def next_trial(self) -> Method | None:
        with self._lock:
            method = next((rival for rival in self.rivals if rival not in self._results), None)
            if method:
                self._results[method] = None
            return method

    def report(self, method: Method, cost: Cost) -> None:
        self._results[method] = cost

    def turns(self) -> Turns:
        """A thread that would have to wait for a trial goes on a little with the leader so far."""
        ended = {method: cost for method, cost in list(self._results.items()) if cost}
        if not ended:
            return [(self.rivals[0], 0.2)] if self.rivals else self.usual
        winner = min(ended, key=ended.__getitem__)
        if len(ended) < len(self.rivals):
            return [(winner, 0.03)]
        return _PLACING if winner is Method.REORDER else [(winner, 0.93), *self.usual]


def agenda_for(best: Best, searcher: Searcher) -> Agenda:
    shop = best.core.shop
    if best.in_place or all(task.pinned < NEVER or task.begun for task in shop.tasks):
        return Agenda([], [(Method.REFIT, 1)])
    is_small = len(shop.tasks) <= _SMALL
    if _hands_over(best) and not is_small:
        return Agenda([], _PLACING)
    if not searcher.can_list() or (_pays_to_wait(best) and not best.chains):
        return Agenda([], _IN_TURN if is_small else _PLACING)
    if best.chains and (agenda := _for_chains(best.chains)):
        return agenda
    if is_small:
        return Agenda([], [(Method.SEQUENCES, 0.04), *_IN_TURN])
    return Agenda([Method.SEQUENCES, Method.REORDER], [(Method.REFIT, 1)])


def _pays_to_wait(best: Best) -> bool:
    """A list starts everything as early as it can."""
    return any(term.earliness + term.flow_time + term.energy_cost for term in best.core.shop.terms)


def _hands_over(best: Best) -> bool:
    """Whether people who come and go are shared between machines. A list then leaves gaps in their
    hours that only the placer fills."""
    shop, hours = best.core.shop, best.hours
    shared = (hours.is_alone == 0) & (best.core.arrays.modes["interrupt"] != NO)
    return bool(shared.any()) and len({*hours.of_resources[shop.first_worker :]}) > 1


def _for_chains(chains: Chains) -> Agenda | None:
    """Where the chains only come near to the shop, the list gets the last word."""
    last: Turns = [] if chains.is_exact else [(Method.SEQUENCES, 1)]
    share = 1 if chains.is_exact else 0.85
    if chains.counts_earliness:
        is_fit = not (chains.has_partners or chains.has_max_waits)
        return Agenda(
            [], [(Method.EARLINESS, share - 0.05), (Method.REFIT, 1)] if is_fit else _PLACING
        )
    if is_tour(chains):
        return Agenda(
            [],
            [(Method.TOUR, 0.5 if chains.has_calendars else share), *last, (Method.SEQUENCES, 1)],
        )
    if chains.has_max_waits or (chains.has_partners and not chains.counts_makespan_alone):
        return None
    stages, tabu = stage_count(chains), [(Method.TABU, share), *last]
    if stages > 1 and not chains.has_calendars:
        if has_one_machine_a_stage(chains) and chains.counts_makespan_alone:
            return Agenda([], [(Method.FLOW, min(0.9, chains.size / 1200)), *tabu])
        if chains.counts_makespan_alone and chains.size > 200:
            return Agenda([], [(Method.STAGES, 0.85), *tabu])
        return Agenda([Method.STAGES, Method.TABU], [(Method.TABU, 1)])
    if chains.has_changeovers or (stages == 1 and not chains.counts_makespan_alone):
        return Agenda([Method.SEQUENCES, Method.TABU], [(Method.SEQUENCES, 1)])
    return Agenda([], tabu)
