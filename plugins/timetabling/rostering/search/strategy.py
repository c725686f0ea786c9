"""How the methods share a run's time and threads."""

from collections.abc import Callable
from functools import partial
from math import inf
from time import monotonic
from typing import TypeAlias

import numpy as np

from ganttry.engine import Run
from ganttry.engine.tables import Clock
from ganttry.engine.toolkit import Wanted, for_seconds, side_by_side

from ..lines.contract import encoded
from ..lines.finder import Finder, is_compiled
from ..lines.ward import Ward
from ..negotiation import Negotiation
from ..period import Period
from ..plan import Roster, RosterPlan, Worker
from .first import NoLineError, first_lines
from .incumbent import Incumbent
from .neighbourhoods import Neighbourhoods
from .tree import Tree

Method: TypeAlias = Callable[[Incumbent, np.random.Generator, Wanted], None]

_WIDTHS = (16, 128, 4000)
_TURN_SECONDS = 2.0
_LONE_DIVE_SHARE = 0.4
"""A dive yields nothing until it ends, so on a single thread it may not take all of the time."""
_WHOLE_UP_TO = 25_000
"""Workers × days × shifts. Beyond, one dive through the whole roster takes minutes."""
_INTERPRETED_UP_TO = 20_000


def compile_kernels() -> None:
    _compile_lines()
    _compile_negotiation()


def solve(run: Run[RosterPlan, Roster], leader: Method, helper: Method | None = None) -> None:
    """From a first roster, the leader on one thread and the helper on each of the others."""
    methods = [leader, *([helper] * (run.threads - 1) if helper else [])]
    randoms = np.random.default_rng(run.seed % 2**64).spawn(len(methods))
    if incumbent := _begin(run, randoms[0]):
        with run.compiling():
            (_compile_lines if leader is branch_and_price else compile_kernels)()
        work = [partial(m, incumbent, r) for m, r in zip(methods, randoms, strict=True)]
        side_by_side(work, incumbent.is_open)
        incumbent.hand_over()


def branch_and_price(incumbent: Incumbent, _: np.random.Generator, wanted: Wanted) -> None:
    _grow(Tree(incumbent, _WIDTHS), incumbent, wanted, wanted)


def search_neighbourhoods(
    incumbent: Incumbent, random: np.random.Generator, wanted: Wanted
) -> None:
    neighbourhoods = Neighbourhoods(incumbent, random)
    while wanted():
        neighbourhoods.search(wanted)


def alternate(incumbent: Incumbent, random: np.random.Generator, wanted: Wanted) -> None:
    """One dive through the whole roster, and then the tree and the neighbourhoods by turns."""
    neighbourhoods = Neighbourhoods(incumbent, random)
    neighbourhoods.search(wanted)
    if incumbent.ward.costs[:, :, 1:].size <= _WHOLE_UP_TO:
        tree = Tree(incumbent, _WIDTHS)
        share = _LONE_DIVE_SHARE if incumbent.run.threads == 1 else 1
        in_time = for_seconds(share * incumbent.run.remaining, wanted)
        _grow(tree, incumbent, lambda: not tree.dives, in_time)
        while wanted() and tree.dives and not tree.is_exhausted:
            began = monotonic()
            neighbourhoods.search(wanted)
            turn = max(_TURN_SECONDS, monotonic() - began)
            _grow(tree, incumbent, for_seconds(turn, wanted), wanted)
    while wanted():
        neighbourhoods.search(wanted)


def _begin(run: Run[RosterPlan, Roster], random: np.random.Generator) -> Incumbent | None:
    """A roster is offered before the compiler is waited for, unless that would take longer."""
    plan, ward = run.plan, Ward.of(run.plan)
    if run.start:
        started = [encoded(plan, run.start.line(worker)) for worker in plan.workers]
        return Incumbent(run, ward, np.array(started))
    interpreted = ward.costs.size <= _INTERPRETED_UP_TO and not is_compiled()
    if not interpreted:
        with run.compiling():
            _compile_lines()
    try:
        lines = first_lines(ward, random, lambda: run.remaining > 0, interpreted=interpreted)
    except NoLineError as error:
        run.prove_infeasible(
            f"No line of shifts keeps all the rules of {list(plan.workers)[error.worker]}. "
            "Ease the contract in Workers, or take away a day off or a pin."
            + (" The days in History count too." if plan.days_before else "")
        )
        return None
    return None if lines is None else Incumbent(run, ward, lines)


def _least_ward() -> Ward:
    return Ward.of(RosterPlan(Clock(), Period(1), {}, {"": Worker("")}, {}))


def _compile_lines() -> None:
    ward = _least_ward()
    Finder(ward.contracts).find(0, ward.costs[0], width=1)


def _compile_negotiation() -> None:
    next(Negotiation(_least_ward(), 0).rosters(np.zeros((1, 1), np.int64), 1, inf))


def _grow(tree: Tree, incumbent: Incumbent, has_turn: Wanted, wanted: Wanted) -> None:
    while has_turn() and wanted() and not tree.is_exhausted:
        tree.step(wanted)
        incumbent.raise_bound(0, tree.bound)
