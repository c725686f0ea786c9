"""One run of a solver on a thread of this process, with all that it says held to account."""

import pickle
import traceback
from collections.abc import Callable, Sequence
from math import isclose
from threading import Event, Lock, Thread
from time import monotonic, process_time, sleep, thread_time
from typing import Any

from .._objective import Number, plain
from .._sample import Sample
from .._solver import Run, Solver
from .._solving.result import FalseClaimError, Result, Status, updated
from .._study import Study

_TOLERANCE = 1e-6
_POLL_SECONDS = 0.002
_LAP_SECONDS = 0.2
_IDLE_SHARE = 0.02
"""A solver that uses less of a processor than this is asleep, and not short of one."""


class BreachError(Exception):
    """A promise was broken. The message is for the solver's author."""


class _Stopwatch:
    """Seconds as they would pass on an idle machine: in laps, each as long as the other threads of
    this process have run in it or, if they were asleep, as long as a lap."""

    def __init__(self) -> None:
        self.seconds = 0.0
        self._began, self._used = monotonic(), process_time() - thread_time()

    def tick(self, *, counts: bool) -> None:
        if (now := monotonic()) - self._began >= _LAP_SECONDS:
            used = process_time() - thread_time()
            lap, ran = now - self._began, used - self._used
            if counts:
                self.seconds += _LAP_SECONDS if ran < _IDLE_SHARE * lap else min(lap, ran)
            self._began, self._used = now, used


class Hearing:
    """The run begins at once. `first` is the first valid schedule, and `result` has the best."""

    def __init__(
        self, solver: Solver[Any, Any], sample: Sample, study: Study, plan: Any, **setting: Any
    ) -> None:
        self.result = Result(study, solver.name)
        self.first: Study | None = None
        self._solver, self._sample = solver, sample
        self._fault: str | None = None
        self._proven: Sequence[Number] | None = None
        self._compiling = 0
        self._stop, self._lock = Event(), Lock()
        run = Run(plan, send=self._receive, stop=self._stop, **setting)
        self._thread = Thread(target=self._solve, args=(run,), name="solver", daemon=True)
        self._thread.start()

    @property
    def has_returned(self) -> bool:
        return not self._thread.is_alive()

    @property
    def is_at_optimum(self) -> bool:
        optimum, score = self._sample.optimum, self.result.study.score
        return bool(self.result.solved and optimum and score and not beats(optimum, score))

    def wait(
        self, seconds: float, until: Callable[[], bool] = lambda: False, *, patient: bool = False
    ) -> None:
        """Until the solver returns, at the latest. If `patient`, time that it spends compiling
        or waiting for a processor does not count. Raises BreachError as soon as it says something
        false."""
        ends, watch = monotonic() + seconds, _Stopwatch()
        while not (self.has_returned or self._fault or until()):
            if watch.seconds >= seconds if patient else monotonic() >= ends:
                break
            sleep(_POLL_SECONDS)
            watch.tick(counts=not self._compiling)
        if self._fault:
            raise self.breach(self._fault)

    def stop(self) -> None:
        self._stop.set()

    def breach(self, words: str) -> BreachError:
        self.stop()
        return BreachError(
            f'On the sample "{self._sample.name}", the solver "{self._solver.title}" {words}'
        )

    def _solve(self, run: Run[Any, Any]) -> None:
        try:
            self._solver.solve(run)
        except BaseException:
            self._fault = self._fault or f"crashed:\n{traceback.format_exc()}"

    def _receive(self, topic: str, value: Any) -> None:
        with self._lock:
            if topic == "compiling":
                self._compiling += 1 if value else -1
            elif not self._fault:
                try:
                    self._take(topic, _sent(value))
                except FalseClaimError as claim:
                    self._fault = str(claim)

    def _take(self, topic: str, value: Any) -> None:
        was_infeasible = self.result.status is Status.INFEASIBLE
        self.result = result = updated(self.result, topic, value)
        score = result.study.score if result.solved else None
        if score is not None:
            self.first = self.first or result.study
            if was_infeasible:
                raise FalseClaimError("called the plan infeasible, and then offered a schedule.")
            if self._proven is not None and beats(score, self._proven):
                raise FalseClaimError(
                    f"called {shown(self._proven)} optimal, and then found {shown(score)}."
                )
            self._proven = score if result.status is Status.OPTIMAL else self._proven
        if untruth := _untruth(self._sample, result, score):
            raise FalseClaimError(untruth)


def _untruth(sample: Sample, result: Result, score: Sequence[Number] | None) -> str | None:
    """What the result says against what is known of the sample."""
    doubt = "Either the sample or the checker of its kind is wrong."
    if sample.infeasible:
        return f"found a valid schedule, where none should exist. {doubt}" if score else None
    if result.status is Status.INFEASIBLE:
        return "called the plan infeasible, although it has a valid schedule."
    if (optimum := sample.optimum) is None:
        return None
    if score and beats(score, optimum):
        return f"reached {shown(score)}, which beats the optimum {shown(optimum)}. {doubt}"
    if score and result.status is Status.OPTIMAL and beats(optimum, score):
        return (
            f"called {shown(score)} optimal, or gave it as a bound, "
            f"although {shown(optimum)} can be reached."
        )
    if result.bound is not None and beats(optimum[:1], [result.bound]):
        return f"gave the bound {result.bound:g}, although {shown(optimum[:1])} can be reached."
    return None


def _sent(value: Any) -> Any:
    try:
        return pickle.loads(pickle.dumps(value))
    except Exception as error:
        raise FalseClaimError(f"offered something that cannot be pickled: {error}") from error


def beats(one: Sequence[Number | float], other: Sequence[Number | float]) -> bool:
    """Whether a score is better than another, by more than the rounding of floats."""
    for mine, theirs in zip(one, other, strict=True):
        if not isclose(mine, theirs, abs_tol=_TOLERANCE):
            return mine < theirs
    return False


def shown(score: Sequence[Number]) -> str:
    return ", ".join(str(plain(value)) for value in score)
