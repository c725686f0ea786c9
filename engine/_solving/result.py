"""What a solve has come to, built up from a solver's messages without trusting any of them."""

from contextlib import suppress
from dataclasses import dataclass, replace
from enum import StrEnum
from typing import Any, NamedTuple

from .._problems import Problem
from .._study import Study

_TOLERANCE = 1e-6


class Status(StrEnum):
    OPTIMAL = "optimal"
    FEASIBLE = "feasible"
    INFEASIBLE = "infeasible"
    UNKNOWN = "unknown"


class TradeOff(NamedTuple):
    """The best schedule found for the second term while the first is at most `limit`."""

    limit: float
    study: Study


@dataclass(frozen=True)
class Result:
    """`study` holds the best valid schedule or, without one, what could be placed.

    `bound` is on the first term of the objective, and `solver` is the solver's name.
    """

    study: Study
    solver: str
    status: Status = Status.UNKNOWN
    bound: float | None = None
    seconds: float = 0.0
    problems: tuple[Problem, ...] = ()
    trade_offs: tuple[TradeOff, ...] = ()
    """In order of their limits, from a solver that draws such a curve."""

    @property
    def solved(self) -> bool:
        """Whether the solve found a valid schedule."""
        return self.status in (Status.OPTIMAL, Status.FEASIBLE)

    @property
    def gap(self) -> float | None:
        """The most by which the first term could still improve, as a share of its value."""
        if not self.solved or self.bound is None or not (score := self.study.score):
            return None
        return max(0.0, 1 - self.bound / float(score[0])) if score[0] else 0.0


class FalseClaimError(Exception):
    """A solver said something that the checker contradicts."""


def updated(result: Result, topic: str, value: Any) -> Result:
    """The result after one message. Raises FalseClaimError."""
    if topic == "schedule":
        result = _offered(result, _checked(result.study, value))
    elif topic == "trade-off":
        result = _with_trade_off(
            result, TradeOff(float(value[0]), _checked(result.study, value[1]))
        )
    elif topic == "partial" and not result.solved:
        study = _checked(result.study, value)
        result = _offered(result, study) if study.valid else replace(result, study=study)
    elif topic == "bound":
        if result.bound is None or float(value) > result.bound:
            result = replace(result, bound=float(value))
    elif topic == "optimal" and result.solved and (score := result.study.score):
        result = replace(result, status=Status.OPTIMAL, bound=float(score[0]))
    elif topic == "infeasible":
        if result.solved:
            raise FalseClaimError("called the plan infeasible, although it has a valid schedule.")
        problems = (*result.problems, Problem(str(value)))
        result = replace(result, status=Status.INFEASIBLE, bound=None, problems=problems)
    return _with_bound_judged(result)


def _checked(study: Study, schedule: Any) -> Study:
    """A schedule often comes twice: as the start or as a partial one, and then as the best."""
    with suppress(Exception):  # it may be anything
        is_alike = schedule is not None and type(schedule) is type(study.schedule)
        if is_alike and (schedule == study.schedule) is True:
            return study
    try:
        study = study.with_schedule(schedule)
        if study.verdict is None:
            raise TypeError("None")
    except Exception as error:
        raise FalseClaimError(f"returned something that is not a schedule ({error}).") from error
    return study


def is_only_too_long(study: Study) -> bool:
    """Whether the schedule would be valid, did it not go on past the plan's horizon."""
    broken = [p for p in study.verdict.problems if not p.warning] if study.verdict else []
    return bool(broken) and all(problem.past_horizon for problem in broken)


def _offered(result: Result, study: Study) -> Result:
    if is_only_too_long(study):
        return result if result.solved else replace(result, study=study)
    if not study.valid:
        broken = [problem for problem in study.problems if not problem.warning]
        more = f" ({len(broken)} rules are broken in all.)" if broken[1:] else ""
        raise FalseClaimError(f"returned an invalid schedule: {broken[0]}{more}")
    new, old = study.score or (), result.study.score or ()
    if result.solved and new > old:
        return result
    if result.status is Status.OPTIMAL and new == old:
        return replace(result, study=study)
    return replace(result, study=study, status=Status.FEASIBLE)


def _with_trade_off(result: Result, point: TradeOff) -> Result:
    result = _offered(result, point.study)
    if not point.study.valid:
        return result
    if (point.study.score or (0,))[0] > point.limit:
        raise FalseClaimError(f"offered a schedule beyond the limit {point.limit:g} that it gave.")
    others = (other for other in result.trade_offs if other.limit != point.limit)
    return replace(result, trade_offs=tuple(sorted((*others, point), key=lambda p: p.limit)))


def _with_bound_judged(result: Result) -> Result:
    if not result.solved or result.bound is None or not (score := result.study.score):
        return result
    if result.bound > score[0] + _TOLERANCE:
        raise FalseClaimError(f"gave the bound {result.bound:g}, which a valid schedule beats.")
    if len(score) == 1 and result.bound >= score[0] - _TOLERANCE:
        return replace(result, status=Status.OPTIMAL)
    return result
