"""Which solvers fit a plan, and which one a name stands for."""

from typing import Any, NamedTuple

from ._problems import InputError, did_you_mean
from ._registry import installed
from ._solver import AUTOMATIC, Solver, misfit
from ._study import Study
from .tables._table import fold


class Candidate(NamedTuple):
    """A solver and, if it does not fit the plan, the reason."""

    solver: Solver[Any, Any]
    misfit: str | None = None


def solvers(study: Study | None = None) -> list[Candidate]:
    """One solver for each name, Automatic first: the most preferred of those that fit."""
    found = [s for s in installed().solvers if study is None or s.kind == study.kind.name]
    if study is None or study.plan is None:
        ranked = [Candidate(solver) for solver in found]
    else:
        plan, features = study.plan, study.kind.features(study.plan)
        ranked = sorted(
            (Candidate(solver, misfit(solver, plan, features)) for solver in found),
            key=lambda candidate: (
                candidate.misfit is not None,
                len(features.keys() - candidate.solver.features),
                -candidate.solver.preference(plan),
            ),
        )
    best = {candidate.solver.name: candidate for candidate in reversed(ranked)}
    names = dict.fromkeys([AUTOMATIC, *(solver.name for solver in found)])
    return [best[name] for name in names if name in best]


def choose(study: Study, name: str) -> Solver[Any, Any]:
    """The solver of that name or title. Raises InputError if there is none, or it is unfit."""
    candidates = solvers(study)
    named = [c for c in candidates if fold(name) in (fold(c.solver.name), fold(c.solver.title))]
    if fold(name) == AUTOMATIC:
        named = [candidate for candidate in candidates if candidate.misfit is None] or named
    if not named:
        names = [candidate.solver.name for candidate in candidates]
        hint = did_you_mean(name, names) or f" The solvers are: {', '.join(names) or 'none'}."
        raise InputError(f'There is no solver "{name}" for this plan.{hint}')
    solver, reason = named[0]
    if reason:
        raise InputError(f'The solver "{solver.title}" does not fit this plan. {reason}')
    return solver
