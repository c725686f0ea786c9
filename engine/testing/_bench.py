"""One solver, and the sample plans that it fits."""

import pickle
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any, NamedTuple

from .._kind import Kind
from .._plugins.registry import installed
from .._problems import InputError
from .._sample import Sample
from .._solver import Solver, misfit
from .._solving.options import option_values
from .._study import Study, errors_in
from ._hearing import BreachError, Hearing


class Case(NamedTuple):
    """A sample as it was read. Its schedule is not in the `study`, but is the `start`."""

    sample: Sample
    study: Study
    start: Study | None

    @property
    def is_hard(self) -> bool:
        return self.sample.optimum is None and not self.sample.infeasible


@dataclass
class Bench:
    solver: Solver[Any, Any]
    given_kind: Kind[Any, Any] | None
    extra_samples: Sequence[Sample]
    options: Mapping[str, object]
    _is_prepared: bool = False

    def prepare(self) -> None:
        """Raises BreachError if there is nothing to test. Compiles, so that no check is timed
        while that goes on."""
        if self._is_prepared:
            return
        for attribute in ("name", "title", "kind"):
            if not isinstance(getattr(self.solver, attribute, None), str):
                raise BreachError(f"{type(self.solver).__name__} needs a `{attribute}`, as text.")
        if not self.cases:
            raise self.breach(
                f'cannot be tested, as the kind "{self.kind.name}" has no samples. '
                "Give the kind a method `samples`, or pass `samples` of your own."
            )
        if not self.solvable:
            reasons = "".join(f"\n  {c.sample.name}: {self.misfit(c)}" for c in self.cases)
            raise self.breach(
                "fits no sample that has a schedule, so nothing was tested. Declare the `features` "
                f"that it honours, or pass `samples` of your own.{reasons}"
            )
        self.solver.warm_up()
        self._is_prepared = True

    @cached_property
    def kind(self) -> Kind[Any, Any]:
        known = [self.given_kind] if self.given_kind else installed().kinds
        for kind in known:
            if kind.name == self.solver.kind:
                return kind
        raise self.breach(
            f'is for the kind "{self.solver.kind}", which is not among '
            f"{', '.join(kind.name for kind in known)}. Install its plugin, or pass `kind`."
        )

    @cached_property
    def cases(self) -> list[Case]:
        return [*_cases_of(self.kind), *_read(self.kind, self.extra_samples)]

    @cached_property
    def fitting(self) -> list[Case]:
        """Without those that have obstacles, for which no solver is asked."""
        return [c for c in self.cases if not self.misfit(c) and not c.study.obstacles]

    @property
    def solvable(self) -> list[Case]:
        return [case for case in self.fitting if not case.sample.infeasible]

    @property
    def hardest(self) -> Case:
        return ([case for case in self.solvable if case.is_hard] or self.solvable)[-1]

    @property
    def largest_known(self) -> Case:
        """With room for schedules to differ, while a first one is still quick to find."""
        known = [case for case in self.solvable if not case.is_hard and not case.sample.pinned]
        return max(
            known or self.solvable, key=lambda c: sum(len(t.rows) for t in c.sample.document)
        )

    def misfit(self, case: Case) -> str | None:
        return misfit(self.solver, case.study.plan, self.kind.features(case.study.plan))

    def hear(
        self,
        case: Case,
        *,
        time_limit: float,
        seed: int = 0,
        threads: int = 1,
        start: Study | None = None,
    ) -> Hearing:
        """Start a copy of the solver on a copy of the plan, as its own process would get them."""
        try:
            solver, plan, schedule = pickle.loads(
                pickle.dumps((self.solver, case.study.plan, start and start.schedule))
            )
        except Exception as error:
            raise self.breach(
                f"cannot be sent to a process of its own: {error}. Define it and its plans at the "
                "top of a module, and keep no lambda, lock or open file in them."
            ) from error
        try:
            options = option_values(solver, self.options)
        except InputError as error:
            raise self.breach(f"has options that cannot be read: {error}") from error
        setting = {"time_limit": time_limit, "seed": seed, "threads": threads, "options": options}
        return Hearing(solver, case.sample, case.study, plan, start=schedule, **setting)

    def breach(self, words: str) -> BreachError:
        return BreachError(f'The solver "{self.solver.title}" {words}')


@cache
def _cases_of(kind: Kind[Any, Any]) -> list[Case]:
    return _read(kind, kind.samples())


def _read(kind: Kind[Any, Any], samples: Iterable[Sample]) -> list[Case]:
    cases = []
    for sample in samples:
        study = Study.of(kind.adopt(sample.document), kind)
        if flaw := _flaw(sample, study):
            raise BreachError(f'The sample "{sample.name}" is at fault, not the solver: {flaw}')
        cases.append(Case(sample, study.with_schedule(None), study if study.valid else None))
    return cases


def _flaw(sample: Sample, study: Study) -> str | None:
    if errors := errors_in(study):
        return errors[0].text
    if study.plan is None:
        return "its kind reads no plan from it."
    if study.obstacles and not sample.infeasible:
        return study.obstacles[0].text
    if study.verdict and not study.valid:
        return f"its schedule is not valid. {study.verdict.problems[0]}"
    terms = len(study.kind.objective(study.plan).terms)
    if sample.optimum is not None and len(sample.optimum) != terms:
        return f"its optimum needs a value for each term of the objective, which has {terms}."
    return None
