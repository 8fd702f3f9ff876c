"""A table with a row for each job and a column for each stage."""

from dataclasses import replace

import numpy as np

from cfd_core.errors import InputError
from cfd_core.io.instances.columns import Columns
from cfd_core.io.instances.due_dates import read_due_dates
from cfd_core.io.instances.findings import Draft, listed, quoted
from cfd_core.io.instances.times import check_time, read_times
from cfd_core.io.instances.totals import is_unnamed_total, summary_rows
from cfd_core.io.tables.units import split_unit
from cfd_core.kernels.arrays import Floats
from cfd_core.model.instance import MAX_JOBS, MAX_STAGES, check_size

_ROOM_FOR_TOTALS = 1.2


def read_wide(columns: Columns) -> Draft:
    body, findings = columns.body, columns.findings
    if len(body) > MAX_JOBS * _ROOM_FOR_TOTALS or body.width > MAX_STAGES * 2:
        check_size(len(body), int(body.values.any(axis=0).sum()))
    due, job = columns.due(), columns.job()
    stages = columns.stages()
    findings.roles.update({columns.number(stage): "stage" for stage in stages})
    times = read_times(columns, stages)
    labels = [""] * len(body) if job is None else body.column(job)
    rows = _job_rows(columns, labels, times.values)
    values, names = times.values[rows], [split_unit(columns.headings[s])[0] for s in stages]
    if not columns.corrections.stage_columns and is_unnamed_total(
        names, values.T, "stage", "stage_columns", findings
    ):
        del findings.roles[columns.number(stages.pop())]
        values, names = values[:, :-1], names[:-1]
    jobs, names = _or_numbered([labels[row] for row in rows], "J"), _or_numbered(names, "S")
    for row, stage in np.argwhere(~(values >= 0))[:1]:
        check_time(values[row, stage], body, rows[row], stages[stage], jobs[row], names[stage])
    dates = (
        None
        if due is None
        else read_due_dates(columns, due, rows, jobs, replace(times, values=values))
    )
    return Draft(values, jobs, names, times.unit, dates)


def _job_rows(columns: Columns, labels: list[str], values: Floats) -> list[int]:
    findings, totals = columns.findings, columns.corrections.totals
    if totals is None:
        left_out = summary_rows(labels, values, findings)
    else:
        left_out = [len(labels) - 1] if totals else []
    if left_out:
        named = (quoted(labels[row]) if labels[row] else "totals" for row in left_out)
        findings.details.append(f"{listed(dict.fromkeys(named), 3)} left out of the jobs")
    if len(left_out) == len(labels):
        raise InputError("The table has totals, but no jobs. Add a row for each job.")
    return np.delete(np.arange(len(labels)), left_out).tolist()


def _or_numbered(names: list[str], letter: str) -> list[str]:
    return [str(name) or f"{letter}{number}" for number, name in enumerate(names, 1)]
