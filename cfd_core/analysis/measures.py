"""Measures of one schedule beyond its two objectives, and of one value against others."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from cfd_core.kernels.arrays import Floats
from cfd_core.model.checks import of_kind
from cfd_core.model.schedule import Schedule


@dataclass(frozen=True)
class Measures:
    """Times are in the instance's unit. docs/methods.md defines each one."""

    makespan: float
    total_completion: float
    mean_flow_time: float
    mean_time_in_shop: float
    mean_waiting_time: float
    utilisation: float
    wip_average: float
    wip_peak_sum: int
    wip_peak_max: int
    late_jobs: int | None
    total_tardiness: float | None


def measure(schedule: Schedule) -> Measures:
    """All the measures of a schedule. The last two are None without due dates."""
    of_kind(schedule, Schedule, "The schedule")
    start, end, leave = schedule.start, schedule.end, schedule.leave
    waiting = float((start[:, 1:] - end[:, :-1]).sum())
    units = 1 if schedule.shop is None else np.array(schedule.shop.capacity, dtype=float)
    spans = (end.max(axis=0) - start.min(axis=0)) * units
    peaks = [peak_count(leave[:, stage], start[:, stage + 1]) for stage in range(end.shape[1] - 1)]
    due = schedule.instance.due
    tardiness = None if due is None else np.fmax(end[:, -1] - due, 0)
    return Measures(
        makespan=schedule.makespan,
        total_completion=schedule.total_completion,
        mean_flow_time=schedule.mean_flow_time,
        mean_time_in_shop=float((end[:, -1] - start[:, 0]).mean()),
        mean_waiting_time=waiting / len(end),
        utilisation=float(ratio(schedule.instance.times.sum(axis=0), spans).mean()),
        wip_average=float(ratio(waiting, schedule.makespan)),
        wip_peak_sum=sum(peaks),
        wip_peak_max=max(peaks, default=0),
        late_jobs=None if tardiness is None else int(np.count_nonzero(tardiness)),
        total_tardiness=None if tardiness is None else float(tardiness.sum()),
    )


def peak_count(arrivals: NDArray[Any], departures: NDArray[Any]) -> int:
    """The most half-open stays that overlap."""
    ordered = np.sort(arrivals)
    gone = np.searchsorted(np.sort(departures), ordered, side="right")
    return int((np.arange(1, len(ordered) + 1) - gone).max(initial=0))


def ratio(numerator: ArrayLike, denominator: ArrayLike) -> Floats:
    """A quotient that is zero where the denominator is."""
    top, bottom = np.broadcast_arrays(np.asarray(numerator, float), np.asarray(denominator, float))
    return np.asarray(np.divide(top, bottom, out=np.zeros(top.shape), where=bottom != 0))


def normalised_deviation(value: ArrayLike, best: ArrayLike, worst: ArrayLike) -> Floats:
    """The paper's ND: 0 at the best and 100 at the worst."""
    return 100 * ratio(np.subtract(value, best), np.subtract(worst, best))


def relative_deviation(value: ArrayLike, best: ArrayLike) -> Floats:
    """RPD: the percentage above the best."""
    return 100 * ratio(np.subtract(value, best), best)


def trade_off_value(
    makespan_deviation: ArrayLike, total_deviation: ArrayLike, beta: float
) -> Floats:
    """The paper's TO, from the two objectives' normalised deviations."""
    return np.asarray(
        beta * np.asarray(makespan_deviation) + (1 - beta) * np.asarray(total_deviation)
    )
