"""JSON in the shapes that scripts write, laid out as tables for the table reader."""

import json
import re
from collections.abc import Iterator
from typing import Any

from cfd_core.errors import InputError
from cfd_core.io.instances.headings import STAGE_ROLES, Role, role_of, words_of
from cfd_core.io.tables import Table
from cfd_core.io.tables.table import check_extent, filled_rows
from cfd_core.io.tables.workbooks import cell_text

Rows = list[list[Any]]
_OWN_KEYS = {"name", "unit", "jobs", "stages", "times", "due"}


def is_json(text: str) -> bool:
    return bool(re.match(r'\s*(\{\s*["}]|\[\s*[\[{\]]|\[[\d\s.,]*\]\s*$)', text[:10_000]))


def json_instances(text: str) -> list[Any]:
    """The file's instances. A scenario has one, under “instance”."""
    document = _parsed(text)
    if isinstance(document, dict):
        document = document.get("instance") or document.get("instances") or document
    if _all(document, dict) and all(any(map(_is_matrix, entry.values())) for entry in document):
        if all(_matrix_key(entry) for entry in document):
            return list(document)
    return [document]


def is_own_form(document: Any) -> bool:
    return isinstance(document, dict) and set(document) == _OWN_KEYS


def json_table(document: Any) -> Table:
    caption: Rows = []
    if isinstance(document, dict):
        units = (
            value for key, value in document.items() if words_of(key)[-1:] in (["unit"], ["units"])
        )
        caption = [[f"Unit: {unit}"] for unit in units if isinstance(unit, str)]
    try:
        rows = _rows(document)
    except RecursionError:
        raise InputError("The JSON is nested too deeply to be a table of times.") from None
    cells = ([cell_text(cell) for cell in row] for row in caption + rows)
    return Table(*filled_rows(enumerate(cells, 1 - len(caption))), sheet="")


def _parsed(text: str) -> Any:
    try:
        try:
            return json.loads(text)
        except json.JSONDecodeError as error:
            if error.msg != "Extra data":
                raise
            return json.loads("[" + re.sub(r"(?<=[\]}]),?[ \t]*\n(?=\s*[\[{])", ",\n", text) + "]")
    except json.JSONDecodeError as error:
        raise InputError(
            f"The JSON is broken at line {error.lineno}, column {error.colno}: {error.msg}."
        ) from None
    except (ValueError, RecursionError):
        raise InputError("The JSON is nested too deeply, or has a number too long.") from None


def _all(items: Any, kind: type) -> bool:
    return isinstance(items, list) and bool(items) and all(isinstance(i, kind) for i in items)


def _is_matrix(value: Any) -> bool:
    return _all(value, list)


def _matrix_key(document: dict[str, Any]) -> str | None:
    keys = [key for key, value in document.items() if _is_matrix(value)]
    timed = [key for key in keys if role_of(key) is Role.TIME or key in ("data", "matrix")]
    return next(iter(timed or (keys if len(keys) == 1 else [])), None)


def _rows(document: Any) -> Rows:
    if _is_matrix(document):
        return list(document)
    if _all(document, dict):
        return _records(document, [])
    if not isinstance(document, dict) or not document:
        raise InputError("The JSON holds no table. Give “times”: a list with a list for each job.")
    if key := _matrix_key(document):
        return _labelled_matrix(document, document[key])
    stages = _listed(document, *STAGE_ROLES)
    lists = [value for value in document.values() if _all(value, dict)]
    if lists and len(lists) < len(document) or len(lists) == 1:
        return _records(max(lists, key=lambda entries: len(dict(_fields(entries[0], [])))), stages)
    nested = {key: value for key, value in document.items() if isinstance(value, list | dict)}
    for key, value in nested.items():
        if isinstance(value, dict) and (len(nested) == 1 or role_of(key) is Role.TIME):
            if all(isinstance(entry, list | dict) for entry in value.values()):
                return _keyed(value, stages)
    return _keyed(nested, [])


def _keyed(entries: dict[str, Any], stages: list[Any]) -> Rows:
    """A name for each list or record. The names may be jobs, or a data frame's columns."""
    if not entries:
        return _rows(None)
    if all(isinstance(value, list) for value in entries.values()) and not lists_of_records(entries):
        if any(role_of(key) in (Role.JOB, Role.ID) for key in entries):
            length = max(map(len, entries.values()))
            check_extent(length, len(entries))
            padded = (
                [key, *value, *[None] * (length - len(value))] for key, value in entries.items()
            )
            return [list(row) for row in zip(*padded, strict=True)]
        header = [["Job", *stages]] if stages else []
        return header + [[key, *value] for key, value in entries.items()]
    records = [{"": key, **dict(_fields(value, stages))} for key, value in entries.items()]
    if any(role_of(key) is Role.JOB for key in entries):
        return [list(row)[0:] for row in zip(*_records(records, []), strict=True)]
    return _records(records, [])


def lists_of_records(entries: dict[str, Any]) -> bool:
    return all(_all(value, dict) for value in entries.values())


def _listed(document: dict[str, Any], *roles: Role) -> list[Any]:
    """The list under a key with one of the roles. Of records, their names."""
    for key, value in document.items():
        if role_of(key) in roles and isinstance(value, list) and not _is_matrix(value):
            return [_name_in(entry) if isinstance(entry, dict) else entry for entry in value]
    return []


def _name_in(record: dict[str, Any]) -> Any:
    return record.get("name", next(iter(record.values()), ""))


def _labelled_matrix(document: dict[str, Any], matrix: Rows) -> Rows:
    jobs = _listed(document, Role.JOB, Role.ID)
    stages = _listed(document, *STAGE_ROLES) or document.get("columns")
    due = _listed(document, Role.DUE)
    counts = {
        role_of(key.removeprefix("n_")) or key: value
        for key, value in document.items()
        if type(value) is int
    }
    n = len(jobs or due) or counts.get(Role.JOB) or counts.get("n")
    m = len(stages) if isinstance(stages, list) else counts.get(Role.STAGE) or counts.get("m")
    shape = (len(matrix), len(matrix[0]))
    if len(set(map(len, matrix))) == 1 and (n or shape[0], m or shape[1]) != shape:
        if (n or shape[1], m or shape[0]) != shape[::-1]:
            raise InputError(
                f"The times are {shape[0]} lists of {shape[1]}, which does not fit the numbers of "
                "jobs and stages. Give one list a job, with one time a stage."
            )
        matrix = [list(row) for row in zip(*matrix, strict=True)]
    width = max(map(len, matrix))
    names = stages if isinstance(stages, list) else [f"S{number + 1}" for number in range(width)]
    if len(jobs or matrix) != len(matrix) or len(due or matrix) != len(matrix):
        raise InputError("The lists of jobs, times and due dates differ in length. Give one a job.")
    rows = [["Job", *names, *["Due date"] * bool(due)]]
    for row, times in enumerate(matrix):
        padded = [*times, *[None] * (width - len(times))]
        rows.append([jobs[row] if jobs else f"J{row + 1}", *padded, *due[row : row + 1]])
    return (
        [row[1:] for row in rows]
        if "columns" in document and any(role_of(str(name)) is Role.JOB for name in names)
        else rows
    )


def _records(records: list[dict[str, Any]], stages: list[Any]) -> Rows:
    flat = [dict(_fields(record, stages)) for record in records]
    header = list(dict.fromkeys(key for record in flat for key in record))
    check_extent(len(flat), len(header))
    return [header, *([record.get(key) for key in header] for record in flat)]


def _fields(value: Any, stages: list[Any]) -> Iterator[tuple[Any, Any]]:
    """A record's plain fields. A list of times or of operations gives a field for each stage."""
    if isinstance(value, dict):
        for key, inner in value.items():
            if not isinstance(inner, list | dict):
                yield key, inner
            elif not (_all(inner, str) and role_of(key) is not Role.TIME):
                yield from _fields(inner, stages)
    elif isinstance(value, list):
        for position, entry in enumerate(value):
            name = stages[position] if position < len(stages) else f"S{position + 1}"
            if isinstance(entry, dict):
                roles = {role_of(key): field for key, field in entry.items()}
                name = roles.get(Role.STAGE, roles.get(Role.STEP, roles.get(Role.JOB, name)))
                entry = roles.get(Role.TIME)
            elif isinstance(entry, list) and len(entry) == 2:
                name, entry = entry
            yield f"M{name}" if type(name) is int else str(name), entry
