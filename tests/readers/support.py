"""The small shop that most reader tests write in one form or another."""

from io import BytesIO
from pathlib import Path

import xlsxwriter

from cfd_core.io.instances.contents import contents
from cfd_core.io.instances.corrections import Corrections
from cfd_core.io.instances.reading import read_entry, read_instance
from cfd_core.io.tables import File

INPUTS = Path(__file__).parents[1] / "data" / "inputs"
JOBS = ("Bracket", "Housing", "Shaft", "Cover")
STAGES = ("Cut", "Weld", "Paint")
TIMES = [[12, 30, 7], [25, 8, 19], [6, 22, 14], [18, 15, 40]]
ROWS = [["Job", *STAGES], *([job, *times] for job, times in zip(JOBS, TIMES, strict=True))]


def table(header="Job,Cut,Weld,Paint", row="{job},{a},{b},{c}"):
    """The shop as text. A row may also use its number n, its sum, and an unrelated number x."""
    lines = [
        row.format(job=job, a=a, b=b, c=c, n=n, sum=a + b + c, x=(3, 1, 3, 2)[n - 1])
        for n, (job, (a, b, c)) in enumerate(zip(JOBS, TIMES, strict=True), 1)
    ]
    return "\n".join([header, *lines] if header else lines) + "\n"


def operations(header="job,machine,time", row="{job},{stage},{time}", order=list):
    lines = [
        row.format(job=job, stage=stage, time=TIMES[j][s], j=j + 1, s=s + 1, first="" if s else job)
        for j, job in enumerate(JOBS)
        for s, stage in enumerate(STAGES)
    ]
    return "\n".join([header] * bool(header) + order(lines)) + "\n"


def as_bytes(content):
    return content.encode() if isinstance(content, str) else content


def read(content, index=0, **corrections):
    return read_instance(as_bytes(content), index, **corrections)


def doubts(content):
    return read_entry(contents(File("", as_bytes(content)), Corrections()), 0).findings.doubts


def workbook(prepare=None, **sheets):
    """Sheets from rows. `prepare(book)` may write more."""
    file = BytesIO()
    options = {"in_memory": True, "strings_to_formulas": False, "strings_to_urls": False}
    with xlsxwriter.Workbook(file, options | {"default_date_format": "[h]:mm"}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            sheet.add_write_handler(str, lambda sheet, *cell: sheet.write_string(*cell))
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
        if prepare:
            prepare(book)
    return file.getvalue()
