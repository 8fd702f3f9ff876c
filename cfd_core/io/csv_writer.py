"""CSV that Excel opens properly, and in which no name runs as a formula."""

import re
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import pandas as pd

# Apostrophes that a name really starts with are guarded too, so that reading undoes it exactly.
_FORMULA = re.compile(r"'*[\t\r]|'*\s*[=+\-@]")


def csv_bytes(frame: "pd.DataFrame") -> bytes:
    """The frame without its index. Without the BOM, Excel would not take it for UTF-8."""
    safe = frame.copy()
    for position, dtype in enumerate(frame.dtypes):
        if dtype.kind == "O":
            cells = [_guarded(cell) for cell in frame.iloc[:, position]]
            safe.isetitem(position, cells)
    safe.columns = [_guarded(label) for label in frame.columns]
    return safe.to_csv(index=False, lineterminator="\r\n").encode("utf-8-sig", "replace")


def unguarded(cell: str) -> str:
    """A cell without the apostrophe that `csv_bytes` put before it."""
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell) else cell


def _guarded(cell: object) -> object:
    return f"'{cell}" if isinstance(cell, str) and _FORMULA.match(cell) else cell
