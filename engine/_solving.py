"""Running a solver in its own process, while the best schedule so far is kept in this one."""

import os
import sys
import time
from dataclasses import replace
from queue import Empty
from threading import Event, Thread
from typing import Any

from ._choice import choose
from ._problems import InputError, Problem
from ._process import Process
from ._result import FalseClaimError, Result, Status, updated
from ._solver import AUTOMATIC, Solver
from ._study import Study

_STOP_GRACE = 0.6
"""Seconds for a solver to hand over its last schedule after Stop."""
_LIMIT_GRACE = 1.0
"""Seconds past the time limit after which a solver counts as hung."""
_HANDOVER = 0.1
"""Seconds of the time limit that are kept back for checking the last schedule."""


class Solving:
    """A solve under way. Read `result` at any time for the best so far.

    `solver` is a name or a Solver. Raises InputError if the tables have faults, or the solver
    is unknown or unfit. `time_limit` is wall-clock seconds from now.
    """

    def __init__(
        self,
        study: Study,
        solver: str | Solver[Any, Any] = AUTOMATIC,
        *,
        time_limit: float = 10.0,
        threads: int | None = None,
        seed: int = 0,
    ) -> None:
        self._began = time.monotonic()
        if study.plan is None:
            raise InputError(*(fault for fault in study.faults if not fault.warning))
        self._solver = choose(study, solver) if isinstance(solver, str) else solver
        self._study = study
        self._time_limit = time_limit
        self._threads = threads or _cores()
        self._seed = seed
        self._result = Result(study, self._solver.name)
        self._stopped_at: float | None = None
        self._compiling = 0
        self._finished = Event()
        Thread(target=self._run, name="solving", daemon=True).start()

    @property
    def result(self) -> Result:
        """The best so far. Its `study` stays the same object until a better one is found."""
        if self.finished:
            return self._result
        return replace(self._result, seconds=time.monotonic() - self._began)

    @property
    def finished(self) -> bool:
        return self._finished.is_set()

    def stop(self) -> None:
        """Ask for the end, which comes within a second. It returns at once."""
        self._stopped_at = self._stopped_at or time.monotonic()

    def wait(self) -> Result:
        """The final result."""
        while not self._finished.wait(0.2):  # in short waits, so that Ctrl+C gets through
            pass
        return self._result

    def _run(self) -> None:
        try:
            if obstacles := self._study.obstacles:
                self._result = replace(self._result, status=Status.INFEASIBLE, problems=obstacles)
            else:
                self._run_process()
            self._fall_back()
        except Exception as error:
            self._blame(f"could not be run: {type(error).__name__}: {error}")
        finally:
            self._result = replace(self._result, seconds=time.monotonic() - self._began)
            self._finished.set()

    def _run_process(self) -> None:
        process = Process("solve")
        try:
            study = self._study
            left = self._began + self._time_limit - time.monotonic()
            deadline = time.time() + left - min(_HANDOVER, self._time_limit / 10)
            start = study.schedule if study.valid else None
            process.send(sys.path)
            process.send((self._solver, study.plan, start, deadline, self._threads, self._seed))
            self._follow(process)
        except FalseClaimError as claim:
            status = Status.FEASIBLE if self._result.solved else Status.UNKNOWN
            self._result = replace(self._result, status=status, bound=None)
            self._blame(str(claim))
        finally:
            if self._compiling:
                process.send("linger")
                if self._result.status in (Status.FEASIBLE, Status.UNKNOWN):
                    words = "was still being compiled. Its next run will do better."
                    self._blame(words, warning=True)
            else:
                process.kill()

    def _follow(self, process: Process) -> None:
        told_to_stop = False
        while time.monotonic() < self._cutoff():
            if self._stopped_at and not told_to_stop:
                process.send("stop")
                told_to_stop = True
            try:
                topic, value = process.messages.get(timeout=0.02)
            except Empty:
                continue
            if topic in ("done", "crashed", "exited"):
                if topic != "done":
                    cause = value if topic == "crashed" else f"its process ended with code {value}"
                    self._blame(f"crashed: {cause}")
                return
            if topic == "compiling":
                self._compiling += 1 if value else -1
            self._result = updated(self._result, topic, value)
        if not self._stopped_at and not self._compiling:
            self._blame("did not stop at its time limit, and was ended.")

    def _cutoff(self) -> float:
        limit = self._began + self._time_limit
        if not self._compiling or not self._result.solved:
            limit += _LIMIT_GRACE
        return min(limit, self._stopped_at + _STOP_GRACE) if self._stopped_at else limit

    def _fall_back(self) -> None:
        """Without a valid schedule from the solver, keep the old one, or show what can be."""
        result, study = self._result, self._study
        if result.solved:
            return
        if study.valid:
            self._result = replace(result, study=study, status=Status.FEASIBLE)
        elif result.status is Status.INFEASIBLE and result.study is study:
            partial = study.kind.salvage(study.plan)
            self._result = result if partial is None else updated(result, "partial", partial)

    def _blame(self, words: str, *, warning: bool = False) -> None:
        problem = Problem(f'The solver "{self._solver.title}" {words}', warning=warning)
        self._result = replace(self._result, problems=(*self._result.problems, problem))


def solve(
    study: Study,
    solver: str | Solver[Any, Any] = AUTOMATIC,
    *,
    time_limit: float = 10.0,
    threads: int | None = None,
    seed: int = 0,
) -> Result:
    """Solve and wait. The arguments are those of `Solving`; all cores are used by default."""
    solving = Solving(study, solver, time_limit=time_limit, threads=threads, seed=seed)
    try:
        return solving.wait()
    finally:
        solving.stop()


def _cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1
