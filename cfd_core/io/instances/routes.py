"""The order in which jobs visit the stages, which in a flow shop is the same for all."""

import numpy as np

from cfd_core.errors import InputError
from cfd_core.kernels.arrays import Floats


def are_pairs(rows: Floats) -> bool:
    """Whether every other column numbers the stages. A job shop's routes are refused."""
    routes, count = rows[:, ::2], rows.shape[1] // 2
    ranks = np.sort(routes, axis=1) - routes[0].min()
    if rows.shape[1] % 2 or routes[0].min() not in (0, 1) or (ranks != np.arange(count)).any():
        return False
    for job in np.flatnonzero((routes != routes[0]).any(axis=1))[:1]:
        raise job_shop_error("1", str(job + 1))
    return True


def job_shop_error(first: str, other: str) -> InputError:
    return InputError(
        f"Jobs {first} and {other} visit the stages in different orders, so this is a job shop. "
        "In a flow shop all jobs take the same route."
    )
