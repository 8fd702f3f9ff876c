"""Cells as times in one unit, and the error for a cell that is none."""

import re
from dataclasses import dataclass

import numpy as np

from cfd_core.errors import InputError
from cfd_core.io.instances.columns import Columns
from cfd_core.io.instances.findings import Findings, quoted
from cfd_core.io.instances.grid import Grid
from cfd_core.io.instances.headings import Role, mentions
from cfd_core.io.tables.numbers import decimal_mark, parse_durations, parse_numbers, written_units
from cfd_core.io.tables.remedies import setting
from cfd_core.io.tables.units import SECONDS, split_unit, time_unit
from cfd_core.kernels.arrays import Floats

_STATED_UNIT = re.compile(
    r"(?:\b(?:in|en|em|i|w|в|are|units?|einheit|unité|unidad)\b[ :=]+|[(\[])([^\W\d]{2,}|mm:ss|[hs](?=[)\]]))",
    re.IGNORECASE,
)
_CAPTION_ROWS = 30


@dataclass(frozen=True)
class Times:
    """NaN stands where a cell is no time. `unit` may be a user's own word, such as “shifts”."""

    values: Floats
    unit: str | None
    decimal: str


def read_times(columns: Columns, chosen: list[int]) -> Times:
    body, corrections, findings = columns.body, columns.corrections, columns.findings
    cells = _with_row_units(body, chosen)
    everything = [cell for column in cells for cell in column]
    evidence = [
        *everything,
        *body.cells[:, [c for c in range(body.width) if columns.roles[c] is Role.DUE]].flat,
    ]
    decimal = decimal_mark(evidence, body.table.separator, corrections.decimal)
    headed = [split_unit(columns.headings[c])[1] or time_unit(columns.headings[c]) for c in chosen]
    headed = [
        unit if len(columns.headings[c]) > 1 else None
        for unit, c in zip(headed, chosen, strict=True)
    ]
    given = corrections.unit and (time_unit(corrections.unit) or corrections.unit)
    unit = given or _headed_unit(columns, chosen, headed) or _captioned_unit(columns)
    written = written_units(everything)
    unit = unit or _written_unit(everything, written, decimal, findings)
    if unit and unit not in SECONDS and (any(written) or any(headed)):
        raise InputError(
            f"The file has units of its own, which cannot be turned into “{unit}”. "
            f"Set {setting('unit')} to one of {', '.join(SECONDS)}."
        )
    target = unit if unit in SECONDS else "minutes"
    values = [
        parse_durations(column, decimal, own or target, target)
        for column, own in zip(cells, headed, strict=True)
    ]
    if len({unit, *headed, *written} - {None}) > 1:
        findings.notices.append(f"Times in other units were converted to {unit}.")
    _note_spellings(everything, unit, decimal, findings)
    return Times(np.array(values).T, unit, decimal)


def check_time(value: float, grid: Grid, row: int, column: int, job: str, stage: str) -> None:
    if value >= 0:
        return
    cell = grid.cells[row, column]
    if not cell:
        fault, remedy = "no time", "Enter the time, or 0 if the job skips that stage."
    elif value < 0:
        fault, remedy = f"the negative time {quoted(cell)}", "Give a time of zero or more."
    else:
        fault = f"{quoted(cell)}, which is no time"
        remedy = "Write it as 90, 90 min, 1:30 or 1h30, or as 0 if the job skips that stage."
    raise InputError(
        f"Job {quoted(job)} on stage {quoted(stage)} has {fault} ({grid.place(row, column)}). {remedy}"
    )


def _with_row_units(body: Grid, chosen: list[int]) -> list[list[str]]:
    """The chosen columns, with each row's unit added if the table has a column of units."""
    for column in range(body.width):
        if column not in chosen and all(map(time_unit, set(units := body.column(column)))):
            if any(len(unit) > 1 for unit in units) or set(units) <= {"h", "s"}:
                return [
                    [
                        f"{cell} {unit}" if cell[-1:].isdigit() and ":" not in cell else cell
                        for cell, unit in zip(body.column(stage), units, strict=True)
                    ]
                    for stage in chosen
                ]
    return [body.column(stage) for stage in chosen]


def _headed_unit(columns: Columns, chosen: list[int], headed: list[str | None]) -> str | None:
    units = {unit for unit in headed if unit}
    for column, unit in zip(chosen, headed, strict=True):
        if len(units) > 1 and not unit and None in written_units(columns.body.column(column)):
            raise InputError(
                f"The headings name several units, but {columns.label(column)} has none. "
                f"Add it to the heading, or set {setting('unit')}."
            )
    return min(units, key=SECONDS.__getitem__, default=None)


def _captioned_unit(columns: Columns) -> str | None:
    """The unit in a title, a note or the corner, such as “All times in minutes”."""
    table, lines = columns.findings.whole, columns.findings.lines
    near = [*range(min(len(table.rows), _CAPTION_ROWS)), *range(len(table.rows))[-_CAPTION_ROWS:]]
    captions = [" ".join(table.rows[row]) for row in near if table.lines[row] not in lines]
    units = {
        time_unit(word)
        for caption in (*captions, columns.findings.corner)
        for word in _STATED_UNIT.findall(caption[:500])
        if not mentions(caption, Role.DUE) or mentions(caption, Role.TIME)
    } - {None}
    return units.pop() if len(units) == 1 else None


def _written_unit(
    cells: list[str], written: set[str | None], decimal: str, findings: Findings
) -> str | None:
    units = sorted((unit for unit in written if unit), key=SECONDS.__getitem__)
    if not units:
        return None
    plain = parse_numbers(cells, decimal)
    if not (plain > 0).any():
        return units[0]
    if "minutes" in units:
        findings.notices.append("Numbers without a unit were read as minutes.")
        return "minutes"
    # Take the unit in which the plain numbers are nearest in size to the others.
    spelt = parse_durations(cells, decimal, "seconds")[np.isnan(plain)]
    ratio = np.median(spelt[spelt > 0]) / np.median(plain[plain > 0]) if (spelt > 0).any() else 60
    unit = min(("minutes", *units), key=lambda unit: abs(np.log(ratio / SECONDS[unit])))
    findings.doubts.append(
        f"Some times are in {units[0]}, and others have no unit. Those were read as {unit}; "
        f"if that is wrong, set {setting('unit')}."
    )
    return unit


def _note_spellings(cells: list[str], unit: str | None, decimal: str, findings: Findings) -> None:
    text = "\n".join(cells)
    if clock := re.search(r"^\d+:\d\d$", text, re.MULTILINE):
        read = "minutes and seconds" if unit == "seconds" else "hours and minutes"
        other = (
            ""
            if unit == "seconds"
            else f" For minutes and seconds, set {setting('unit')} to seconds."
        )
        findings.notices.append(f"Times such as {clock[0]} were read as {read}.{other}")
    thousands = "," if decimal == "." else r"\."
    if grouped := re.search(rf"^[1-9]\d{{0,2}}{thousands}\d{{3}}$", text, re.MULTILINE):
        value = (
            parse_numbers([cells[cells.index(grouped[0])]], decimal)[0]
            if grouped[0] in cells
            else 0
        )
        if value >= 1000:
            findings.notices.append(
                f"{grouped[0]} was read as {value:.0f}. If that is wrong, set {setting('decimal')}."
            )
