"""The exact front beside plain enumeration, and the time and memory of the paper's studies."""

import subprocess
import sys
import time
from functools import partial

import numpy as np
import psutil
from numba import njit

import cfd_core as cfd
from benchmarks.support.timing import hardware, median_seconds
from cfd_core.kernels.arrays import Ints
from cfd_core.solvers.exact import MAX_FREE_JOBS

KINDS = ("uniform", "lognormal", "job-correlated", "stage-correlated")
STUDIES = (("small",), ("taillard",), ("small", "--worst", "permutation"))
MOST_SECONDS, MOST_MEGABYTES = 45, 1000


@njit
def least_totals(times: Ints) -> Ints:
    """The least total completion time at each makespan, from all orders. Prefixes are reused."""
    jobs, stages = times.shape
    least = np.full(times.sum() + 1, -1)
    rows, totals = np.zeros((jobs + 1, stages), np.int64), np.zeros(jobs + 1, np.int64)
    order, picks, depth = np.arange(jobs), np.arange(jobs + 1), 0
    while depth >= 0:
        if picks[depth] == jobs:
            if depth == jobs and not 0 <= least[rows[jobs, -1]] <= totals[jobs]:
                least[rows[jobs, -1]] = totals[jobs]
            picks[depth] = depth
            depth -= 1
            if depth >= 0:
                order[depth], order[picks[depth]] = order[picks[depth]], order[depth]
                picks[depth] += 1
            continue
        order[depth], order[picks[depth]] = order[picks[depth]], order[depth]
        ready = 0
        for stage in range(stages):
            ready = max(ready, rows[depth, stage]) + times[order[depth], stage]
            rows[depth + 1, stage] = ready
        totals[depth + 1] = totals[depth] + ready
        depth += 1
    return least


def enumerated_front(instance: cfd.Instance) -> list[tuple[int, int]]:
    front: list[tuple[int, int]] = []
    for makespan, total in enumerate(least_totals(instance.times).tolist()):
        if total >= 0 and (not front or total < front[-1][1]):
            front.append((makespan, total))
    return front


def compare_with_enumeration(jobs: int, stages: int) -> None:
    instance = cfd.generate(jobs, stages)
    started = time.perf_counter()
    expected = enumerated_front(instance)
    plain = time.perf_counter() - started
    assert [(one.makespan, one.total_completion) for one in cfd.exact_front(instance)] == expected
    (pruned,) = median_seconds(partial(cfd.exact_front, instance))
    print(
        f"{jobs} × {stages}: {pruned:.3f} s; plain enumeration {plain:.2f} s, "
        f"{plain / pruned:.0f} times as long, with the same front"
    )


def time_kinds(jobs: int, stages: int) -> None:
    instances = [cfd.generate(jobs, stages, seed, kind=kind) for kind in KINDS for seed in range(3)]
    instances += [cfd.Instance(np.tile(instances[0].times[0] * on, (jobs, 1))) for on in (0, 1)]
    seconds = []
    for instance in instances:
        started = time.perf_counter()
        assert cfd.exact_front(instance).exact
        seconds.append(time.perf_counter() - started)
    print(f"{jobs} × {stages}: median {np.median(seconds):.3f} s, slowest {max(seconds):.3f} s")


def run_command(*arguments: str) -> tuple[float, float]:
    """The seconds and peak megabytes of a whole `cfd-explorer study` command."""
    command = [sys.executable, "-m", "cfd_core.cli", "study", *arguments, "--json"]
    started, peak = time.perf_counter(), 0
    process = psutil.Popen(command, stdout=subprocess.DEVNULL)
    while process.poll() is None:
        peak = max(peak, process.memory_info().rss)
        time.sleep(0.02)
    assert process.returncode == 0
    return time.perf_counter() - started, peak / 1e6


def main() -> None:
    print(hardware())
    print("\nThe exact front of a uniform instance, on one thread")
    enumerated_front(cfd.generate(3, 2))
    for size in ((10, 20), (12, 5)):
        compare_with_enumeration(*size)
    print(f"\nThree instances of each kind ({', '.join(KINDS)}), identical jobs and all zeros")
    for size in ((10, 20), (12, 5), (12, 20), (MAX_FREE_JOBS, 5), (MAX_FREE_JOBS, 20)):
        time_kinds(*size)
    print("\nWhole studies, with both forms of the bounds, once compiled")
    print(f"The target without --worst is {MOST_SECONDS} s and {MOST_MEGABYTES} MB.")
    for arguments in STUDIES:
        run_command(*arguments, "--quick")
        quick, _ = run_command(*arguments, "--quick")
        seconds, megabytes = run_command(*arguments)
        print(f"{' '.join(arguments)}: {seconds:.1f} s, {megabytes:.0f} MB; --quick {quick:.1f} s")


if __name__ == "__main__":
    main()
