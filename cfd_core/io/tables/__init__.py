"""Any text file or workbook as a grid of text cells. What the cells mean is for the caller."""

from cfd_core.errors import InputError
from cfd_core.io.tables.delimited import split_text
from cfd_core.io.tables.files import File, Source, load
from cfd_core.io.tables.table import Table
from cfd_core.io.tables.text import decode
from cfd_core.io.tables.workbooks import is_workbook, read_sheets

__all__ = ["File", "Source", "Table", "load", "read_tables"]


def read_tables(
    source: Source,
    *,
    sheet: str | None = None,
    encoding: str | None = None,
    separator: str | None = None,
) -> list[Table]:
    """A text file's one table, or a workbook's sheets that hold anything, hidden ones last."""
    file = load(source)
    if is_workbook(file.data):
        tables = read_sheets(file.data, sheet)
    elif sheet is not None:
        raise InputError(f"The file is no workbook, so it has no sheet “{sheet}”.")
    else:
        tables = [split_text(decode(file.data, encoding), separator)]
    if filled := [table for table in tables if table.rows]:
        return filled
    empty = "The file" if sheet is None else f"Sheet “{sheet}”"
    raise InputError(f"{empty} is empty. Check that the table was saved in it.")
