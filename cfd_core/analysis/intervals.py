"""A mean with its confidence interval."""

from typing import NamedTuple

import numpy as np

from cfd_core.kernels.arrays import Floats


class Estimate(NamedTuple):
    """`margin` is half the width of the 95% interval, and None for a single value."""

    mean: float
    margin: float | None

    @property
    def is_clear(self) -> bool:
        """Whether the interval leaves out zero."""
        return self.margin is not None and abs(self.mean) > self.margin


def estimate(values: Floats, weights: Floats | None = None) -> Estimate:
    """Student's interval for independent values, such as days that weigh by their patients."""
    from scipy.special import stdtrit

    count = len(values)
    shares = np.full(count, 1 / count) if weights is None else weights / weights.sum()
    mean = float(shares @ values)
    if count < 2:
        return Estimate(mean, None)
    error = np.sqrt(count / (count - 1) * np.square(shares * (values - mean)).sum())
    return Estimate(mean, float(stdtrit(count - 1, 0.975) * error))
