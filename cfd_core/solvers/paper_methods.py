"""The 14 methods that the paper compares."""

from cfd_core.solvers.cfd import CFD, WEIGHTS, Bounds
from cfd_core.solvers.classic import HEURISTICS
from cfd_core.solvers.method import Method


def paper_methods(bounds: Bounds = "fitted") -> tuple[Method, ...]:
    """CFD(0.0) to CFD(1.0), then NEH, LR and FF."""
    return (*(CFD(weight, bounds=bounds) for weight in WEIGHTS), *HEURISTICS)
