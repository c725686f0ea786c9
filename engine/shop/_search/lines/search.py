"""Telling a line from the plan's structure, and driving the search that suits it."""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from ....kernels import by_bare_reference, compiled, kernel, new_dice
from ..._core.arrays import as_array, layout_of
from ..._core.records import NEVER
from ..chains import Chains, Prices
from ..turns import Cooling, Slices, Turn
from . import flow, stages, tour

Offer = Callable[[Any, Any], None]
"""Takes an order of the steps, and each one's mode."""
_MOST_JOBS = 2000
"""A tour keeps a delay for every pair of jobs."""
_BALANCINGS = 30
_TOUR_WORSENING, _STAGES_WORSENING = (0.02, 0.0006), (0.03, 0.003)
"""The share of the moves that are accepted for the worse, at the start and at the end."""
_SECONDS_PER_PAIR = 1.4e-4
"""Of jobs, for one annealing of a tour."""
_THRIFT = 0.1
"""What a tick between two starts counts for, as a share of a tick of lateness."""
_FLOW_TEMPERATURE = 0.04
"""As a share of a step's mean work."""


def stage_count(chains: Chains) -> int:
    """How many stages every job passes in the same order, or zero if the shop is no line."""
    jobs = len(chains.last_steps)
    count = chains.size // jobs
    if not chains.has_one_order_a_chain:
        return 0
    if (
        chains.has_partners
        or jobs < 2
        or chains.last_steps != [*range(count - 1, chains.size, count)]
    ):
        return 0
    owners = np.repeat(np.arange(chains.size), np.diff(chains.first_mode))
    visits = np.unique(chains.modes["machine"] * count + owners % count)
    return count if len(visits) == len(np.unique(visits // count)) else 0


def has_one_machine_a_stage(chains: Chains) -> bool:
    return (
        len(np.unique(chains.modes["machine"])) == stage_count(chains)
        and len(chains.modes) == chains.size
    )


def is_tour(chains: Chains) -> bool:
    is_rigid = stage_count(chains) == 1 or chains.is_no_wait
    return is_rigid and has_one_machine_a_stage(chains) and len(chains.last_steps) <= _MOST_JOBS


def search_tour(chains: Chains, order: Any, turn: Turn, offer: Offer) -> Iterator[None]:
    """Many short runs on a short line, each from the one before, heated again."""
    state: Any = _tour_of(chains, _jobs_in(chains, order), turn.seed())
    progress, slices, offered = state.progress[0], Slices(), np.inf
    for episode in turn.episodes(_SECONDS_PER_PAIR * len(state.releases) ** 2):
        cooling = Cooling(progress, *_TOUR_WORSENING)
        while episode.is_open():
            cooling.adjust(episode.progress)
            slices.run(
                lambda moves: compiled(_anneal_tour)(state, chains.prices, moves), episode.slice
            )
            if progress["best"] < offered:
                offered = float(progress["best"])
                offer(*_job_by_job(chains, state.best))
            yield


def search_flow(chains: Chains, turn: Turn, offer: Offer) -> Iterator[None]:
    state: Any = _flow_of(chains, turn.seed())
    progress, slices, offered = state.progress[0], Slices(), np.inf
    while turn.is_open():
        slices.run(lambda insertions: compiled(_iterate_flow)(state, insertions), turn.slice)
        if progress["best"] < offered:
            offered = float(progress["best"])
            offer(*_job_by_job(chains, state.best))
        yield


def search_stages(
    chains: Chains, order: Any, turn: Turn, offer: Offer, *, backwards: bool
) -> Iterator[None]:
    backwards &= chains.counts_makespan_alone and not (
        chains.has_changeovers or chains.waits.any() or chains.free.any()
    )
    jobs = _jobs_in(chains, order)
    state: Any = _stages_of(chains, jobs[::-1] if backwards else jobs, backwards, turn.seed())
    progress, slices, offered = state.progress[0], Slices(), np.inf
    cooling = Cooling(progress, *_STAGES_WORSENING)
    while turn.is_open():
        cooling.adjust(turn.progress)
        slices.run(lambda moves: compiled(_anneal_stages)(state, chains.prices, moves), turn.slice)
        if progress["best"] < offered:
            offered, modes = float(progress["best"]), state.best_modes.copy()
            times = (
                -state.best_starts - chains.modes["work"][modes] if backwards else state.best_starts
            )
            offer(np.argsort(times, kind="stable"), modes)
        yield


@kernel
def _anneal_tour(state: tour.Tour, prices: Prices, moves: int) -> None:
    tour.anneal(by_bare_reference(state), by_bare_reference(prices), moves)


@kernel
def _iterate_flow(state: flow.Flow, insertions: int) -> None:
    flow.iterate(by_bare_reference(state), insertions)


@kernel
def _anneal_stages(state: stages.Stages, prices: Prices, moves: int) -> None:
    stages.anneal(by_bare_reference(state), by_bare_reference(prices), moves)


def _jobs_in(chains: Chains, order: Any) -> Any:
    """As an order of the steps has their first ones."""
    count = stage_count(chains)
    return order[order % count == 0] // count


def _job_by_job(chains: Chains, jobs: Any) -> tuple[Any, Any]:
    count = chains.size // len(jobs)
    return (jobs[:, None] * count + np.arange(count)).ravel(), np.arange(chains.size)


def _numbers(count: int) -> Any:
    return np.zeros(count, np.int64)


def _tour_of(chains: Chains, jobs: Any, seed: int) -> tour.Tour:
    size, prices = len(jobs), chains.prices
    modes, waits = chains.modes.reshape(size, -1), chains.waits.reshape(size, -1).copy()
    releases = waits[:, 0].copy()
    waits[:, 0] = 0
    ends = np.cumsum(modes["work"] + waits, axis=1)
    machines = modes["machine"][0]
    rows = np.vstack([modes["row"], chains.first_rows[machines]])
    frees = np.vstack([ends, chains.free[machines]])
    delays, gaps = np.zeros((2, size + 1, size + 1), np.int64)
    for stage in range(modes.shape[1]):
        gap = chains.gaps[rows[:, stage, None] + modes["column"][:, stage]]
        start = ends[:, stage] - modes["work"][:, stage]
        delays[:, :size] = np.maximum(delays[:, :size], frees[:, stage, None] + gap - start)
        gaps[:, :size] += gap
    delays[:size, size] = lengths = ends[:, -1] + chains.last_waits
    is_timed = not chains.counts_makespan_alone or bool(releases.any())
    tolls = prices.changeover * gaps if is_timed else delays.astype(float)
    nearest = _best_followers(delays)
    stops = np.zeros(size + 2, layout_of(tour.Stop))
    stops["job"] = visits = np.concatenate([[size], jobs, [size]])
    urgency = np.mean(prices.ends["per_tick_late"]) * is_timed  # type: ignore[call-overload]
    progress = tour.Progress(1.0, tolls[visits[:-1], visits[1:]].sum(), 1e300, _THRIFT * urgency)
    last = max(1, min(int(lengths.sum()), int(prices.closings[-1])))
    window = min(len(prices.offsets) - 1, int(np.searchsorted(prices.closings, last)))
    parts = (
        delays.ravel(),
        tolls.ravel(),
        nearest[:, np.arange(tour.NEIGHBOURS) % size].ravel(),
        releases,
        lengths,
        stops,
        np.full(size + 1, size + 1),
        np.zeros(3, layout_of(tour.Stretch)),
        _numbers(size),
        _numbers(size),
        as_array([progress], tour.Progress),
        np.array(new_dice(seed)),
        is_timed,
        1 + (prices.offsets[window] - prices.offsets[0]) / last,
    )
    return tour.Tour._make(parts)


def _best_followers(delays: Any) -> Any:
    """For each job, the others by how likely they follow it in a good assignment of followers."""
    excess = np.where(np.eye(len(delays), dtype=bool), np.inf, delays)
    excess -= excess.min(axis=1, keepdims=True)
    excess -= excess.min(axis=0)
    odds = np.exp(-np.minimum(50, 8 * excess / (1e-9 + np.median(excess[excess < np.inf]))))
    np.fill_diagonal(odds, 0)
    columns = np.ones(len(delays))
    for _ in range(_BALANCINGS):
        columns = 1 / ((1 / (odds * columns).sum(axis=1))[:, None] * odds).sum(axis=0)
    return np.argsort(-odds * columns, axis=1)


def _flow_of(chains: Chains, seed: int) -> flow.Flow:
    size, count = len(chains.last_steps), stage_count(chains)
    visits = np.zeros(chains.size + count, layout_of(flow.Visit))
    for name in ("work", "row", "column"):
        visits[name][: chains.size] = chains.modes[name]
    machines = chains.modes["machine"][:count]
    visits["wait"][: chains.size], visits["row"][chains.size :] = (
        chains.waits,
        chains.first_rows[machines],
    )
    heads = _numbers((size + 2) * count)
    heads[:count] = chains.free[machines]
    longest_first = np.argsort(-chains.modes["work"].reshape(size, -1).sum(axis=1))
    progress = flow.Progress(_FLOW_TEMPERATURE * chains.modes["work"].mean(), NEVER, NEVER, 0, 0, 0)
    parts = (
        visits,
        chains.gaps,
        longest_first,
        _numbers(size),
        _numbers(size),
        np.arange(size),
        heads,
        _numbers((size + 1) * count),
        _numbers(size + 1),
        as_array([progress], flow.Progress),
        np.array(new_dice(seed)),
        count,
        chains.has_changeovers,
    )
    return flow.Flow._make(parts)


def _stages_of(chains: Chains, jobs: Any, backwards: bool, seed: int) -> stages.Stages:
    idle = np.zeros(chains.machine_count, layout_of(stages.Unit))
    idle["free"], idle["row"] = chains.free[: len(idle)], chains.first_rows
    parts = (
        chains.modes,
        chains.first_mode,
        chains.waits.copy(),
        chains.gaps,
        idle,
        idle.copy(),
        jobs.copy(),
        _numbers(len(jobs)),
        _numbers(len(jobs)),
        *(_numbers(chains.size) for _ in range(4)),
        as_array([stages.Progress(1.0, best=1e300)], stages.Progress),
        np.array(new_dice(seed)),
        stage_count(chains),
        backwards,
        chains.counts_makespan_alone,
    )
    return stages.Stages._make(parts)
