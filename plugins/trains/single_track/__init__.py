"""The methods of Harbering, Ranade and Schmidt, "Single Track Train Scheduling" (MISTA 2015)."""

from .bounds import makespan_bound
from .constructions import constructed

__all__ = ["constructed", "makespan_bound"]
