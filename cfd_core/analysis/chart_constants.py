"""The control-chart constants for samples of n normal values, from their definitions.

A fixed grid gives five digits in a few milliseconds, and keeps SciPy off the start-up path.
"""

import math
from functools import cache

import numpy as np

from cfd_core.model.checks import whole_number

_STEP = 0.05
_BELOW = np.array([math.erfc(-k * _STEP / math.sqrt(2)) / 2 for k in range(-160, 161)])


@cache
def d2(n: int) -> float:
    """The mean of the range, in σ."""
    return _mean_excess(_size(n), 0)


@cache
def d3(n: int) -> float:
    """The standard deviation of the range, in σ."""
    excess = np.array([_mean_excess(_size(n), steps) for steps in range(len(_BELOW))])
    simpson = _STEP / 3 * (excess[0] + 4 * excess[1::2].sum() + 2 * excess[2::2].sum())
    return math.sqrt(2 * simpson - d2(n) ** 2)


def c4(n: int) -> float:
    """The mean of the sample standard deviation, in σ."""
    return math.sqrt(2 / (_size(n) - 1)) * math.exp(math.lgamma(n / 2) - math.lgamma((n - 1) / 2))


def _size(n: int) -> int:
    return whole_number(n, "A subgroup's size", least=2)


def _mean_excess(n: int, steps: int) -> float:
    """E max(R − r, 0) at r = steps · _STEP: the integral of P(min < x and max > x + r)."""
    low, high = _BELOW[: len(_BELOW) - steps], _BELOW[steps:]
    return float(_STEP * np.sum(1 - high**n - (1 - low) ** n + (high - low) ** n))
