"""One solver on one plan in its own process, while the best schedule so far is kept in this one."""

import logging
import sys
import time
from collections import deque
from collections.abc import Mapping
from dataclasses import replace
from itertools import islice
from queue import Empty
from typing import Any

from .._compiling import is_cache_empty
from .._problems import Problem
from .._process.child import Process
from .._solver import Solver
from .._study import Study
from ..kernels import _kernels
from .result import FalseClaimError, Result, Status, is_only_too_long, updated

_log = logging.getLogger("ganttry.solver")
_STOP_GRACE = 0.6
"""Seconds for a solver to hand over its last schedule after Stop."""
_LIMIT_GRACE = 1.0
"""Seconds past the time limit after which a solver counts as hung."""
_HANDOVER = 0.1
"""Seconds of the time limit that are kept back for checking the last schedule."""
_LARGE = 0.15
"""Seconds of work to pack a plan for the solver, from which the plan counts as large."""
_CHECK_PER_PACKING = 3
"""Roughly how much longer a schedule takes to be handed back and checked."""
_TOO_SHORT = "The time limit is too short for a first schedule of a plan this large. Raise it."
_TOO_MUCH_WORK = (
    "There is so much work that the best schedule found goes on past the last time that a plan "
    "can hold. Look for a quantity, a duration or a wait that is too large."
)


def _is_from_script(thing: object) -> bool:
    """Then the solver's process cannot import its class."""
    return type(thing).__module__ == "__main__" or "<locals>" in type(thing).__qualname__


class Attempt:
    """`result` and `stopped_at` may be used from any thread. Times are `time.monotonic`'s."""

    def __init__(
        self, study: Study, solver: Solver[Any, Any], options: Mapping[str, Any], ends: float
    ) -> None:
        self.result = Result(study, solver.name)
        self.stopped_at: float | None = None
        self._study, self._solver, self._ends = study, solver, ends
        self._options = options
        self._compiling = 0
        """How deep the solver is in blocks that load or compile code."""
        self._kernel_news: list[float] = []
        """When it told of a kernel that was not in the cache."""
        self._began = time.monotonic()
        self._packing = 0.0
        self._inbox: deque[tuple[str, Any]] = deque()

    def run(self, threads: int, seed: int) -> None:
        process = None
        try:
            process = Process("solve")
            self._brief(process, threads, seed)  # it gets going while obstacles are looked for
            if obstacles := () if self._study.valid else self._study.obstacles:
                self.result = replace(self.result, status=Status.INFEASIBLE, problems=obstacles)
            else:
                self._consult(process)
            self._fall_back()
        except Exception as error:
            _log.info("The solver could not be run.", exc_info=True)
            self._blame(f"could not be run: {type(error).__name__}: {error}")
        finally:
            if process:
                self._dismiss(process)

    def _brief(self, process: Process, threads: int, seed: int) -> None:
        study = self._study
        start = study.schedule if self._solver.resumes and study.valid else None
        process.send(sys.path)
        began = time.thread_time()
        by_value = any(map(_is_from_script, (self._solver, study.plan)))
        kernels = [each for each in _kernels.copy() if by_value and each.__module__ == "__main__"]
        process.send(by_value)
        brief = (self._solver, study.plan, start, threads, seed, self._options, kernels)
        process.send(brief, by_value=by_value)
        self._packing = time.thread_time() - began
        left = self._ends - time.monotonic()
        kept_back = min(_HANDOVER, left / 10)
        if self._is_large:
            kept_back = min(_CHECK_PER_PACKING * self._packing, left / 4)
        process.send(time.time() + left - kept_back)

    @property
    def _is_large(self) -> bool:
        """Then one step of a solver, or one check of its schedule, may outlast any grace."""
        return self._packing >= _LARGE

    def _consult(self, process: Process) -> None:
        try:
            self._follow(process)
        except FalseClaimError as claim:
            status = Status.FEASIBLE if self.result.solved else Status.UNKNOWN
            self.result = replace(self.result, status=status, bound=None)
            self._blame(str(claim))

    def _dismiss(self, process: Process) -> None:
        if self._compiling:
            process.linger(outlive=not self.stopped_at)
        else:
            process.kill()
        if self.result.status in (Status.FEASIBLE, Status.UNKNOWN) and (words := self._excuse()):
            self._blame(words, warning=True)

    def _excuse(self) -> str | None:
        """How compiling has held the run back. Loading compiled code is no excuse.

        A very short run may end before it has looked into the cache.
        """
        news = self._kernel_news
        if self._compiling and (news or is_cache_empty()):
            return "was still being compiled, which happens once. After that it will do better."
        if news and news[-1] - news[0] > (time.monotonic() - self._began) / 2:
            return "had to wait for its code for most of this run. Its next run will do better."
        return None

    def _follow(self, process: Process) -> None:
        told_to_stop = False
        while time.monotonic() < self._cutoff() or self._has_mail(process):
            if self.stopped_at and not told_to_stop:
                process.send("stop")
                told_to_stop = True
            try:
                topic, value = self._next_message(process)
            except Empty:
                continue
            if topic in ("done", "crashed", "exited"):
                if topic != "done":
                    cause = value if topic == "crashed" else f"its process ended with code {value}"
                    self._blame(f"crashed: {cause}")
                return
            if topic == "compiling":
                self._compiling += 1 if value else -1
            elif topic == "kernel":
                self._kernel_news.append(time.monotonic())
            self.result = updated(self.result, topic, value)
        self._keep_the_start()
        if self.stopped_at or self._compiling:
            return
        if not self._is_large:
            self._blame("did not stop at its time limit, and was ended.")
        elif not self.result.solved:
            too_short = Problem(_TOO_SHORT, warning=self._study.valid)
            self.result = replace(self.result, problems=(*self.result.problems, too_short))

    def _keep_the_start(self) -> None:
        """A solver that is cut short may have offered a worse schedule ahead of its start."""
        result, study = self.result, self._study
        is_resumed = self._solver.resumes and study.valid and result.status is Status.FEASIBLE
        if is_resumed and (study.score or ()) < (result.study.score or ()):
            self.result = replace(result, study=study)

    def _next_message(self, process: Process) -> tuple[str, Any]:
        """Of a large plan's schedules that have queued up, only the latest is checked."""
        if not self._inbox:
            self._inbox.append(process.messages.get(timeout=0.02))
        while self._is_large and not process.messages.empty():
            self._inbox.append(process.messages.get())
        while self._inbox[0][0] == "schedule" and any(
            topic == "schedule" for topic, _ in islice(self._inbox, 1, None)
        ):
            self._inbox.popleft()
        return self._inbox.popleft()

    def _has_mail(self, process: Process) -> bool:
        """What came in time is read even if checking a large schedule took us past the limit."""
        is_overdue = time.monotonic() > self._cutoff() + _LIMIT_GRACE
        return not (self.stopped_at or is_overdue or (process.messages.empty() and not self._inbox))

    def _cutoff(self) -> float:
        limit = self._ends
        if not (self._compiling or self._is_large) or not self.result.solved:
            limit += _LIMIT_GRACE
        return min(limit, self.stopped_at + _STOP_GRACE) if self.stopped_at else limit

    def _fall_back(self) -> None:
        """Without a valid schedule from the solver, keep the old one, or show what can be."""
        result, study = self.result, self._study
        if result.solved:
            return
        if study.valid:
            self.result = replace(result, study=study, status=Status.FEASIBLE)
        elif result.status is Status.INFEASIBLE and result.study is study:
            partial = study.kind.salvage(study.plan)
            self.result = result if partial is None else updated(result, "partial", partial)
        elif result.study is not study and is_only_too_long(result.study):
            self.result = replace(result, problems=(Problem(_TOO_MUCH_WORK), *result.problems))

    def _blame(self, words: str, *, warning: bool = False) -> None:
        problem = Problem(f'The solver "{self._solver.title}" {words}', warning=warning)
        _log.info("%s", problem)
        self.result = replace(self.result, problems=(*self.result.problems, problem))
