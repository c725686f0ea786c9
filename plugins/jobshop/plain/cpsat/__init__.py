"""The shop as a constraint program for OR-Tools' CP-SAT, which supplies bounds and proofs."""

from .model import Model, build
from .search import minimise

__all__ = ["Model", "build", "minimise"]
