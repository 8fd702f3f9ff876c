"""The instances that a file holds, each to be read when it is asked for."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from pathlib import PurePath

from cfd_core.errors import InputError
from cfd_core.io.instances.benchmark_files import are_pairs, listings, read_listing
from cfd_core.io.instances.columns import Columns
from cfd_core.io.instances.corrections import Corrections
from cfd_core.io.instances.findings import Draft, Findings, listed, plural, quoted
from cfd_core.io.instances.grid import Grid
from cfd_core.io.instances.header import split_header
from cfd_core.io.instances.headings import corner_role
from cfd_core.io.instances.json_files import is_json, is_own_form, json_instances, json_table
from cfd_core.io.instances.long import is_long, read_long
from cfd_core.io.instances.orientation import guess_orientation, turned
from cfd_core.io.instances.regions import regions
from cfd_core.io.instances.remarks import without_comments, without_notes
from cfd_core.io.instances.stored import INPUT_SHEET, instance_from_json, stored_sheet
from cfd_core.io.instances.wide import read_wide
from cfd_core.io.tables import File, Table, read_tables
from cfd_core.io.tables.numbers import parse_numbers
from cfd_core.io.tables.remedies import setting
from cfd_core.io.tables.text import decode
from cfd_core.io.tables.workbooks import is_workbook
from cfd_core.model.instance import MAX_JOBS, MAX_STAGES

# Ten times the largest instance, which leaves room for long tables and for several instances.
_MOST_CELLS = 10 * MAX_JOBS * MAX_STAGES


@dataclass(frozen=True)
class Entry:
    """`standing` is 2 with a heading for jobs or stages, 1 without, and 0 for a list of figures."""

    name: str
    read: Callable[[Findings], Draft]
    table: Table | None = None
    standing: int = 2
    place: str = ""


def contents(file: File, corrections: Corrections) -> list[Entry]:
    """The likeliest instance first, and otherwise in the file's order."""
    title = PurePath(file.name).stem or "Your table"
    if not is_workbook(file.data) and is_json(
        text := decode(file.data, corrections.encoding).content
    ):
        found = [entry for part in json_instances(text) for entry in _from_json(part, corrections)]
    else:
        found = _from_tables(file, corrections)
    if not found:
        raise InputError(
            "The file has no times. It needs a row for each job with a number for each stage. "
            f"If it has them, set {setting('separator')} or {setting('encoding')}."
        )
    found.sort(key=lambda entry: -entry.standing)
    entries = [entry for entry in found if entry.standing] or found
    if skipped := [
        entry.place for entry in found[len(entries) :] if entry.table is entries[0].table
    ]:
        entries[0] = replace(entries[0], read=partial(_beside, entries[0].read, skipped))
    return [
        replace(
            entry,
            name=entry.name or (f"{title}, {entry.place or number}" if entries[1:] else title),
        )
        for number, entry in enumerate(entries, 1)
    ]


def _beside(read: Callable[[Findings], Draft], skipped: list[str], findings: Findings) -> Draft:
    findings.notices.append(f"Figures outside the table were not used: {listed(skipped, 3)}.")
    return read(findings)


def _from_json(document: object, corrections: Corrections) -> list[Entry]:
    if is_own_form(document) and corrections == Corrections():
        instance = instance_from_json(document)
        parts = Draft(instance.times, instance.jobs, instance.stages, instance.unit, instance.due)
        return [Entry(instance.name, lambda _: parts)]
    name = document.get("name") if isinstance(document, dict) else ""
    entries = _from_table(json_table(document), corrections)
    return [
        replace(entry, name=name if isinstance(name, str) else "", place="") for entry in entries
    ]


def _from_tables(file: File, corrections: Corrections) -> list[Entry]:
    tables = read_tables(
        file,
        sheet=corrections.sheet,
        encoding=corrections.encoding,
        separator=corrections.separator,
    )
    for table in tables:
        if (table.sheet or "").casefold() == INPUT_SHEET.casefold():
            if entries := _from_table(table, corrections):
                others = (
                    []
                    if "CFD Explorer" in table.rows[0][0]
                    else [t for t in tables if t is not table]
                )
                return entries + [e for other in others for e in _from_table(other, corrections)]
    return [entry for table in tables for entry in _from_table(table, corrections)]


def _from_table(table: Table, corrections: Corrections) -> list[Entry]:
    if corrections == Corrections(sheet=corrections.sheet) and (stored := stored_sheet(table)):
        return [Entry(stored[0], lambda _: stored[1], table)]
    if len(table.rows) * table.width > _MOST_CELLS:
        raise InputError(
            f"The table has {len(table.rows):,} rows and {table.width:,} columns. An instance has "
            f"at most {MAX_JOBS:,} jobs and {MAX_STAGES} stages."
        )
    plain, comments = without_comments(table)
    if not plain.rows:
        return []
    grid = Grid.of(plain)
    if corrections.header is None and (found := listings(grid)):
        return [Entry(one.name, partial(read_listing, one, corrections), table) for one in found]
    parts = regions(grid)
    return [
        Entry(
            "",
            partial(_read_region, region, table, comments, corrections),
            table,
            _standing(region),
            _place(region, several=len(parts) > 1),
        )
        for region in parts
    ]


def _standing(region: Grid) -> int:
    first = int(region.values.any(axis=1).argmax())
    corners = [
        cell for row in range(max(first - 3, 0), first + 1) for cell in region.texts(row)[:1]
    ]
    stages = int(region.values.sum(axis=1).max())
    if stages < 2 or region.values.any(axis=1).sum() < 2:
        return int(first > 0 and stages > 1)
    return 1 + any(map(corner_role, corners))


def _place(region: Grid, *, several: bool) -> str:
    sheet = [f"sheet {quoted(region.table.sheet)}"] if region.table.sheet else []
    return ", ".join(sheet + [f"from {region.place(0, 0)}"] * several)


def _read_region(
    region: Grid, whole: Table, comments: list[int], corrections: Corrections, findings: Findings
) -> Draft:
    block = without_notes(split_header(region, corrections.header, findings), findings)
    body = block.body
    findings.whole, findings.corner = whole, block.headings[0]
    findings.lines = range(block.header_line or body.rows[0], body.rows[-1] + 1)
    if inside := [line for line in comments if line in findings.lines]:
        lines = f"{plural(body.line_noun, len(inside))} {listed(inside)}"
        findings.notices.append(f"Left out as comments: {lines}.")
    if (
        not (block.header or corrections.orientation)
        and len(body) > 1
        and body.width > 3
        and body.values.all()
    ):
        numbers = parse_numbers(list(body.cells.flat)).reshape(body.cells.shape)
        if (numbers[:, 0] == numbers[0, 0]).all() and are_pairs(numbers):
            findings.details.append("stage–time pairs")
            block = replace(block, body=body.take(columns=slice(1, None, 2)))
            corrections = replace(corrections, orientation="rows", job_column=0)
    findings.orientation = corrections.orientation or (
        "long" if is_long(block, findings) else guess_orientation(block, findings)
    )
    if findings.orientation == "columns":
        block = turned(block)
    columns = Columns(block, corrections, findings)
    return read_long(columns) if findings.orientation == "long" else read_wide(columns)
