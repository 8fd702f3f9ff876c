"""Cutting a study into short tasks, and running them."""

from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import CancelledError, Executor
from contextlib import closing
from functools import partial
from math import factorial
from operator import call
from threading import Event
from typing import get_args

from cfd_core.errors import InputError
from cfd_core.kernels.pool import map_lazily
from cfd_core.model.instance import Instance
from cfd_core.studies.paper.batches import (
    METHODS,
    MOST_EXACT_JOBS,
    Results,
    find_extremes,
    run_methods,
)
from cfd_core.studies.paper.instances import choose_instances
from cfd_core.studies.paper.study import Study, Worst

Task = tuple[Callable[[], Results], float]
"""The work, and a rough guess at its seconds, for sizing tasks and for progress."""

TASK_SECONDS = 0.1


def run_study(
    instances: str | Iterable[Instance],
    *,
    quick: bool = False,
    worst: Worst = "methods",
    seed: int = 0,
    executor: Executor | None = None,
    progress: Callable[[float], None] | None = None,
    cancel: Event | None = None,
) -> Study:
    """Compare the paper's 14 methods on "small" (5,400), "taillard" (120) or your own instances.

    `quick` takes a tenth of each size, and at least two. Deviations are scaled to the worst of the
    "methods", or to the worst "permutation" (up to 12 jobs). `seed` draws the small instances.
    Any `executor` gives the same results. `progress` gets the share done, and setting `cancel`
    raises `concurrent.futures.CancelledError`.
    """
    kind, chosen = choose_instances(instances, quick, seed)
    _check_worst(worst, chosen)
    tasks = list(_tasks(chosen, detailed=kind != "small", worst_order=worst == "permutation"))
    works, costs = [work for work, _ in tasks], [cost for _, cost in tasks]
    # Another executor may be a cluster of any size, so it gets all the tasks at once.
    parts = (
        map_lazily(call, works)
        if executor is None
        else map_lazily(call, works, executor=executor, ahead=len(works))
    )
    results, done, total = Results(), 0.0, sum(costs)
    with closing(parts):
        for part, cost in zip(parts, costs, strict=True):
            results.extend(part)
            done += cost
            if progress:
                progress(min(done / total, 1.0))
            if cancel is not None and cancel.is_set():
                raise CancelledError
    return Study.from_results(kind, chosen, results, worst)


def _check_worst(worst: Worst, instances: list[Instance]) -> None:
    if worst not in get_args(Worst):
        raise InputError(f"worst must be “methods” or “permutation”, not {worst!r}.")
    largest = max(instances, key=lambda instance: instance.n_jobs)
    if worst == "permutation" and largest.n_jobs > MOST_EXACT_JOBS:
        raise InputError(
            f"The worst permutation is limited to {MOST_EXACT_JOBS} jobs, but “{largest.name}” "
            f"has {largest.n_jobs:,}. Take the worst of the 14 methods instead."
        )


def _tasks(instances: list[Instance], detailed: bool, worst_order: bool) -> Iterator[Task]:
    """Small instances share a task, and a large one is cut into a task a method."""
    batch: list[Instance] = []
    solving = proving = 0.0
    for instance, following in zip(instances, [*instances[1:], None], strict=True):
        batch.append(instance)
        solving += _solving_seconds(instance)
        proving += _proving_seconds(instance, worst_order)
        if following and solving + proving + _solving_seconds(following) < TASK_SECONDS:
            continue
        step = 1 if solving > TASK_SECONDS and len(batch) == 1 else len(METHODS)
        for first in range(0, len(METHODS), step):
            work = partial(run_methods, batch, slice(first, first + step), detailed)
            yield work, solving * step / len(METHODS)
        yield partial(find_extremes, batch, worst_order), proving
        batch, solving, proving = [], 0.0, 0.0


def _solving_seconds(instance: Instance) -> float:
    jobs = instance.n_jobs
    return 4e-4 + instance.n_stages * jobs**2 * (jobs + 500) * 1.2e-10


def _proving_seconds(instance: Instance, worst_order: bool) -> float:
    jobs = instance.n_jobs
    if jobs > MOST_EXACT_JOBS:
        return 0
    return 2e-4 + instance.n_stages * (3.0**jobs * 1e-8 + worst_order * factorial(jobs) * 1e-10)
