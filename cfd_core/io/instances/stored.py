"""The two forms in which we write an instance. Both read back exactly, whatever the names."""

import math
from typing import Any

from cfd_core.errors import InputError
from cfd_core.io.instances.findings import Draft
from cfd_core.io.tables import Table
from cfd_core.model.instance import Instance

INPUT_SHEET = "Input"
INPUT_HEADER_ROW = 5
_TITLE = "CFD Explorer instance"
_FACTS = [_TITLE, "Jobs", "Stages", "Unit"]

Cell = str | float | None


def instance_to_json(instance: Instance) -> dict[str, Any]:
    return {
        "name": instance.name,
        "unit": instance.unit,
        "jobs": list(instance.jobs),
        "stages": list(instance.stages),
        "times": instance.times.tolist(),
        "due": None if instance.due is None else _due_dates(instance),
    }


def instance_from_json(document: object) -> Instance:
    if not isinstance(document, dict) or not isinstance(document.get("times"), list):
        raise InputError("An instance in JSON needs “times”: a list with a list for each job.")
    for key, kind in {"jobs": list, "stages": list, "due": list, "unit": str, "name": str}.items():
        if not isinstance(document.get(key), kind | None):
            raise InputError(f"“{key}” must be {'a list' if kind is list else 'text'}, or null.")
    parts = (document.get(key) for key in ("jobs", "stages", "unit", "due"))
    return Instance(document["times"], *parts, name=document.get("name") or "")


def instance_rows(instance: Instance) -> list[list[Cell]]:
    """The rows of a workbook's input sheet, from its first cell."""
    facts = (instance.name, instance.n_jobs, instance.n_stages, instance.unit)
    header: list[Cell] = ["Job", *instance.stages]
    rows = [
        [job, *map(_exact, times)]
        for job, times in zip(instance.jobs, instance.times.tolist(), strict=True)
    ]
    if instance.due is not None:
        header.append("Due date")
        for row, due in zip(rows, _due_dates(instance), strict=True):
            row.append(None if due is None else _exact(due))
    return [*map(list, zip(_FACTS, facts, strict=True)), [], header, *rows]


def stored_sheet(table: Table) -> tuple[str, Draft] | None:
    """The name and parts of an input sheet, unless it was edited into another shape."""
    if table.sheet is None or table.width < 2 or [row[0] for row in table.rows[:4]] != _FACTS:
        return None
    (name, jobs, stages, unit), (header, *rows) = (
        (row[1] for row in table.rows[:4]),
        table.rows[4:] or [()],
    )
    if jobs != str(len(rows)) or not stages.isdecimal():
        return None
    end = 1 + int(stages)
    if len(header) < end or header[end:] not in ((), ("Due date",)):
        return None
    try:
        times = [[float(cell) for cell in row[1:end]] for row in rows]
        due = [float(row[end] or "nan") for row in rows] if header[end:] else None
    except ValueError:
        return None
    return name, Draft(times, [row[0] for row in rows], header[1:end], unit, due)


def _due_dates(instance: Instance) -> list[float | None]:
    dates = [] if instance.due is None else instance.due.tolist()
    return [None if math.isnan(date) else date for date in dates]


def _exact(number: float) -> Cell:
    """A workbook keeps 16 digits, so a number that needs 17 goes in as text."""
    return number if float(f"{number:.16g}") == number else repr(number)
