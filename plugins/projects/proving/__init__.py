"""Bounds, proofs and shorter schedules from CP-SAT."""

from .prover import prove

__all__ = ["prove"]
