"""Seeded synthetic instances."""

from collections.abc import Callable

import numpy as np

from cfd_core.errors import InputError
from cfd_core.kernels.arrays import Floats
from cfd_core.model.checks import whole_number
from cfd_core.model.instance import Instance, check_size

PERIOPERATIVE_STAGES = ("Pre-op", "Operating room", "Recovery")
PERIOPERATIVE_MINUTES = (45, 54, 74)
PERIOPERATIVE_VARIATION = (0.3, 0.55, 0.4)


def lognormal_factors(normal_draws: Floats, variation: float | Floats) -> Floats:
    """Factors with mean 1 and the given coefficient of variation, from standard normal draws."""
    variance = np.log1p(np.square(variation))
    return np.asarray(np.exp(np.sqrt(variance) * normal_draws - variance / 2))


def _uniform(rng: np.random.Generator, n: int, m: int) -> Floats:
    return rng.integers(1, 100, (n, m)).astype(float)


def _lognormal(rng: np.random.Generator, n: int, m: int) -> Floats:
    return 50 * lognormal_factors(rng.standard_normal((n, m)), 0.6)


def _job_correlated(rng: np.random.Generator, n: int, m: int) -> Floats:
    return rng.uniform(15, 85, (n, 1)) + rng.uniform(-14, 14, (n, m))


def _stage_correlated(rng: np.random.Generator, n: int, m: int) -> Floats:
    return rng.uniform(15, 85, (1, m)) + rng.uniform(-14, 14, (n, m))


def _perioperative(rng: np.random.Generator, n: int, m: int) -> Floats:
    factors = lognormal_factors(rng.standard_normal((n, m)), np.array(PERIOPERATIVE_VARIATION))
    return factors * PERIOPERATIVE_MINUTES


KINDS: dict[str, Callable[[np.random.Generator, int, int], Floats]] = {
    "uniform": _uniform,
    "lognormal": _lognormal,
    "job-correlated": _job_correlated,
    "stage-correlated": _stage_correlated,
    "perioperative": _perioperative,
}


def generate(n: int, m: int, seed: int = 0, *, kind: str = "uniform") -> Instance:
    """A synthetic instance of n jobs and m stages, with whole times of at least 1.

    The kinds are uniform, lognormal, job-correlated, stage-correlated and perioperative (m = 3).
    """
    check_size(
        whole_number(n, "The number of jobs", least=1),
        whole_number(m, "The number of stages", least=1),
    )
    if kind not in KINDS:
        raise InputError(f"There is no kind “{kind}”. Choose from {', '.join(KINDS)}.")
    hospital = kind == "perioperative"
    if hospital and m != len(PERIOPERATIVE_STAGES):
        raise InputError(f"A perioperative instance has 3 stages, not {m}.")
    rng = np.random.default_rng(whole_number(seed, "The seed"))
    return Instance(
        np.maximum(np.rint(KINDS[kind](rng, n, m)), 1),
        jobs=[f"Case {number + 1}" for number in range(n)] if hospital else None,
        stages=PERIOPERATIVE_STAGES if hospital else None,
        unit="minutes" if hospital else None,
        name=f"Synthetic {kind}, seed {seed}",
    )
