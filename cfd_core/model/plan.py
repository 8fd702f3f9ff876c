"""What a planner has set and chosen for one instance."""

from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta
from typing import Literal, get_args

import numpy as np

from cfd_core.errors import InputError
from cfd_core.model.clock import SECONDS_PER_UNIT
from cfd_core.model.instance import Instance
from cfd_core.model.locks import Locks

Order = tuple[int, ...]
Charted = Literal["makespan", "mean_flow_time", "trade_off"]
CHARTED: tuple[Charted, ...] = get_args(Charted)


@dataclass(frozen=True)
class Plan:
    """The live panel's controls.

    `chosen` overrides the sliders. `pinned` is the schedule that the control limits are frozen
    on, and `pinned_beta` the weight in the trade-off value that they chart.
    """

    alpha: float = 0.5
    beta: float = 0.5
    linked: bool = True
    follow_best: bool = False
    chosen: Order | None = None
    compared: Order | None = None
    critical_path: bool = False
    charted: Charted = "makespan"
    noise: float = 0.1
    pinned: Order | None = None
    pinned_beta: float = 0.5
    deadline: float | None = None
    locks: Locks = field(default_factory=Locks)
    named: tuple[tuple[str, Order], ...] = ()

    @property
    def orders(self) -> list[Order]:
        """Every sequence that the plan refers to."""
        picks = (self.chosen, self.compared, self.pinned)
        return [order for order in picks if order] + [order for _, order in self.named]

    def weights_only(self) -> "Plan":
        """What still means something for an unrelated instance."""
        return replace(
            self, chosen=None, compared=None, pinned=None, deadline=None, locks=Locks(), named=()
        )

    def carried_over(self, edit: "Edit") -> "Plan":
        """The plan for an edited instance."""
        locks = Locks(edit.kept(self.locks.first), edit.kept(self.locks.last))
        return replace(
            self,
            chosen=self.chosen and locks.apply(edit.whole(self.chosen)),
            compared=self.compared and edit.whole(self.compared),
            pinned=None,
            locks=locks,
            named=tuple((name, edit.whole(order)) for name, order in self.named),
        )


class Edit:
    """Which job became which: the one of the same name, or else its row under a new name."""

    def __init__(self, old: Instance, new: Instance) -> None:
        numbers = {name: job for job, name in enumerate(new.jobs)}
        self._count = new.n_jobs
        self._became = {job: numbers[name] for job, name in enumerate(old.jobs) if name in numbers}
        for job in range(min(old.n_jobs, new.n_jobs)):
            renamed = job not in self._became and new.jobs[job] not in old.jobs
            if renamed and np.array_equal(old.times[job], new.times[job]):
                self._became[job] = job

    def kept(self, order: Order) -> Order:
        return tuple(self._became[job] for job in order if job in self._became)

    def whole(self, order: Order) -> Order:
        """New jobs go last."""
        known = self.kept(order)
        return known + tuple(sorted(set(range(self._count)).difference(known)))


@dataclass(frozen=True)
class Clock:
    """When time zero is, and what one unit of time lasts. Work runs round the clock."""

    start: datetime
    unit: str

    @property
    def seconds_per_unit(self) -> int:
        return SECONDS_PER_UNIT[self.unit]

    def check_reach(self, instance: Instance) -> None:
        """Refuse a clock on which some schedule or due date would have no calendar date."""
        dates = () if instance.due is None else np.nan_to_num(instance.due)
        for time in (instance.times.sum(), *dates):
            try:
                self.start + timedelta(seconds=float(time) * self.seconds_per_unit)
            except OverflowError:
                raise InputError(
                    f"{time:g} {self.unit} from {self.start:%Y-%m-%d} is beyond the calendar. "
                    "Choose a smaller unit, or do without clock times."
                ) from None


@dataclass(frozen=True)
class Settings:
    """What is set outside the live panel."""

    bounds: Literal["fitted", "printed"] = "fitted"
    clock: Clock | None = None
