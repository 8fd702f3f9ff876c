"""The front search's quality, beside pymoo and bnbpy, and how well it keeps its time limit.

reference_fronts.csv holds good fronts, not optimal ones, so a share can be above 1.
"""

import csv
import statistics
import time
from collections import defaultdict
from collections.abc import Iterable, Sequence
from pathlib import Path

import click
import moocore
import numpy as np

import cfd_core as cfd
from benchmarks.support.front_peers import iterated_greedy, nsga2
from benchmarks.support.timing import hardware
from cfd_core.cli.output import print_table
from cfd_core.kernels.arrays import Floats
from cfd_core.model.taillard import benchmarks
from cfd_core.solvers.search import search_front

SECONDS, THREADS = 2.0, 2
PYMOO_SECONDS = 5.0
OTHERS = [f"ta{number:03}" for number in range(7, 121, 10)]
RACE_LIMITS = (0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1.0, 2.0)
SIZES = ((14, 20), (20, 5), (100, 20), (500, 20), (2000, 5), (50, 200), (2000, 200))
LIMITS = (0.1, 0.5, 2.0)
PARTS = ("quality", "peers", "limits")


def reference_fronts() -> dict[str, Floats]:
    text = (Path(__file__).parent / "support" / "reference_fronts.csv").read_text(encoding="ascii")
    fronts = defaultdict(list)
    for name, *point in csv.reader(text.splitlines()[1:]):
        fronts[name].append(point)
    return {name: np.array(front, float) for name, front in fronts.items()}


def points(front: cfd.Front) -> Floats:
    """The objectives, timed afresh."""
    timed = (cfd.evaluate(schedule.instance, schedule.sequence) for schedule in front)
    return np.array([(one.makespan, one.total_completion) for one in timed], float)


def hypervolume_share(front: cfd.Front, reference: Floats) -> float:
    """Each objective is scaled to the reference's range, and the reference point is (1.5, 1.5)."""
    low, span = reference.min(axis=0), np.ptp(reference, axis=0)
    ours, theirs = (
        moocore.hypervolume((values - low) / span, ref=[1.5, 1.5])
        for values in (points(front), reference)
    )
    return float(ours / theirs)


def gaps(name: str, front: cfd.Front) -> list[float]:
    """Percentages above the best known makespan and total completion time."""
    best = benchmarks()[name]
    known = best.best_makespan, best.best_total_completion
    return (100 * (points(front).min(axis=0) / known - 1)).tolist()


def search(instance: cfd.Instance, seconds: float, seed: int) -> tuple[cfd.Front, float]:
    started = time.perf_counter()
    front = search_front(instance, seconds, seed=seed, threads=THREADS)
    return front, time.perf_counter() - started


def print_with_means(title: str, header: Sequence[str], rows: dict[str, Iterable[float]]) -> None:
    means = map(statistics.mean, zip(*rows.values(), strict=True))
    body = [(name, *(f"{x:.3f}" for x in row)) for name, row in {**rows, "Mean": means}.items()]
    print_table(title, ("Instance", *header), body)


def quality(seed: int) -> None:
    header, rows = ("Makespan gap (%)", "Total gap (%)"), {}
    for name, reference in reference_fronts().items():
        front, _ = search(cfd.taillard(name), SECONDS, seed)
        rows[name] = [*gaps(name, front), hypervolume_share(front, reference)]
    print_with_means(f"{SECONDS:g} s on {THREADS} threads", (*header, "Hypervolume share"), rows)
    rows = {name: gaps(name, search(cfd.taillard(name), SECONDS, seed)[0]) for name in OTHERS}
    print_with_means("The same on twelve more", header, rows)


def seconds_to_pass(instance: cfd.Instance, reference: Floats, share: float, seed: int) -> float:
    """How long the shortest of a ladder of fresh searches takes that reaches the share."""
    for limit in RACE_LIMITS:
        front, taken = search(instance, limit, seed)
        if hypervolume_share(front, reference) >= share:
            return taken
    return float("inf")


def peers(seed: int) -> None:
    nsga2(cfd.taillard("ta001"), 0.1, seed)
    rows = {}
    for name, reference in reference_fronts().items():
        instance = cfd.taillard(name)
        ours, _ = search(instance, SECONDS, seed)
        share = hypervolume_share(nsga2(instance, PYMOO_SECONDS, seed), reference)
        greedy = cfd.Front([iterated_greedy(instance, SECONDS * THREADS, seed)])
        rows[name] = [
            hypervolume_share(ours, reference),
            share,
            seconds_to_pass(instance, reference, share, seed),
            gaps(name, ours)[0],
            gaps(name, greedy)[0],
        ]
    print_with_means(
        f"pymoo has {PYMOO_SECONDS:g} s and bnbpy at least {SECONDS * THREADS:g} s, on one thread",
        ("Our share", "pymoo's share", "Passed in (s)", "Our makespan gap (%)", "bnbpy's (%)"),
        rows,
    )


def limits(seed: int) -> None:
    rows = {}
    for jobs, stages in SIZES:
        instance = cfd.generate(jobs, stages)
        search(instance, 0.5, seed)
        rows[f"{jobs} × {stages}"] = [search(instance, limit, seed)[1] / limit for limit in LIMITS]
    print_with_means("Time taken / time limit", [f"{limit:g} s" for limit in LIMITS], rows)


@click.command(help=__doc__)
@click.argument("parts", nargs=-1, type=click.Choice(PARTS))
@click.option("--seed", default=0)
def main(parts: tuple[str, ...], seed: int) -> None:
    print(hardware())
    search(cfd.taillard("ta001"), 0.1, seed)
    for part in (quality, peers, limits):
        if part.__name__ in (parts or PARTS):
            part(seed)


if __name__ == "__main__":
    main()
