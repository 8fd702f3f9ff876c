"""Finding the instances of a research file: each is a line with its size, and numbers below.

That covers Taillard's files, OR-Library's and VRF's, and a bare `n m` over a matrix.
"""

import re
from dataclasses import dataclass

import numpy as np

from cfd_core.io.instances.grid import Grid, whole_numbers
from cfd_core.io.instances.headings import corner_role, words_of

_SMALLEST_SEED = 100_000
_SIZE_WORDS = ("jobs|n", "machines|stages|m")
_SIZE_CAPTIONS = ({"jobs", "machines"}, {"n", "m"})


@dataclass(frozen=True, eq=False)
class Listing:
    """`rest` is all from below the size to the next instance."""

    name: str
    jobs: int
    stages: int
    line: int
    rest: Grid


def listings(grid: Grid) -> list[Listing]:
    """Empty unless the first line of numbers alone is a size, with numbers alone below it."""
    counts = grid.filled.sum(axis=1)
    rows = np.flatnonzero(grid.values.sum(axis=1) == counts).tolist()
    if len(rows) < 2:
        return []
    if size := _size_in_words(grid, rows):
        return [Listing("", *size, grid.rows[rows[0] - 1], grid.take(slice(rows[0], None)))]
    if size := _size_on_two_lines(grid, rows):
        return [Listing("", *size, grid.rows[rows[0]], grid.take(slice(rows[1] + 1, None)))]
    if not _is_first_size(grid, rows):
        return []
    starts, position = [], 0
    while position < len(rows) and (size := _size(grid, rows[position])):
        starts.append((rows[position], *size))
        position = _next_size(grid, rows, position, size[0] * size[1])
    stops = [start for start, *_ in starts[1:]] + [len(grid)]
    return [
        Listing(_name(grid, start), n, m, grid.rows[start], grid.take(slice(start + 1, stop)))
        for (start, n, m), stop in zip(starts, stops, strict=True)
    ]


def _size_in_words(grid: Grid, rows: list[int]) -> tuple[int, int] | None:
    """Such as “Jobs: 20” and “Machines: 5”, or “n=20 m=5”, right above the numbers."""
    lines = [" ".join(grid.texts(row)) for row in range(max(rows[0] - 2, 0), rows[0])]
    above = " ".join(lines)[:200].lower()
    for form in (r"\b(?:{}) ?[:=]? ?(\d+)\b", r"\b(\d+) (?:{})\b"):
        jobs, stages = (re.search(form.format(names), above) for names in _SIZE_WORDS)
        if jobs and stages and re.search(r"\d", lines[-1]):
            size = int(jobs[1]), int(stages[1])
            return (
                size
                if grid.values[rows].sum() in (size[0] * size[1], 2 * size[0] * size[1])
                else None
            )
    return None


def _size_on_two_lines(grid: Grid, rows: list[int]) -> tuple[int, int] | None:
    size = whole_numbers([*grid.texts(rows[0]), *grid.texts(rows[1])])
    if len(size) != 2 or len(rows) < 3 or len(grid.texts(rows[2])) < 2:
        return None
    return size[0], size[1]


def _size(grid: Grid, row: int) -> tuple[int, int] | None:
    numbers = whole_numbers(grid.texts(row)[:7])
    if len(numbers) < 2 or min(numbers[:2]) < 1:
        return None
    if len(numbers) == 2 or (len(numbers) < 7 and _is_captioned(grid, row)):
        return numbers[0], numbers[1]
    # Taillard's size lines go on with a seed and bounds.
    below = grid.filled[row + 1 : row + 3].sum(axis=1)
    seeded = len(numbers) < 7 and numbers[2] > _SMALLEST_SEED > 10 * max(numbers[:2])
    return (numbers[0], numbers[1]) if seeded and (below != len(numbers)).any() else None


def _is_captioned(grid: Grid, row: int) -> bool:
    caption = set(words_of(" ".join(grid.texts(row - 1)))) if row else set()
    return any(words <= caption for words in _SIZE_CAPTIONS) and not any(map(str.isdigit, caption))


def _is_first_size(grid: Grid, rows: list[int]) -> bool:
    """A table may start with two numbers too: it has two columns, or empty cells."""
    first, size = rows[0], _size(grid, rows[0])
    if size is None or grid.values[first + 1 : rows[1]].sum(axis=1).max(initial=0) > 1:
        return False
    if len(grid.texts(first)) > 2 or _is_captioned(grid, first) or _name(grid, first):
        return True
    above, below = grid.texts(first - 1) if first else [], grid.texts(rows[1])
    if any(len(grid.texts(row)) != 2 for row in rows[1:3]):
        headed = len(above) == len(below) > 1 and rows[1] == first + 1 and corner_role(above[0])
        return not headed and _is_bare_below(grid, rows[1])
    lines = len(rows) - 1
    paired = size == (lines, 1) and len({grid.texts(row)[0] for row in rows[1:]}) == 1
    return len(above) != 2 and (size in ((lines, 2), (2, lines)) or paired)


def _is_bare_below(grid: Grid, row: int) -> bool:
    """Whether no header stands between the size and the numbers."""
    above = grid.texts(row - 1)
    return len(above) != len(grid.texts(row)) or len(above) < 3 or above[-1].endswith(":")


def _next_size(grid: Grid, rows: list[int], position: int, cells: int) -> int:
    """The next instance starts once this one has its numbers, or where a caption says so."""
    seen = 0
    for index in range(position + 1, len(rows)):
        row = rows[index]
        captioned = seen and row > rows[index - 1] + 1
        if (seen in (cells, 2 * cells) or captioned) and _size(grid, row):
            narrow = len(grid.texts(row)) != len(grid.texts(rows[index - 1]))
            apart = captioned or narrow or seen == 2 * cells or grid.follows_gap(row)
            if apart and index + 1 < len(rows):
                return index
        seen += int(grid.values[row].sum())
    return len(rows)


def _name(grid: Grid, start: int) -> str:
    above = "\n".join(" ".join(grid.texts(row)) for row in range(max(start - 4, 0), start))
    named = re.search(r"^instance:? (\S+)$", above, re.IGNORECASE | re.MULTILINE)
    return named[1] if named else ""
