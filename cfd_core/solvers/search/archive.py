"""The best orders so far, as arrays."""

from dataclasses import dataclass

import numpy as np

from cfd_core.kernels.arrays import Ints


@dataclass(frozen=True, eq=False)
class Archive:
    """Non-dominated orders by rising makespan, with their makespans and totals in ticks."""

    orders: Ints
    points: Ints

    @classmethod
    def of(cls, orders: Ints, points: Ints) -> "Archive":
        """Drop the dominated orders. Of orders with equal objectives the first stays."""
        ranked = np.lexsort((points[:, 1], points[:, 0]))
        totals = points[ranked, 1]
        kept = ranked[np.append(True, totals[1:] < np.minimum.accumulate(totals)[:-1])]
        return cls(orders[kept], points[kept])

    def __len__(self) -> int:
        return len(self.points)

    def __or__(self, other: "Archive") -> "Archive":
        return Archive.of(
            np.concatenate((self.orders, other.orders)), np.concatenate((self.points, other.points))
        )

    def thinned(self, most: int) -> "Archive":
        """At most this many points: the ends, and those that add the most hypervolume."""
        kept = np.arange(len(self))
        while len(kept) > most:
            steps = np.abs(np.diff(self.points[kept], axis=0)).astype(float)
            kept = np.delete(kept, 1 + np.argmin(steps[1:, 0] * steps[:-1, 1]))
        return self if len(kept) == len(self) else Archive(self.orders[kept], self.points[kept])
