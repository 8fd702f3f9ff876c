"""Schedules of which none is beaten on both objectives."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from numbers import Real
from typing import overload

from cfd_core.model.checks import as_list, of_kind
from cfd_core.model.schedule import Schedule
from cfd_core.model.ticks import FLOAT_NOISE


@dataclass(frozen=True, init=False)
class Front(Sequence[Schedule]):
    """The non-dominated schedules among those given, by rising makespan.

    Of schedules with equal objectives the first is kept. `exact` is true only if it is proven that
    no order (that keeps the locks) beats any of them, and that no point is missing.
    """

    schedules: tuple[Schedule, ...]
    exact: bool

    def __init__(self, schedules: Iterable[Schedule], exact: bool = False) -> None:
        kept: list[Schedule] = []
        given = [of_kind(one, Schedule, "A point") for one in as_list(schedules, "The schedules")]
        for schedule in sorted(given, key=lambda one: (one.makespan, one.total_completion)):
            if not kept or schedule.total_completion < kept[-1].total_completion:
                kept.append(schedule)
        vars(self).update(schedules=tuple(kept), exact=exact)

    def __len__(self) -> int:
        return len(self.schedules)

    @overload
    def __getitem__(self, index: int) -> Schedule: ...
    @overload
    def __getitem__(self, index: slice) -> tuple[Schedule, ...]: ...
    def __getitem__(self, index: int | slice) -> Schedule | tuple[Schedule, ...]:
        return self.schedules[index]

    @property
    def knee(self) -> Schedule | None:
        """The point farthest from the line between the normalised ends, if any lies between."""
        if len(self) < 3:
            return None
        early, late = self[0], self[-1]
        width = late.makespan - early.makespan
        height = early.total_completion - late.total_completion
        return max(
            self[1:-1],
            key=lambda point: abs(
                (point.makespan - early.makespan) * height
                - (early.total_completion - point.total_completion) * width
            ),
        )

    def finishing_by(self, deadline: float) -> Schedule | None:
        """The least mean flow time among the schedules that finish by the deadline."""
        of_kind(deadline, Real, "The deadline")
        return next((point for point in reversed(self) if point.makespan <= deadline), None)

    def flowing_within(self, mean_flow_time: float) -> Schedule | None:
        """The least makespan among the schedules with at most this mean flow time."""
        limit = of_kind(mean_flow_time, Real, "The mean flow time") * (1 + FLOAT_NOISE)
        return next((point for point in self if point.mean_flow_time <= limit), None)
