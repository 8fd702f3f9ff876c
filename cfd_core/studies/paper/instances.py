"""The sets of instances that a study runs on."""

from collections import Counter
from collections.abc import Iterable
from itertools import product
from typing import Literal, TypeVar

from cfd_core.errors import InputError
from cfd_core.model.checks import whole_number
from cfd_core.model.generator import generate
from cfd_core.model.instance import Instance
from cfd_core.model.taillard import benchmarks, taillard

Kind = Literal["small", "taillard", "own"]
Size = tuple[int, int]
Item = TypeVar("Item")

SMALL_SIZES = tuple(product(range(5, 11), range(4, 21, 2)))
SMALL_OF_EACH_SIZE = 100


def choose_instances(
    source: str | Iterable[Instance], quick: bool, seed: int
) -> tuple[Kind, list[Instance]]:
    """The instances of "small" or "taillard", or the ones given."""
    if source == "small":
        sizes = [size for size in SMALL_SIZES for _ in range(SMALL_OF_EACH_SIZE)]
        first_seed = whole_number(seed, "The seed") * len(sizes)
        chosen = _sample(list(enumerate(sizes)), sizes, quick)
        return "small", [generate(*size, first_seed + number) for number, size in chosen]
    if source == "taillard":
        sizes = [(one.jobs, one.stages) for one in benchmarks().values()]
        return "taillard", [taillard(name) for name in _sample(list(benchmarks()), sizes, quick)]
    given = list(source) if isinstance(source, Iterable) else []
    if not given or not all(isinstance(one, Instance) for one in given):
        raise InputError(
            f"A study needs “small”, “taillard” or a list of instances, not {source!r:.80}."
        )
    instances = [one for one in given if isinstance(one, Instance)]
    return "own", _sample(instances, [(one.n_jobs, one.n_stages) for one in instances], quick)


def size_label(instance: Instance) -> str:
    return f"{instance.n_jobs} × {instance.n_stages}"


def _sample(items: list[Item], sizes: list[Size], quick: bool) -> list[Item]:
    """All the items, or if `quick` the first tenth of each size, and at least two."""
    counts, seen, kept = Counter(sizes), Counter[Size](), []
    for item, size in zip(items, sizes, strict=True):
        seen[size] += 1
        if not quick or seen[size] <= max(counts[size] // 10, 2):
            kept.append(item)
    return kept
