"""Filling the solvers' caches of compiled code in the background, on all cores.

One process goes through the solvers. Only if it finds something to compile do others join it, so
an ordinary start costs little. What the open plan needs gets a process of its own, which the
others give way to.
"""

import logging
import sys
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from threading import Event, Thread
from typing import Any, NamedTuple

from .._compiling import Stage
from .._problems import InputError
from .._process.child import Process
from .._solver import AUTOMATIC, Solver
from .._study import Study
from .choice import choose
from .solving import cores

_log = logging.getLogger("ganttry.solver")
_POLL_SECONDS = 0.05


class Warmth(NamedTuple):
    """How far warming up has come, in jobs."""

    done: int
    total: int
    is_compiling: bool = False
    """Whether anything was missing from the caches."""
    is_plan_ready: bool = False


class _Job(NamedTuple):
    """Solvers that share their `warm_up`, and the study that they are wanted for, if any."""

    solvers: list[Solver[Any, Any]]
    study: Study | None = None


@dataclass
class _Worker:
    process: Process
    job: _Job | None = None
    is_waiting: bool = False
    """For another process's kernel, so that it leaves its core free."""


class Warming:
    """It begins at once, with the solvers for that `kind` of plan. Any thread may use it.

    If it `is_awaited`, no part of it waits for the computer to be idle.
    """

    def __init__(
        self, solvers: Sequence[Solver[Any, Any]], kind: str, *, is_awaited: bool = False
    ) -> None:
        self._is_awaited = is_awaited
        self.failures: list[tuple[Solver[Any, Any], str]] = []
        self.finished = Event()
        self._queue = _jobs(solvers)
        self._total, self._done = len(self._queue), 0
        self._kind = kind
        self._workers: list[_Worker] = []
        self._is_compiling = self._is_stopped = False
        self._wanted: Study | None = None
        self._begun: Study | None = None
        self._ready: Study | None = None
        Thread(target=self._run, name="warming up", daemon=True).start()

    @property
    def warmth(self) -> Warmth:
        is_ready = self._wanted is not None and self._ready is self._wanted
        return Warmth(self._done, self._total, self._is_compiling, is_ready)

    def prefer(self, study: Study) -> None:
        """What Automatic needs for its plan comes first, and then the rest for its kind."""
        if not self.finished.is_set():
            self._kind, self._wanted = study.kind.name, study

    def stop(self) -> None:
        self._is_stopped = True

    def _run(self) -> None:
        try:
            while (self._queue or self._workers) and not self._is_stopped:
                self._begin_the_plan()
                self._share_out()
                self.finished.wait(_POLL_SECONDS)
                for worker in tuple(self._workers):
                    self._hear(worker)
        finally:
            for worker in self._workers:
                worker.process.kill()
            self._wanted = self._begun = self._ready = None
            self.finished.set()

    def _begin_the_plan(self) -> None:
        study = self._wanted
        if self._is_compiling and study is not None and study is not self._begun:
            self._begun = study
            with suppress(InputError):  # no solver fits, as a solve will say
                job = _Job([choose(study, AUTOMATIC)], study)
                self._give(self._hire(is_urgent=True), job)

    def _share_out(self) -> None:
        self._queue.sort(key=lambda job: all(s.kind != self._kind for s in job.solvers))
        busy = sum(bool(worker.job) and not worker.is_waiting for worker in self._workers)
        idle = [worker for worker in self._workers if not worker.job]
        for _ in range(min(len(self._queue), (cores() if self._is_compiling else 1) - busy)):
            worker = idle.pop() if idle else self._hire(is_urgent=not self._workers)
            self._give(worker, self._queue.pop(0))
        for worker in idle:
            self._dismiss(worker)

    def _hire(self, *, is_urgent: bool) -> _Worker:
        """The first is urgent too, since the open plan is likely to wait for its kernels."""
        self._workers.append(worker := _Worker(Process("warm-up")))
        worker.process.send(sys.path)
        worker.process.send(is_urgent or self._is_awaited)
        return worker

    def _give(self, worker: _Worker, job: _Job) -> None:
        worker.job = job
        try:
            worker.process.send((job.solvers, job.study and job.study.plan))
        except Exception as error:  # a plugin's solver may be anything
            self._end(worker, [(0, f"it cannot be pickled ({error})")])

    def _dismiss(self, worker: _Worker) -> None:
        worker.process.kill()
        self._workers.remove(worker)

    def _hear(self, worker: _Worker) -> None:
        while worker.job and not worker.process.messages.empty():
            topic, value = worker.process.messages.get()
            if topic == "kernel":
                self._is_compiling, worker.is_waiting = True, value is Stage.WAITING
            elif topic == "warm":
                self._end(worker, value, is_fit=worker.job.study is None)
            elif topic == "crashed":
                self._end(worker, [(0, value)])
            elif topic == "exited":
                self._end(worker, [(0, f"its process ended with code {value}")])

    def _end(
        self, worker: _Worker, failures: list[tuple[int, str]], *, is_fit: bool = False
    ) -> None:
        """Its job is over. Only a worker that `is_fit` may be given another."""
        job, worker.job = worker.job, None
        assert job is not None
        for at, cause in failures:
            _log.info('The solver "%s" did not warm up: %s', job.solvers[at].title, cause)
            self.failures.append((job.solvers[at], cause))
        if job.study is None:
            self._done += 1
        elif job.study is self._wanted and not failures:
            self._ready = job.study
        if not is_fit:
            self._dismiss(worker)


def _jobs(solvers: Sequence[Solver[Any, Any]]) -> list[_Job]:
    sharing: dict[object, list[Solver[Any, Any]]] = {}
    for solver in solvers:
        sharing.setdefault(type(solver).warm_up, []).append(solver)
    sharing.pop(Solver.warm_up, None)
    return [_Job(solvers) for solvers in sharing.values()]
