"""The conformance kit: what every solver and every shop rule promises, as tests for pytest.

from ganttry.engine.testing import conformance

test_conformance = conformance(MySolver())
"""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import pytest

from .._kind import Kind
from .._sample import Sample
from .._solver import Solver
from ..shop import ShopRule
from ._bench import Bench
from ._checks import CHECKS
from ._hearing import BreachError
from ._rule_checks import RULE_CHECKS, RuleBench

__all__ = ["conformance"]


def conformance(
    *solvers: Solver[Any, Any] | ShopRule,
    kind: Kind[Any, Any] | None = None,
    samples: Sequence[Sample] = (),
    options: Mapping[str, object] | None = None,
) -> Callable[..., None]:
    """A test of each promise for each solver. Give it a name that begins with `test_`.

    A solver is tried on those of its kind's samples, and of `samples`, that it fits. Give the
    `kind` if it is not installed. `options` are the solver's own, as for `solve`.

    Shop rules may stand in place of the solvers. Each is tried on its own samples and on `samples`.
    """
    rules = [rule for rule in solvers if isinstance(rule, ShopRule)]
    if rules and len(rules) == len(solvers):
        return _of_rules(rules, samples)
    benches = [Bench(s, kind, samples, options or {}) for s in solvers if isinstance(s, Solver)]
    if not solvers or len(benches) < len(solvers):
        raise TypeError(
            "conformance takes one or more solvers, as in conformance(MySolver()), "
            "or else one or more shop rules."
        )
    names = [f"{getattr(s, 'kind', '')}-{getattr(s, 'name', type(s).__name__)}" for s in solvers]

    @pytest.mark.parametrize("promise", CHECKS)
    @pytest.mark.parametrize("bench", benches, ids=names)
    def test(bench: Bench, promise: str) -> None:
        try:
            bench.prepare()
            CHECKS[promise](bench)
        except BreachError as breach:
            raise pytest.fail.Exception(str(breach), pytrace=False) from None

    return test


def _of_rules(rules: Sequence[ShopRule], samples: Sequence[Sample]) -> Callable[..., None]:
    names = [getattr(rule, "name", type(rule).__name__) for rule in rules]

    @pytest.mark.parametrize("promise", RULE_CHECKS)
    @pytest.mark.parametrize("bench", [RuleBench(rule, samples) for rule in rules], ids=names)
    def test(bench: RuleBench, promise: str) -> None:
        try:
            bench.prepare()
            RULE_CHECKS[promise](bench)
        except BreachError as breach:
            raise pytest.fail.Exception(str(breach), pytrace=False) from None

    return test
