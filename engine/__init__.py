"""Ganttry without a window: load, solve, check and save plans, and write plugins.

The public API is what this package and its public modules list in `__all__`. Anything whose name
or module begins with an underscore may change.
"""

from ._desk import (
    Appointment,
    Change,
    Command,
    Desk,
    Drag,
    Explanation,
    Figure,
    Finish,
    Focus,
    Proposal,
    Reason,
)
from ._excerpt import Excerpt
from ._files.opening import adopt, load, read
from ._files.saving import save
from ._form import FilledForm
from ._formats import Format, Source
from ._kind import Kind, Verdict
from ._limits import Limits
from ._objective import Number, Objective
from ._problems import InputError, Place, Problem
from ._progress import report_progress
from ._sample import Sample
from ._solver import Run, Solver
from ._solving.choice import Candidate, solvers
from ._solving.result import Result, Status, TradeOff
from ._solving.solving import Solving, solve
from ._study import Study

__all__ = [
    "Appointment",
    "Candidate",
    "Change",
    "Command",
    "Desk",
    "Drag",
    "Excerpt",
    "Explanation",
    "Figure",
    "FilledForm",
    "Finish",
    "Focus",
    "Format",
    "InputError",
    "Kind",
    "Limits",
    "Number",
    "Objective",
    "Place",
    "Problem",
    "Proposal",
    "Reason",
    "Result",
    "Run",
    "Sample",
    "Solver",
    "Solving",
    "Source",
    "Status",
    "Study",
    "TradeOff",
    "Verdict",
    "adopt",
    "load",
    "read",
    "report_progress",
    "save",
    "solve",
    "solvers",
]
