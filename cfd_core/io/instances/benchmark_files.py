"""The research formats: a line with the numbers of jobs and stages, and the times below it.

That covers Taillard's files, OR-Library's and VRF's, with a matrix or with stage–time pairs.
"""

import re
from dataclasses import dataclass

import numpy as np

from cfd_core.errors import InputError
from cfd_core.io.instances.corrections import Corrections
from cfd_core.io.instances.findings import Draft, Findings
from cfd_core.io.instances.grid import Grid, is_running, whole_numbers
from cfd_core.io.instances.headings import corner_role, words_of
from cfd_core.io.instances.long import job_shop_error
from cfd_core.io.instances.times import check_time
from cfd_core.io.tables.numbers import decimal_mark, parse_numbers
from cfd_core.io.tables.remedies import setting
from cfd_core.io.tables.units import time_unit
from cfd_core.kernels.arrays import Floats
from cfd_core.model.instance import Instance, check_size
from cfd_core.model.taillard import best_known

_SMALLEST_SEED = 100_000


@dataclass(frozen=True)
class Listing:
    """One instance of a file. `rest` is all from below its size to the next instance."""

    name: str
    jobs: int
    stages: int
    line: int
    rest: Grid


def listings(grid: Grid) -> list[Listing]:
    """Empty unless the first line of numbers alone is a size, with numbers alone below it."""
    counts = grid.filled.sum(axis=1)
    bare = grid.values.sum(axis=1) == counts
    rows = np.flatnonzero(bare).tolist()
    if len(rows) < 2 or not _is_first_size(grid, rows, counts.tolist()):
        return []
    starts, position = [], 0
    while position < len(rows) - 1 and (size := _size(grid, rows[position])):
        starts.append((rows[position], *size))
        position = _next_size(grid, rows, position, size[0] * size[1])
    stops = [start for start, *_ in starts[1:]] + [len(grid)]
    return [
        Listing(
            _name(grid, start), jobs, stages, grid.rows[start], grid.take(slice(start + 1, stop))
        )
        for (start, jobs, stages), stop in zip(starts, stops, strict=True)
    ]


def _size(grid: Grid, row: int) -> tuple[int, int] | None:
    numbers = whole_numbers(grid.texts(row))
    if len(numbers) > 2 and not (len(numbers) < 7 and _is_captioned(grid, row, numbers)):
        return None
    return (numbers[0], numbers[1]) if len(numbers) > 1 and min(numbers[:2]) > 0 else None


def _is_captioned(grid: Grid, row: int, numbers: list[int]) -> bool:
    """Taillard's size lines go on with a seed and bounds."""
    caption = set(words_of(" ".join(grid.texts(row - 1)))) if row else set()
    below = grid.filled[row + 1 : row + 3].sum(axis=1)
    seeded = numbers[2] > _SMALLEST_SEED > 100 * numbers[1] and (below != len(numbers)).any()
    return bool(seeded) or {"jobs", "machines"} <= caption


def _is_first_size(grid: Grid, rows: list[int], counts: list[int]) -> bool:
    """A table of two columns starts with two numbers too."""
    first, size = rows[0], _size(grid, rows[0])
    if size is None or grid.values[first + 1 : rows[1]].sum(axis=1).max(initial=0) > 1:
        return False
    if any(counts[row] != counts[first] for row in rows[1:3]) or counts[first] > 2:
        return not (
            first
            and counts[first - 1] > 2
            and corner_role(grid.texts(first - 1)[0])
            and counts[first] == 2
            and grid.table.separator != " "
        )
    headed = first > 0 and counts[first - 1] == 2 and grid.texts(first - 1) != ["n", "m"]
    return not headed and size in ((len(rows) - 1, 2), (2, len(rows) - 1), (len(rows) - 1, 1))


def _next_size(grid: Grid, rows: list[int], position: int, cells: int) -> int:
    """The next instance starts once this one has its numbers, or where a caption says so."""
    seen = 0
    for index in range(position + 1, len(rows)):
        row = rows[index]
        captioned = seen and row > rows[index - 1] + 1
        if (seen in (cells, 2 * cells) or captioned) and (size := _size(grid, row)):
            narrow = len(grid.texts(row)) != len(grid.texts(rows[index - 1]))
            room = size[0] * size[1] <= grid.values[row + 1 :].sum()
            if captioned or (room and (narrow or seen == 2 * cells or grid.follows_gap(row))):
                return index
        seen += int(grid.values[row].sum())
    return len(rows)


def _name(grid: Grid, start: int) -> str:
    above = "\n".join(" ".join(grid.texts(row)) for row in range(max(start - 4, 0), start))
    named = re.search(r"^instance:? (\S+)$", above, re.IGNORECASE | re.MULTILINE)
    return named[1] if named else ""


def read_listing(listing: Listing, corrections: Corrections, findings: Findings) -> Draft:
    jobs, stages = listing.jobs, listing.stages
    check_size(
        *((stages, jobs) if corrections.orientation == "rows" and stages > jobs else (jobs, stages))
    )
    block, captioned = _numbers(listing, findings)
    cells = list(block.cells[block.filled])
    decimal = decimal_mark(cells, block.table.separator, corrections.decimal)
    numbers = parse_numbers(cells, decimal)
    places = _arrange(listing, block, numbers, captioned, corrections.orientation, findings)
    spots = np.argwhere(block.filled)
    for job, stage in np.argwhere(~(numbers[places] >= 0))[:1]:
        place = places[job, stage]
        check_time(numbers[place], block, *spots[place], f"J{job + 1}", f"S{stage + 1}")
    findings.details.append(f"size from {block.line_noun} {listing.line}")
    unit = corrections.unit and (time_unit(corrections.unit) or corrections.unit)
    return Draft(numbers[places], unit=unit)


def _numbers(listing: Listing, findings: Findings) -> tuple[Grid, bool]:
    """The first run of rows with numbers, and whether Taillard's caption stands over it."""
    rest = listing.rest
    numeric = rest.values.sum(axis=1) >= rest.filled.sum(axis=1) / 2
    start = int(numeric.argmax())
    stop = start + int(np.append(numeric[start:], False).argmin())
    if stop + 1 < len(rest) and numeric[stop + 1] and rest.values[stop + 1 :].sum() > 2:
        caption = " ".join(rest.texts(stop))
        if caption.lower().startswith("machines"):
            raise InputError(
                f"Line {rest.rows[stop]} starts a list of each job's route, so this is a job shop "
                "or an open shop. In a flow shop all jobs take the same route."
            )
        findings.doubts.append(
            f"The numbers below {rest.line_noun} {rest.rows[stop]} were not used."
        )
    captioned = start > 0 and "processing" in words_of(" ".join(rest.texts(start - 1)))
    return rest.take(slice(start, stop)), captioned


def _arrange(
    listing: Listing,
    block: Grid,
    numbers: Floats,
    captioned: bool,
    asked: str | None,
    findings: Findings,
) -> np.ndarray:
    """For each job and stage, which of the numbers is its time."""
    jobs, stages, places = listing.jobs, listing.stages, np.arange(len(numbers))
    widths = set(block.filled.sum(axis=1).tolist())
    shape = (len(block), widths.pop()) if len(widths) == 1 else None
    if len(numbers) == 2 * jobs * stages and are_pairs(numbers.reshape(jobs, -1)):
        findings.details.append("stage–time pairs")
        return places.reshape(jobs, -1)[:, 1::2]
    if shape == (jobs, stages + 1) and is_running([block.texts(row)[0] for row in range(jobs)]):
        findings.details.append("the first column is the job id")
        return places.reshape(shape)[:, 1:]
    if len(numbers) != jobs * stages:
        raise _mismatch(listing, block)
    if shape in ((jobs, stages), (stages, jobs)):
        matrix = places.reshape(shape)
        by_stage = shape != (jobs, stages)
        if jobs == stages > 1 and not asked:
            by_stage = captioned or _is_taillard(numbers[matrix.T])
            if not by_stage:
                _doubt_direction("There are as many jobs as stages", findings)
        if (asked == "columns") if asked else by_stage:
            findings.orientation = "columns"
            return matrix.T
        return matrix
    if shape is None and len(block) in (jobs, stages) and len(block) > 2 and not captioned:
        raise _mismatch(listing, block)
    if asked == "columns" or (captioned and not asked):
        findings.orientation = "columns"
        return places.reshape(stages, jobs).T
    if not asked:
        _doubt_direction("The lines are neither jobs nor stages", findings)
    return places.reshape(jobs, stages)


def are_pairs(rows: Floats) -> bool:
    """Whether every other column numbers the stages. A job shop's routes are refused."""
    routes, count = rows[:, ::2], rows.shape[1] // 2
    ranks = np.sort(routes, axis=1) - routes[0].min()
    if rows.shape[1] % 2 or routes[0].min() not in (0, 1) or (ranks != np.arange(count)).any():
        return False
    for job in np.flatnonzero((routes != routes[0]).any(axis=1))[:1]:
        raise job_shop_error("1", str(job + 1))
    return True


def _is_taillard(times: Floats) -> bool:
    return bool((times >= 0).all() and times.max() < 100 and best_known(Instance(times)))


def _doubt_direction(cause: str, findings: Findings) -> None:
    findings.doubts.append(
        f"{cause}, so the times may be listed by job or by stage. They were read job by job; "
        f"if that is wrong, set {setting('orientation')}."
    )


def _mismatch(listing: Listing, block: Grid) -> InputError:
    widths = block.filled.sum(axis=1)
    usual = int(np.bincount(widths, minlength=1).argmax())
    found = f"{len(block):,} lines of {usual:,} numbers follow"
    for row in np.flatnonzero(widths != usual)[:1]:
        found = f"line {block.rows[row]} has {widths[row]:,} numbers where others have {usual:,}"
    return InputError(
        f"Line {listing.line} gives the size as {listing.jobs:,} jobs and {listing.stages:,} stages, "
        f"but {found}. Correct the size, or the times."
    )
