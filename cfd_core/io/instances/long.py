"""A table with a row for each operation: job, stage and time."""

import re
from itertools import accumulate

import numpy as np

from cfd_core.errors import InputError
from cfd_core.io.instances.columns import Columns
from cfd_core.io.instances.due_dates import read_due_dates
from cfd_core.io.instances.findings import Draft, Findings, listed, quoted
from cfd_core.io.instances.grid import Grid, is_running
from cfd_core.io.instances.header import Block
from cfd_core.io.instances.headings import STAGE_ROLES, Role, in_series, looks_like_stage, role_of
from cfd_core.io.instances.times import check_time, read_times
from cfd_core.io.tables.numbers import parse_numbers
from cfd_core.io.tables.remedies import setting
from cfd_core.model.instance import check_size

# For each job, the row of each of its stages.
Routes = dict[str, dict[str, int]]


def is_long(block: Block, findings: Findings) -> bool:
    """By its headings, or else because two of three columns list every pair of labels once."""
    body, roles = block.body, [role_of(name) for name in block.headings]
    jobs = [column for column, role in enumerate(roles) if role in (Role.JOB, Role.ID)]
    if jobs and any(role in STAGE_ROLES for role in roles):
        unexplained = [c for c, role in enumerate(roles) if not role and not body.is_text(c)]
        repeats = any(len(set(_filled_down(body, job))) < len(body) for job in jobs)
        return repeats and (len(unexplained) < 2 or Role.TIME in roles)
    if body.width != 3 or any(map(looks_like_stage, block.headings)):
        return False
    first, second = _filled_down(body, 0), _filled_down(body, 1)
    counts, pairs = (len(set(first)), len(set(second))), len(set(zip(first, second, strict=True)))
    if min(counts) < 2 or pairs < len(body):
        return False
    if body.is_text(1):
        return pairs > 0.7 * counts[0] * counts[1]
    numbered = pairs == counts[0] * counts[1] > 4 and is_running(list(dict.fromkeys(second)))
    if numbered:
        findings.doubts.append(
            "The three columns were read as job, stage and time. "
            f"If each row is a job, set {setting('orientation')}."
        )
    return numbered


def read_long(columns: Columns) -> Draft:
    body, due = columns.body, columns.due()
    job, stage, step, time = _choose_columns(columns)
    routes = _routes(body, job, stage, step)
    jobs, stages = list(routes), list(dict.fromkeys(s for route in routes.values() for s in route))
    check_size(len(jobs), len(stages))
    for name, route in routes.items():
        if missing := [other for other in stages if other not in route]:
            raise InputError(
                f"Job {quoted(name)} has no row for stage {quoted(missing[0])}. "
                "Add one, with the time 0 if the job skips that stage."
            )
    stages = _stage_order(routes, step is not None, columns.findings)
    rows = np.array([[route[name] for name in stages] for route in routes.values()])
    times = read_times(columns, [time])
    values = times.values[rows, 0]
    for row, column in np.argwhere(~(values >= 0))[:1]:
        check_time(values[row, column], body, rows[row, column], time, jobs[row], stages[column])
    dates = None
    if due is not None:
        dated = [next((row for row in own[::-1] if body.cells[row, due]), own[0]) for own in rows]
        dates = read_due_dates(columns, due, dated, jobs, times)
    return Draft(values, jobs, stages, times.unit, dates)


def _choose_columns(columns: Columns) -> tuple[int, int, int | None, int]:
    body, corrections = columns.body, columns.corrections
    if corrections.stage_columns:
        stage = columns.choose("stage", corrections.stage_columns[0], [])
    else:
        named = sorted(
            columns.free(*STAGE_ROLES),
            key=lambda c: (not body.is_text(c), columns.roles[c] is Role.STEP),
        )
        alike = [c for c in columns.free(None) if looks_like_stage(body.cells[0, c])]
        unnamed = [c for c in columns.free(None, Role.OTHER) if c or Role.JOB in columns.roles]
        stage = columns.choose("stage", None, named or alike or unnamed)
    named = sorted(
        columns.free(Role.JOB, Role.ID), key=lambda c: len(set(body.column(c))) == len(body)
    )
    job = columns.choose("job", corrections.job_column, named or columns.free())
    steps = [c for c in columns.free(*STAGE_ROLES, Role.JOB, Role.ID) if _is_step(columns, c, job)]
    step = columns.choose("step", None, steps)
    numeric = [c for c in columns.free(Role.TIME, None) if not body.is_text(c)]
    timed = [c for c in numeric if columns.roles[c] is Role.TIME] or numeric
    time = columns.choose("time", corrections.time_column, timed if len(timed) == 1 else [])
    if job is None or stage is None or time is None:
        several = f" The times may be in {listed(map(columns.label, timed))}." if timed[1:] else ""
        raise InputError(
            f"With one row an operation, the table needs one column each for job, stage and time."
            f"{several} Set {setting('time_column')}, {setting('job_column')} or {setting('stage_columns')}."
        )
    if others := [c for c in numeric if c != time and corrections.time_column is None]:
        columns.findings.doubts.append(
            f"The times were taken from {columns.label(time)} alone, without "
            f"{listed(map(columns.label, others))}. To change that, set {setting('time_column')}."
        )
    return job, stage, step, time


def _is_step(columns: Columns, column: int, job: int | None) -> bool:
    """Whether a column numbers each job's operations."""
    body = columns.body
    if job is None or not body.values[:, column].all():
        return False
    steps = body.column(column)
    pairs = set(zip(_filled_down(body, job), steps, strict=True))
    return len(pairs) == len(body) > len(set(steps))


def _filled_down(body: Grid, column: int) -> list[str]:
    """A merged cell has its text in the first row only."""
    return list(accumulate(body.column(column), lambda above, cell: cell or above))


def _routes(body: Grid, job: int, stage: int, step: int | None) -> Routes:
    jobs, stages = _filled_down(body, job), _filled_down(body, stage)
    totals = {name for name in {*jobs, *stages} if role_of(name) is Role.TOTAL}
    spellings: dict[str, str] = {}
    routes: Routes = {name: {} for name in jobs if name not in totals}
    order = (
        range(len(body))
        if step is None
        else np.argsort(parse_numbers(body.column(step)), kind="stable")
    )
    for row in order:
        if jobs[row] in totals or stages[row] in totals:
            continue
        route, name = routes[jobs[row]], spellings.setdefault(stages[row].casefold(), stages[row])
        if name in route:
            raise InputError(
                f"Job {quoted(jobs[row])} has stage {quoted(name)} twice ({body.line_noun}s "
                f"{body.rows[route[name]]} and {body.rows[row]}). Give each job one row a stage, "
                f"or set {setting('orientation')}."
            )
        route[name] = int(row)
    return routes


def _stage_order(routes: Routes, numbered: bool, findings: Findings) -> list[str]:
    (first, route), *others = routes.items()
    stages = list(route)
    differing = next((job for job, other in others if list(other) != stages), None)
    if differing is None:
        return stages
    if numbered:
        raise job_shop_error(quoted(first), quoted(differing))
    if all(in_series(name, stages[:1]) for name in stages):
        stages.sort(key=lambda name: [part.zfill(20) for part in re.split(r"(\d+)", name)])
    findings.doubts.append(
        f"Jobs {quoted(first)} and {quoted(differing)} list their stages in different orders. All "
        f"jobs were given the order {listed(stages)}. To set another, add a column “Step”."
    )
    return stages


def job_shop_error(first: str, other: str) -> InputError:
    return InputError(
        f"Jobs {first} and {other} visit the stages in different orders, so this is a job shop. "
        "In a flow shop all jobs take the same route."
    )
