"""Taillard's (1993) 120 benchmark instances, rebuilt from their seeds."""

import csv
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np

from cfd_core.errors import InputError
from cfd_core.model.instance import Instance

MODULUS = 2**31 - 1
MULTIPLIER = 16807


@dataclass(frozen=True)
class Benchmark:
    """One instance's size and seed, and its best known (not always optimal) values."""

    jobs: int
    stages: int
    seed: int
    best_makespan: int
    best_total_completion: int


@cache
def benchmarks() -> dict[str, Benchmark]:
    """All 120, by name. docs/methods.md credits the sources."""
    lines = Path(__file__).with_suffix(".csv").read_text(encoding="ascii").splitlines()
    return {name: Benchmark(*map(int, numbers)) for name, *numbers in csv.reader(lines[1:])}


def taillard(name: str) -> Instance:
    """The instance with a name from "ta001" to "ta120"."""
    key = str(name).lower()
    if key not in benchmarks():
        raise InputError(f"There is no Taillard instance “{name}”. They run from ta001 to ta120.")
    benchmark = benchmarks()[key]
    seed, times = benchmark.seed, []
    for _ in range(benchmark.jobs * benchmark.stages):
        seed = seed * MULTIPLIER % MODULUS
        times.append(1 + 99 * seed // MODULUS)
    return Instance(np.reshape(times, (benchmark.stages, benchmark.jobs)).T, name=key)


def best_known(instance: Instance) -> Benchmark | None:
    """The benchmark whose times these are, whatever the instance is called."""
    first = instance.times[0, 0]
    for name, benchmark in benchmarks().items():
        if (
            (benchmark.jobs, benchmark.stages) == instance.times.shape
            and first == 1 + 99 * (benchmark.seed * MULTIPLIER % MODULUS) // MODULUS
            and np.array_equal(taillard(name).times, instance.times)
        ):
            return benchmark
    return None
