"""Rostering against a given demand: who works which shift on which day."""

from .formats import ShiftSchedulingText
from .kind import RosterKind
from .solvers import Automatic, BranchAndPrice, NeighbourhoodSearch

KINDS = (RosterKind(),)
FORMATS = (ShiftSchedulingText(),)
SOLVERS = (Automatic(), BranchAndPrice(), NeighbourhoodSearch())
