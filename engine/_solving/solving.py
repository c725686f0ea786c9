"""Solving a study in the background, in one stage or in two."""

import os
import time
from collections.abc import Mapping
from dataclasses import replace
from functools import lru_cache
from threading import Event, Thread
from typing import Any

from .._problems import InputError
from .._solver import AUTOMATIC, Solver
from .._study import Study, errors_in
from .attempt import Attempt
from .choice import choose
from .options import option_named, option_values
from .result import Result, Status

_FIRST_STAGE_SHARE = 0.5


class Solving:
    """A solve under way. Read `result` at any time for the best so far.

    `solver` is a name or a Solver, and `options` are its own, by name, as values or as text.
    `time_limit` is wall-clock seconds from now. Raises InputError if the tables have faults, no
    solver of that name fits, or an option is wrong. A Solver object is taken to fit.
    """

    def __init__(
        self,
        study: Study,
        solver: str | Solver[Any, Any] = AUTOMATIC,
        *,
        time_limit: float = 10.0,
        threads: int | None = None,
        seed: int = 0,
        options: Mapping[str, object] | None = None,
    ) -> None:
        self._began = time.monotonic()
        if study.plan is None:
            raise InputError(*errors_in(study))
        self._study, self._asked_for = study, solver
        self._options = dict(options or {})
        self._ends = self._began + time_limit
        self._first: Result | None = None
        self._seconds = 0.0
        self._finished = Event()
        self._rebased = lru_cache(maxsize=1)(lambda stage: study.with_schedule(stage.schedule))
        variant = study.kind._first_stage(study.plan)
        self._is_staged = variant is not None
        if self._is_staged:
            option_values(self._chosen(study), self._options)
            share = self._began + _FIRST_STAGE_SHARE * time_limit
            self._attempt = self._stage(replace(study, plan=variant), share)
        else:
            self._attempt = self._stage(study, self._ends)
        Thread(
            target=self._run, args=(threads or cores(), seed), name="solving", daemon=True
        ).start()

    @property
    def result(self) -> Result:
        """The best so far. Its `study` stays the same object until a better one is found."""
        seconds = self._seconds if self.finished else time.monotonic() - self._began
        result = replace(self._attempt.result, seconds=seconds)
        return self._joined(result) if self._is_staged else result

    @property
    def finished(self) -> bool:
        return self._finished.is_set()

    def stop(self) -> None:
        """Ask for the end, which comes within a second. It returns at once."""
        self._attempt.stopped_at = self._attempt.stopped_at or time.monotonic()

    def wait(self) -> Result:
        """The final result."""
        while not self._finished.wait(0.2):  # in short waits, so that Ctrl+C gets through
            pass
        return self.result

    def _run(self, threads: int, seed: int) -> None:
        try:
            first = self._attempt
            first.run(threads, seed)
            stage = first.result.study
            if self._is_staged and first.result.solved and stage.verdict and not first.stopped_at:
                variant = stage.kind._second_stage(self._study.plan, stage.verdict)
                second = self._stage(replace(stage, plan=variant), self._ends)
                self._first, self._attempt = first.result, second
                second.stopped_at = second.stopped_at or first.stopped_at
                second.run(threads, seed)
        finally:
            self._seconds = time.monotonic() - self._began
            self._finished.set()

    def _chosen(self, study: Study) -> Solver[Any, Any]:
        solver = self._asked_for
        return choose(study, solver) if isinstance(solver, str) else solver

    def _stage(self, study: Study, ends: float) -> Attempt:
        """Stages may fall to different solvers of one name, and each takes its own options."""
        solver, given = self._chosen(study), self._options
        if self._is_staged:
            given = {name: value for name, value in given.items() if option_named(solver, name)}
        return Attempt(study, solver, option_values(solver, given), ends)

    def _joined(self, stage: Result) -> Result:
        """A stage's result as one for the whole plan. It is optimal only if both stages are."""
        first = self._first or stage
        stage = stage if stage.solved or not first.solved else replace(stage, study=first.study)
        is_proven = stage is not first and first.status is stage.status is Status.OPTIMAL
        status = Status.OPTIMAL if is_proven else Status.FEASIBLE if first.solved else first.status
        study = (
            self._study
            if stage.study.schedule is self._study.schedule
            else self._rebased(stage.study)
        )
        problems = tuple(dict.fromkeys((*first.problems, *stage.problems)))
        return Result(study, stage.solver, status, first.bound, stage.seconds, problems)


def solve(
    study: Study,
    solver: str | Solver[Any, Any] = AUTOMATIC,
    *,
    time_limit: float = 10.0,
    threads: int | None = None,
    seed: int = 0,
    options: Mapping[str, object] | None = None,
) -> Result:
    """Solve and wait. The arguments are those of `Solving`; all cores are used by default."""
    solving = Solving(
        study, solver, time_limit=time_limit, threads=threads, seed=seed, options=options
    )
    try:
        return solving.wait()
    finally:
        solving.stop()


def cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1
