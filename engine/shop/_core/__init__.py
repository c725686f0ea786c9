"""The shop's core: a plan lowered once to a few primitives, which all but the checker read.

`records` describes the primitives, `lower` makes them from a plan, and `lift` turns timed work back
into a schedule. `timing` has the arithmetic of arcs that every reader shares.
"""

from .core import Core
from .lowering import lower

__all__ = ["Core", "lower"]
