"""Checks of single arguments, with errors that name the argument and its value."""

import math
from numbers import Integral, Real

from cfd_core.errors import InputError


def whole_number(value: object, what: str, *, least: int = 0) -> int:
    if not isinstance(value, Integral) or int(value) < least:
        raise InputError(f"{what} must be a whole number, {least} or more, not {value!r}.")
    return int(value)


def number_between(value: object, what: str, low: float = 0, high: float = math.inf) -> float:
    """A finite number from `low` to `high`, both included."""
    if not isinstance(value, Real) or not (_is_finite(value) and low <= float(value) <= high):
        allowed = f"{low:g} or more" if high == math.inf else f"from {low:g} to {high:g}"
        raise InputError(f"{what} must be a number {allowed}, not {value!r}.")
    return float(value)


def _is_finite(value: Real) -> bool:
    try:
        return math.isfinite(value)
    except OverflowError:
        return False
