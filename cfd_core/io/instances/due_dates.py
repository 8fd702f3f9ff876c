"""Due dates as times after the start, in the unit of the instance."""

import numpy as np

from cfd_core.errors import InputError
from cfd_core.io.instances.columns import Columns
from cfd_core.io.instances.findings import quoted
from cfd_core.io.instances.times import Times
from cfd_core.io.tables.numbers import is_missing, parse_durations, written_units
from cfd_core.io.tables.remedies import setting
from cfd_core.io.tables.units import SECONDS, split_unit
from cfd_core.kernels.arrays import Floats


def read_due_dates(
    columns: Columns, column: int, rows: list[int], jobs: list[str], times: Times
) -> Floats | None:
    """One for each of `rows`, NaN where a job has none. None, with a doubt, if they need more."""
    body, findings = columns.body.take(rows), columns.findings
    cells, label = body.column(column), columns.label(column)
    own = split_unit(columns.headings[column])[1]
    if body.is_text(column) or ((own or any(written_units(cells))) and times.unit not in SECONDS):
        del findings.roles[columns.number(column)]
        findings.doubts.append(f"The due dates in {label} need {setting('unit')}.")
        return None
    unit = times.unit if times.unit in SECONDS else "minutes"
    dates = parse_durations(cells, times.decimal, own or unit, unit)
    for row in np.flatnonzero(np.isnan(dates)).tolist():
        if not is_missing(cells[row]):
            raise InputError(
                f"Job {quoted(jobs[row])} has the due date {quoted(cells[row])} "
                f"({body.place(row, column)}). Write it like the others, leave it empty, "
                f"or set {setting('due_column')}."
            )
    findings.details.append(f"due dates from {label}")
    return dates
