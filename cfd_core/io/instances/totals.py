"""Rows and columns that sum up the others."""

import numpy as np

from cfd_core.io.instances.findings import Findings, quoted
from cfd_core.io.instances.headings import Role, in_series, looks_like_stage, mentions, role_of
from cfd_core.io.tables.remedies import setting
from cfd_core.kernels.arrays import Floats

# Below this, a row of small numbers may equal the sum of the others by chance.
_TELLING_SUM = 20


def summary_rows(labels: list[str], values: Floats, findings: Findings) -> list[int]:
    """Totals, subtotals and averages. “Total hip” is a job, and so is a patient called Max."""
    roles = [role_of(label) for label in labels]
    found: list[int] = []
    for row, label in enumerate(labels):
        if mentions(label, Role.TOTAL) or roles[row] is Role.EXTREME or not label:
            if _sums_up(row, values, found, roles[row], bool(label)) and (label or any(labels)):
                found.append(row)
    for row in range(len(labels) - 1, 0, -1):
        if row in found:
            continue
        if roles[row] not in (Role.TOTAL, Role.STATISTIC):
            break
        found.append(row)
        if roles[row] is Role.TOTAL and np.isfinite(values[row]).all():
            findings.doubts.append(
                f"{quoted(labels[row])} is not the sum of the jobs above it, but was left out. "
                f"If it is a job, set {setting('totals')}."
            )
    last = max(set(range(len(labels))) - set(found), default=0)
    if not found and is_unnamed_total(labels, values, "job", "totals", findings):
        found.append(last)
    elif roles[last - 1] is Role.TOTAL or Role.TOTAL in (
        roles[row] for row in range(last) if row not in found
    ):
        findings.doubts.append(
            f"A total stands among the jobs, and all the rows round it were read as jobs. "
            f"Delete those that are none, or set {setting('totals')}."
        ) if last and (last > 1 or 0 not in found) else None
    return sorted(found)


def _sums_up(row: int, values: Floats, found: list[int], role: Role | None, named: bool) -> bool:
    above = np.delete(values[:row], found, axis=0)
    if role is Role.EXTREME:
        return len(above) > 1 and any(
            np.array_equal(values[row], extreme(above, axis=0)) for extreme in (np.min, np.max)
        )
    group, below = values[max(found, default=-1) + 1 : row], values[row + 1 :] if row == 0 else []
    least = 1 if role is Role.TOTAL else 2
    return any(
        len(rows) >= least and _is_sum(values[row], np.asarray(rows))
        for rows in (above, group, below)
    )


def is_unnamed_total(
    labels: list[str], values: Floats, noun: str, keyword: str, findings: Findings
) -> bool:
    """Whether the last row sums the others, under a label in no known language or under none."""
    *others, label = labels
    if len(others) < 2 or not _is_sum(values[-1], values[:-1]):
        return False
    if (not label and any(others)) or mentions(label, Role.TOTAL):
        return True
    ordinary = in_series(label, others) or looks_like_stage(label)
    if ordinary or values.shape[1] < 2 or np.nansum(values[-1]) < _TELLING_SUM:
        return False
    total = len(others) > 2
    findings.doubts.append(
        f"The last {noun}{f', {quoted(label)},' if label else ''} is the sum of the others. It was "
        f"{'left out as a total' if total else 'kept'}; to change that, set {setting(keyword)}."
    )
    return total


def _is_sum(total: Floats, rows: Floats) -> bool:
    """Shown figures are rounded, so a sum of decimals may be a little off."""
    known = np.isfinite(total) & np.isfinite(rows).all(axis=0)
    slack = 1e-9 if (rows[:, known] % 1 == 0).all() else 2e-3
    sums = rows[:, known].sum(axis=0)
    return bool(sums.any() and np.allclose(total[known], sums, rtol=slack, atol=0))
