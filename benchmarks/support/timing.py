"""Timing, and printing results with the hardware that they come from."""

import platform
import re
import statistics
import time
from collections.abc import Callable
from pathlib import Path

from cfd_core.kernels.pool import CORES


def median_seconds(*works: Callable[[], object], repeats: int = 5) -> list[float]:
    """Each work's median time after a warm-up. They take turns, so that noise hits all alike."""
    samples: list[list[float]] = [[] for _ in works]
    for _ in range(repeats + 1):
        for work, times in zip(works, samples, strict=True):
            started = time.perf_counter()
            work()
            times.append(time.perf_counter() - started)
    return [statistics.median(times[1:]) for times in samples]


def hardware() -> str:
    details = Path("/proc/cpuinfo")
    named = re.search(r"model name\s*: (.*)", details.read_text()) if details.exists() else None
    processor = named[1] if named else platform.processor()
    return f"{processor}, {CORES} cores, Python {platform.python_version()}"
