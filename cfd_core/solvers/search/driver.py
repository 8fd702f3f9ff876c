"""Running the search within its limits."""

import math
import time
from collections.abc import Callable, Iterable
from threading import Event

import numpy as np

from cfd_core.kernels.insertion import insertion_buffers, insertion_objectives
from cfd_core.model.front import Front
from cfd_core.model.instance import Instance
from cfd_core.model.locks import Locks
from cfd_core.model.schedule import Schedule, evaluate
from cfd_core.solvers.classic import HEURISTICS


def search_front(
    instance: Instance,
    time_limit: float | None = 2.0,
    max_evaluations: int | None = None,
    seed: int = 0,
    threads: int | None = None,
    *,
    start: Iterable[Schedule] = (),
    locks: Locks | None = None,
    progress: Callable[[float, Front], None] | None = None,
    cancel: Event | None = None,
) -> Front:
    """Search for the schedules that trade makespan against total completion time best."""
    locks, rng = locks or Locks(), np.random.default_rng(seed)
    orders = [*(one.sequence for one in start), *(one.order(instance) for one in HEURISTICS)]
    front = Front(evaluate(instance, locks.apply(order)) for order in orders)
    buffers, jobs = insertion_buffers(instance._packed), instance.n_jobs
    started, spent, reported = time.perf_counter(), 0, 0.0
    while not (cancel and cancel.is_set()):
        elapsed = time.perf_counter() - started
        share = spent / max_evaluations if max_evaluations else elapsed / (time_limit or math.inf)
        if share >= 1:
            break
        if progress and elapsed > reported + 0.25:
            reported = elapsed
            progress(share, front)
        order = list(front[int(rng.integers(len(front)))].sequence)
        job = order.pop(int(rng.integers(jobs)))
        insertion_objectives(instance._packed, np.array([*order, job]), jobs - 1, buffers)
        places = [int(values[:jobs].argmin()) for values in buffers[2:]]
        moved = (locks.apply([*order[:at], job, *order[at:]]) for at in places)
        front = Front([*front, *(evaluate(instance, order) for order in moved)])
        spent += jobs
    return front
