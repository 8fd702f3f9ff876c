"""Checks of single arguments, with errors that name the argument and its value."""

import math
from collections.abc import Iterable, Mapping
from numbers import Integral, Real
from typing import Any, TypeVar

import numpy as np

from cfd_core.errors import InputError
from cfd_core.kernels.arrays import Floats

Value = TypeVar("Value")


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


def of_kind(value: Value, kind: type, what: str) -> Value:
    if not isinstance(value, kind):
        raise InputError(f"{what} must be of the type {kind.__name__}, not {type(value).__name__}.")
    return value


def as_list(values: Iterable[Value], what: str) -> list[Value]:
    """A mapping is refused, as it would give its keys."""
    if isinstance(values, Mapping) or not isinstance(values, Iterable):
        raise InputError(f"{what} must be a list, not {type(values).__name__}.")
    return list(values)


def plain_numbers(values: Any, what: str) -> Floats:
    """With NaN for masked values. Dates and time spans would silently become microseconds."""
    try:
        array = np.ma.asarray(values if np.ma.isMaskedArray(values) else np.asarray(values))
        if array.dtype.kind in "mM":
            raise TypeError("convert dates and time spans to numbers first")
        return np.array(np.ma.filled(array.astype(float), np.nan))
    except (TypeError, ValueError, OverflowError) as error:
        raise InputError(f"{what}: {error}.") from None


def check_hooks(progress: object = None, cancel: object = None) -> None:
    if progress is not None and not callable(progress):
        raise InputError(f"progress must be a function, not {progress!r}.")
    if cancel is not None and not hasattr(cancel, "is_set"):
        raise InputError(f"cancel must be a threading.Event, not {cancel!r}.")


def _is_finite(value: Real) -> bool:
    try:
        return math.isfinite(value)
    except OverflowError:
        return False
