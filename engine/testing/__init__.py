"""The conformance kit: what every solver promises, as tests for pytest.

from ganttry.engine.testing import conformance

test_conformance = conformance(MySolver())
"""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import pytest

from .._kind import Kind
from .._sample import Sample
from .._solver import Solver
from ._bench import Bench
from ._checks import CHECKS
from ._hearing import BreachError

__all__ = ["conformance"]


def conformance(
    *solvers: Solver[Any, Any],
    kind: Kind[Any, Any] | None = None,
    samples: Sequence[Sample] = (),
    options: Mapping[str, object] | None = None,
) -> Callable[..., None]:
    """A test of each promise for each solver. Give it a name that begins with `test_`.

    A solver is tried on those of its kind's samples, and of `samples`, that it fits. Give the
    `kind` if it is not installed. `options` are the solver's own, as for `solve`.
    """
    if not solvers or not all(isinstance(solver, Solver) for solver in solvers):
        raise TypeError("conformance takes one or more solvers, as in conformance(MySolver()).")
    benches = [Bench(solver, kind, samples, options or {}) for solver in solvers]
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
