"""The anytime search for the front."""

from cfd_core.solvers.search.driver import search_front

__all__ = ["search_front"]
