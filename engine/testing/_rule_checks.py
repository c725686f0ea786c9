"""What a shop's own rule promises. Each check raises BreachError."""

import pickle
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from random import Random

from .._desk import Drag
from .._plugins.loading import sound
from .._plugins.refusal import RefusalError
from .._sample import Sample
from .._solving.result import Status
from .._solving.solving import solve
from .._study import Study, errors_in
from ..shop import Schedule, ShopPlan, ShopRule, build, check
from ..shop._check.own_rules import Unstated
from ..shop._desk.gantt import MACHINES
from ..shop._kind import ShopKind
from ..shop._own.stated import OwnRules
from ..shop._rules.own import SETTING
from ..shop._tables import SETTINGS
from ._hearing import BreachError

_SHUFFLES, _DRAGS, _SECONDS = 25, 12, 120


@dataclass
class RuleBench:
    rule: ShopRule
    extra_samples: Sequence[Sample]

    def prepare(self) -> None:
        try:
            sound(self.rule, ShopRule, "The test")
        except RefusalError as error:
            raise BreachError(str(error)) from error
        if not self.cases:
            raise self.breach("has no samples. Give it a method `samples`, or pass some.")

    @cached_property
    def cases(self) -> list[tuple[Sample, Study]]:
        return [(each, self.read(each)) for each in (*self.rule.samples(), *self.extra_samples)]

    def read(self, sample: Sample) -> Study:
        """With the rule in use, whether or not the sample says so."""
        kind = ShopKind(self.rule)
        document = kind.adopt(sample.document)
        if all(row["setting"] != SETTING for row in SETTINGS.records(document)):
            row = {"setting": SETTING, "value": self.rule.name}
            document = document.with_tables(SETTINGS.appended(document, row))
        study = Study.of(document, kind)
        if errors := errors_in(study):
            raise BreachError(f'The sample "{sample.name}" cannot be read. {errors[0]}')
        return study.with_schedule(None)

    def breach(self, words: str, sample: Sample | None = None) -> BreachError:
        opening = f'On the sample "{sample.name}", the' if sample else "The"
        return BreachError(f'{opening} rule "{self.rule.title}" {words}')


def statements(bench: RuleBench) -> None:
    """They are the same at each reading, and the plan can go to a solver's process."""
    for sample, study in bench.cases:
        if bench.read(sample).plan._own.statements != study.plan._own.statements:
            raise bench.breach("states something else each time that it is asked.", sample)
        try:
            pickle.loads(pickle.dumps(study.plan))
        except Exception as error:
            raise bench.breach(
                f"cannot be sent to a solver's process: {error}. Define it at the top of a module, "
                "and keep no lambda, lock or open file in it."
            ) from error


def effect(bench: RuleBench) -> None:
    """Some schedule that would do without the rule is refused, or costs more."""
    for _, study in bench.cases:
        free = replace(study.plan, _own=OwnRules(measures=study.plan._own.measures))
        for schedule in _shuffled(free):
            without, verdict = check(free, schedule), check(study.plan, schedule)
            costs = (verdict.measures[m] != without.measures.get(m, 0) for m in verdict.measures)
            if without.valid and (verdict.problems or any(costs)):
                return
    raise bench.breach(
        f"made no difference to any of {_SHUFFLES} schedules of each sample, so nothing was "
        "tested. Add a sample in which it is easy to break."
    )


def agreement(bench: RuleBench) -> None:
    """Its own check accepts what its statements permit: solvers know only those."""
    for sample, study in bench.cases:
        for schedule in _shuffled(study.plan) if study.plan._own.statements else ():
            errors = [p for p in check(study.plan, schedule).problems if not p.warning]
            if errors and all(isinstance(problem, Unstated) for problem in errors):
                words = f"refuses a schedule that keeps to its statements. {errors[0]}"
                raise bench.breach(words, sample)


def results(bench: RuleBench) -> None:
    """CP-SAT finds each known answer."""
    for sample, study in bench.cases:
        if sample.optimum is None and not sample.infeasible:
            continue
        result = solve(study, "cp-sat", time_limit=_SECONDS, threads=1)
        found = result.study.score if result.solved else None
        if found != sample.optimum or result.status not in (Status.OPTIMAL, Status.INFEASIBLE):
            known, got = (
                "no schedule" if score is None else ", ".join(map(str, score))
                for score in (sample.optimum, found)
            )
            words = f"leads to {got} ({result.status}), where the sample has {known}."
            raise bench.breach(" ".join([words, *map(str, result.problems[:1])]), sample)


def drags(bench: RuleBench) -> None:
    """Whatever a drag proposes is valid."""
    dice = Random(0)
    for sample, plain in bench.cases:
        studies = map(plain.with_schedule, _shuffled(plain.plan))
        study = next((study for study in studies if study.valid and study.schedule.work), None)
        for _ in range(_DRAGS if study else 0):
            assert study
            piece, other = (dice.choice(study.schedule.pieces) for _ in range(2))
            row = piece.machine or ""
            proposal = study.desk.drag(Drag(MACHINES, piece.key, other.end, row, row))
            if (moved := study.accept(proposal)).verdict and not moved.valid:
                words = f"is broken by a drag of {piece.key}. {moved.verdict.problems[0]}"
                raise bench.breach(words, sample)


def _shuffled(plan: ShopPlan) -> Iterator[Schedule]:
    dice = Random(0)
    for _ in range(_SHUFFLES):
        modes = {key: dice.choice(step.modes) for key, step in plan.operations.items()}
        priorities = {key: dice.random() for key in plan.operations}
        yield build(plan, priorities, in_series=True, modes=modes)


RULE_CHECKS: dict[str, Callable[[RuleBench], None]] = {
    each.__name__: each for each in (statements, effect, agreement, results, drags)
}
