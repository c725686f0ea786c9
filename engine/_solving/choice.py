"""Which solvers fit a plan, and which one a name stands for."""

from collections.abc import Mapping
from math import inf
from typing import Any, NamedTuple

from .._plugins.guards import answer, blaming
from .._plugins.registry import installed
from .._problems import InputError, did_you_mean
from .._progress import report_progress
from .._solver import AUTOMATIC, Solver, misfit
from .._study import Study
from ..tables._table import fold


class Candidate(NamedTuple):
    """A solver and, if it does not fit the plan, the reason."""

    solver: Solver[Any, Any]
    misfit: str | None = None


def solvers(study: Study | None = None) -> list[Candidate]:
    """One solver for each name, Automatic first: the most preferred of those that fit."""
    found = _for_kind(study)
    features = study.kind.features(study.plan) if study and study.plan is not None else None
    names = _names(found)
    return [_fittest([s for s in found if s.name == name], study, features) for name in names]


def unasked_solvers(study: Study) -> list[Candidate]:
    """As `solvers`, without the slow question of which ones fit."""
    found = _for_kind(study)
    return [Candidate(next(s for s in found if s.name == name)) for name in _names(found)]


def choose(study: Study, name: str) -> Solver[Any, Any]:
    """The solver of that name or title. Raises InputError if there is none, or it is unfit."""
    found, features = _for_kind(study), study.kind.features(study.plan)
    named = [solver for solver in found if fold(name) in (fold(solver.name), fold(solver.title))]
    if not named and fold(name) == AUTOMATIC:
        named = found
    if not named:
        names = list(dict.fromkeys(solver.name for solver in found))
        hint = did_you_mean(name, names) or f" The solvers are: {', '.join(names) or 'none'}."
        raise InputError(f'There is no solver "{name}" for this plan.{hint}')
    solver, reason = _fittest(named, study, features)
    if reason:
        raise InputError(f'The solver "{solver.title}" does not fit this plan. {reason}')
    return solver


def _names(found: list[Solver[Any, Any]]) -> list[str]:
    return sorted(dict.fromkeys(solver.name for solver in found), key=lambda n: n != AUTOMATIC)


def _for_kind(study: Study | None) -> list[Solver[Any, Any]]:
    return [s for s in installed().solvers if study is None or s.kind == study.kind.name]


def _fittest(
    rivals: list[Solver[Any, Any]], study: Study | None, features: Mapping[str, str] | None
) -> Candidate:
    """The most preferred that fits or, if none does, the one that lacks the fewest features."""
    if study is None or features is None:
        return Candidate(rivals[0])
    rivals = sorted(
        rivals, key=lambda s: (len(features.keys() - s.features), -_preference(s, study.plan))
    )
    candidates = (Candidate(solver, _misfit(solver, study.plan, features)) for solver in rivals)
    first = next(candidates)
    return first if first.misfit is None else next((c for c in candidates if not c.misfit), first)


def _preference(solver: Solver[Any, Any], plan: object) -> float:
    return answer(solver, "rank its solver", lambda: float(solver.preference(plan)), -inf)


def _misfit(solver: Solver[Any, Any], plan: object, features: Mapping[str, str]) -> str | None:
    report_progress()
    try:
        with blaming(solver, "look at the plan"):
            reason = misfit(solver, plan, features)
    except InputError as error:
        return str(error)
    return str(reason) if reason else None
