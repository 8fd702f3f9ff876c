"""The shared thread pools. Their tasks never submit tasks, so nothing deadlocks."""

import os
from collections import deque
from collections.abc import Callable, Generator, Iterable
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from typing import TypeVar

Item = TypeVar("Item")
Result = TypeVar("Result")

CORES = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
POOL = ThreadPoolExecutor(CORES, thread_name_prefix="cfd")
# Quick work must not queue behind searches, studies or the solves of a huge instance.
SEARCH_POOL = ThreadPoolExecutor(CORES, thread_name_prefix="cfd-search")
LONG_POOL = ThreadPoolExecutor(CORES, thread_name_prefix="cfd-long")
QUICK_INSERTION_STEPS = 2e10


def pool_for_solving(jobs: int, stages: int) -> Executor:
    """`POOL` if CFD takes no more than about a tenth of a second at this size."""
    return POOL if jobs**3 * stages <= QUICK_INSERTION_STEPS else LONG_POOL


def map_lazily(
    task: Callable[[Item], Result],
    items: Iterable[Item],
    *,
    executor: Executor = POOL,
    ahead: int = 2 * CORES,
) -> Generator[Result, None, None]:
    """Yield results in order, with at most `ahead` tasks queued. Closing it cancels the rest."""
    queued: deque[Future[Result]] = deque()
    try:
        for item in items:
            queued.append(executor.submit(task, item))
            if len(queued) >= ahead:
                yield queued.popleft().result()
        while queued:
            yield queued.popleft().result()
    finally:
        for future in queued:
            future.cancel()
