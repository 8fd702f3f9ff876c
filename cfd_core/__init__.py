"""Flow shop scheduling with the trade-off between makespan and total completion time in view.

The names here are the public API. Modules below this one may change between releases.
"""

from cfd_core.analysis.measures import Measures, measure
from cfd_core.errors import InputError
from cfd_core.model.front import Front
from cfd_core.model.generator import generate
from cfd_core.model.instance import Instance
from cfd_core.model.locks import Locks
from cfd_core.model.schedule import Schedule, evaluate
from cfd_core.model.taillard import taillard
from cfd_core.solvers.cfd import CFD
from cfd_core.solvers.classic import FF, LPT, LR, NEH, SPT, AsListed, Johnson
from cfd_core.solvers.method import solve
from cfd_core.studies.sweep import sweep

__all__ = [
    "CFD",
    "FF",
    "LPT",
    "LR",
    "NEH",
    "SPT",
    "AsListed",
    "Front",
    "InputError",
    "Instance",
    "Johnson",
    "Locks",
    "Measures",
    "Schedule",
    "evaluate",
    "generate",
    "measure",
    "solve",
    "sweep",
    "taillard",
]
