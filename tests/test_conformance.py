"""Every built-in solver passes the kit that is offered to the authors of plugins."""

from ganttry.engine._plugins.registry import installed
from ganttry.engine.testing import conformance

BUILT_IN = [s for s in installed().solvers if type(s).__module__.startswith("ganttry.plugins.")]

test_solver = conformance(*BUILT_IN)
