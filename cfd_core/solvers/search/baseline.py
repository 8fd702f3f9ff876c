"""The paper's 14 methods as tasks, so that the front is never worse than they are."""

from cfd_core.model.instance import Instance
from cfd_core.solvers.cfd import CFD
from cfd_core.solvers.method import Method
from cfd_core.solvers.paper_methods import paper_methods
from cfd_core.solvers.search.space import Slices, Space, Work

LONGEST_METHOD: Work = 2e9
"""A method cannot be interrupted, so a longer one would hold a shared thread for too long."""


def affordable_methods(instance: Instance, allowed: Work) -> list[tuple[Method, Work]]:
    """All 14 with their work if they fit, or else the three quick ones, or else none."""
    methods = [(method, _method_work(instance, method)) for method in reversed(paper_methods())]
    quick = [(method, work) for method, work in methods if not isinstance(method, CFD)]
    for choice in (methods, quick):
        works = [work for _, work in choice]
        if sum(works) <= allowed and max(works) <= LONGEST_METHOD:
            return choice
    return []


def run_method(space: Space, method: Method, work: Work) -> Slices:
    yield work, space.timed([space.locked(method.order(space.instance).tolist())])


def _method_work(instance: Instance, method: Method) -> Work:
    jobs, stages = instance.n_jobs, instance.n_stages
    each = 4 + jobs * instance._packed.itemsize / 200 if isinstance(method, CFD) else 2.5
    return 1e5 + each * jobs * jobs * stages
