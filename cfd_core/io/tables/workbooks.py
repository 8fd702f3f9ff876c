"""Excel and OpenDocument workbooks as tables of text."""

import io
import re
import zipfile
from dataclasses import replace
from datetime import date, datetime, time, timedelta
from typing import Any

from cfd_core.errors import InputError
from cfd_core.io.tables.delimited import split_text
from cfd_core.io.tables.files import check_bytes
from cfd_core.io.tables.table import MAX_CELLS, Table, Typed, check_extent, filled_rows
from cfd_core.io.tables.text import Text

_ZIP, _OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_DECLARED_CORNER = re.compile(rb'dimension ref="\w+:([A-Z]+)(\d+)"')
_FILLED_CELL = re.compile(rb'c r="([A-Z]+)(\d+)"[^>]*+(?<!/)>')
_EXCEL_DAY_ZERO = datetime(1899, 12, 31)


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _OLD_EXCEL))


def read_sheets(data: bytes, sheet: str | None) -> list[Table]:
    from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

    try:
        if data.startswith(_ZIP):
            _check_archive(data)
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        sheets = [entry for entry in book.sheets_metadata if entry.typ == SheetTypeEnum.WorkSheet]
        sheets.sort(key=lambda entry: entry.visible != SheetVisibleEnum.Visible)
        names = _chosen([entry.name for entry in sheets], sheet)
        return [_as_table(book.get_sheet_by_name(name)) for name in names]
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except PasswordError:
        raise InputError("The workbook has a password. Save a copy without one.") from None
    except BaseException as error:  # A panic in the Rust reader is no Exception.
        raise InputError(
            "The file is damaged, or is an archive or a document and no workbook. "
            "Save the table again as xlsx or CSV."
        ) from error


def _chosen(names: list[str], sheet: str | None) -> list[str]:
    if sheet is None:
        return names
    if matches := [name for name in names if name.casefold() == str(sheet).casefold()]:
        return matches
    listed = ", ".join(f"“{name}”" for name in names)
    raise InputError(f"There is no sheet “{sheet}”. Choose from {listed}.")


def _check_archive(data: bytes) -> None:
    """The reader allocates a sheet's whole rectangle, so one far cell could take all memory."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        check_bytes(sum(entry.file_size for entry in archive.infolist()), "Unpacked, the file")
        for name in archive.namelist():
            if re.search(r"worksheets/[^/]+\.xml$", name):
                xml = archive.read(name)
                rows, columns = _extent(_DECLARED_CORNER.findall(xml[:4096]))
                if not 0 < rows * columns <= MAX_CELLS:
                    check_extent(*_extent(_FILLED_CELL.findall(xml)))


def _extent(cells: list[tuple[bytes, bytes]]) -> tuple[int, int]:
    last = max((letters for letters, _ in cells), key=lambda name: (len(name), name), default=b"")
    columns = sum((letter - 64) * 26**place for place, letter in enumerate(reversed(last)))
    return max((int(row) for _, row in cells), default=0), columns


def _as_table(sheet: Any) -> Table:
    values = sheet.to_python(skip_empty_area=False)
    rows, lines = filled_rows(
        (line, [cell if type(cell) is str else cell_text(cell) for cell in row])
        for line, row in enumerate(values, 1)
    )
    if sheet.width == 1 and sum(bool(re.search("[,;\t]", row[-1])) for row in rows) > len(rows) / 2:
        # CSV text that was opened or pasted as one column.
        text = "\n".join(cell_text(row[-1]).replace("\n", " ") for row in values)
        return replace(split_text(Text(text)), sheet=sheet.name)
    return Table(rows, lines, sheet.name)


def cell_text(cell: object) -> str:
    """A typed cell in a spelling that has one meaning."""
    match cell:
        case None:
            return ""
        case bool():
            return str(cell).upper()
        case int() | float():
            return Typed(repr(cell).removesuffix(".0"))
        case datetime() if cell < datetime(1900, 3, 1):
            # Excel keeps 25:30 as a time on its first day.
            return cell_text(cell - _EXCEL_DAY_ZERO)
        case datetime():
            return (cell + timedelta(seconds=0.5)).isoformat(" ", "seconds")
        case date() if cell < date(1900, 3, 1):
            return cell_text(cell - _EXCEL_DAY_ZERO.date())
        case time():
            return cell_text(datetime.combine(_EXCEL_DAY_ZERO, cell) - _EXCEL_DAY_ZERO)
        case timedelta():
            minutes, seconds = divmod(round(abs(cell.total_seconds()), 2), 60)
            sign = "-" if cell < timedelta() else ""
            clock = f"{sign}{minutes // 60:02.0f}:{minutes % 60:02.0f}:{seconds:05.2f}"
            return clock.removesuffix(".00")
    return str(cell)
