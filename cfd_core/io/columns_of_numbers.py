"""Pasted values to chart: one column, or a column of labels and then columns of values."""

import numpy as np
import pandas as pd

from cfd_core.errors import InputError
from cfd_core.io.case_logs.export import told_apart
from cfd_core.io.tables import read_tables
from cfd_core.io.tables.numbers import decimal_mark, is_missing, is_value, parse_durations


def read_columns(text: str, decimal: str | None = None) -> pd.DataFrame:
    """Cells are split at tabs or semicolons only, since 24,5 may be one number."""
    separator = ";" if ";" in text and "\t" not in text else "\t"
    [table] = read_tables(text.encode(errors="replace"), encoding="utf-8", separator=separator)
    valued = range(1 if table.width > 1 else 0, table.width)
    top = table.row(0)
    start = int(not any(is_value(top[at]) or is_missing(top[at]) for at in valued))
    names = told_apart(top[at] if start else "Value" for at in valued)
    columns = [table.column(at, start) for at in valued]
    # As in text split at spaces, 74.030 is a measurement, and 74,030 must be settled.
    mark = decimal_mark((cell for column in columns for cell in column), " ", decimal)
    values = {}
    for name, cells in zip(names, columns, strict=True):
        values[name] = parse_durations(cells, mark)
        for row in np.flatnonzero(np.isnan(values[name])):
            if not is_missing(cells[row]):
                raise InputError(
                    f"Line {table.lines[start + row]}: “{cells[row][:40]}” is no number. Put one "
                    "value on each line, with a tab or a semicolon after its label."
                )
    labels = table.column(0, start) if table.width > 1 else range(1, len(columns[0]) + 1)
    return pd.DataFrame(values, index=labels)
