"""Cutting a sheet into its tables, which may stand side by side or one below another."""

from itertools import pairwise

import numpy as np

from cfd_core.io.instances.grid import Grid, is_running
from cfd_core.io.instances.header import is_number_heading, is_text_heading
from cfd_core.io.instances.headings import corner_role, looks_like_stage


def regions(grid: Grid) -> list[Grid]:
    """Each region has numbers, and may still have titles above them and notes below."""
    return [
        region
        for strip in _side_by_side(grid)
        for section in _stacked(strip)
        for region in _side_by_side(section)
    ]


def _side_by_side(grid: Grid) -> list[Grid]:
    """Cut at blank columns, unless they only space out the columns of one table."""
    counts = grid.filled.sum(axis=1)
    # A title or a note may stand in a column that is otherwise blank.
    tabular = counts >= min(3, counts.max(initial=0))
    used = np.flatnonzero(grid.filled[tabular].any(axis=0) | grid.values.any(axis=0))
    groups: list[list[int]] = []
    for run in np.split(used, np.flatnonzero(np.diff(used) > 1) + 1):
        if groups and _continues(grid.take(columns=groups[-1]), grid.take(columns=run)):
            groups[-1] += run.tolist()
        else:
            groups.append(run.tolist())
    strips = [grid.take(columns=group) for group in groups]
    return [strip.take(strip.filled_rows) for strip in strips if strip.values.any()]


def _continues(left: Grid, right: Grid) -> bool:
    numeric, beside = right.numeric_rows, left.filled_rows
    if not numeric.any():
        shared = right.filled_rows & left.numeric_rows
        return bool(shared.sum() == left.numeric_rows.sum())
    if not left.values.any():
        return bool(beside[numeric].mean() > 0.5)
    own = left.numeric_rows
    first = int(numeric.argmax())
    named = first > 0 and looks_like_stage(right.cells[first - 1, 0])
    # An empty cell may shorten a stage's column, but a side table is shorter as a rule.
    as_long = bool(numeric[np.flatnonzero(own)[-1]]) or named or left.values.any(axis=0).sum() < 2
    return bool(
        as_long
        and not right.take(numeric).is_text(0)
        and not (first and corner_role(right.cells[first - 1, 0]))
        and beside[numeric].all()
        and (numeric & own).sum() > own.sum() / 2
    )


def _stacked(grid: Grid) -> list[Grid]:
    """Cut where a new header follows rows of numbers."""
    filled, numeric = grid.filled.sum(axis=1).tolist(), grid.numeric_rows.tolist()
    starts, widest, headed, last_data = [0], 0, False, -1
    for row in range(len(grid)):
        apart = row > last_data + 1 or grid.follows_gap(row)
        if numeric[row]:
            may_head = not headed or (apart and is_running(grid.texts(row)[1:]))
            heading = may_head and (apart or filled[row] > widest) and is_number_heading(grid, row)
        else:
            heading = filled[row] > 1 and is_text_heading(grid, row)
        if heading and widest:
            wider = filled[row] > widest and (widest <= 2 or corner_role(grid.texts(row)[0]))
            if apart or wider:
                gaps = (above for above in range(last_data + 1, row) if grid.follows_gap(above))
                starts.append(next(gaps, row))
                widest = 0
        if heading:
            headed = headed or not numeric[row]
        elif numeric[row]:
            widest, last_data = max(widest, filled[row]), row
    if not widest and len(starts) > 1:
        starts.pop()
    return [grid.take(slice(start, stop)) for start, stop in pairwise([*starts, len(grid)])]
