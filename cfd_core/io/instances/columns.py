"""Which columns hold the job names, the due dates and the stages."""

import re
from statistics import median

from cfd_core.errors import InputError
from cfd_core.io.instances.corrections import Column, Corrections
from cfd_core.io.instances.findings import Findings, listed, quoted
from cfd_core.io.instances.grid import ABSENT, Grid, is_running, whole_numbers
from cfd_core.io.instances.header import Block
from cfd_core.io.instances.headings import (
    Role,
    corner_role,
    in_series,
    looks_like_stage,
    mentions,
    role_of,
    words_of,
)
from cfd_core.io.tables.numbers import is_missing, parse_numbers
from cfd_core.io.tables.remedies import setting
from cfd_core.io.tables.units import split_unit

_STAGE_OR_DUE = {"delivery", "entrega", "livraison", "consegna", "lieferung", "target"}
_STAGE_OR_NOT = {"release", "order", "case", "part", "batch", "load", "start", "ready", "size"}


class Columns:
    """A block's columns by position. Each choice is noted in the findings as it is made."""

    def __init__(self, block: Block, corrections: Corrections, findings: Findings) -> None:
        self.block, self.body, self.headings = block, block.body, block.headings
        self.corrections, self.findings = corrections, findings
        self.roles = [role_of(heading) for heading in self.headings]
        self.roles[0] = corner_role(self.headings[0]) or self.roles[0]
        findings.headings = dict(zip(self.body.columns.tolist(), self.headings, strict=True))
        self._asked = [self.find(name) for name in corrections.stage_columns or ()]

    def find(self, wanted: Column) -> int:
        names = [heading.casefold() for heading in self.headings]
        plain = [split_unit(name)[0] for name in names]
        numbers = [str(number) for number in self.body.columns]
        for options in (names, plain, numbers) if isinstance(wanted, str) else (numbers,):
            if (key := str(wanted).strip().casefold()) in options:
                return options.index(key)
        known = listed(map(self.findings.label, self.findings.headings), 20)
        raise InputError(
            f"There is no {self.findings.column_noun} “{wanted}”. Choose from {known}."
        )

    def label(self, column: int) -> str:
        return f"{self.findings.column_noun} {self.findings.label(self.number(column))}"

    def number(self, column: int) -> int:
        return int(self.body.columns[column])

    def free(self, *roles: Role | None) -> list[int]:
        """The columns that have no use yet, and one of the roles if any are given."""
        return [
            column
            for column, role in enumerate(self.roles)
            if self.number(column) not in self.findings.roles
            and column not in self._asked
            and (not roles or role in roles)
        ]

    def choose(self, use: str, wanted: Column | None, guesses: list[int]) -> int | None:
        """The user's column for a use, or else the first guess."""
        if wanted is None and not guesses:
            return None
        if wanted in (0, "0") and wanted not in self.headings:
            return None
        column = guesses[0] if wanted is None else self.find(wanted)
        self.findings.roles[self.number(column)] = use
        return column

    def due(self) -> int | None:
        filled = [column for column in self.free(Role.DUE) if self.body.filled[:, column].any()]
        filled.sort(key=self.body.is_text)
        return self.choose("due", self.corrections.due_column, filled)

    def job(self) -> int | None:
        wanted = self.corrections.job_column
        guesses = self._named_jobs() if wanted is None else []
        first_is_id = self.free(None)[:1] == [0] and self._first_is_id(
            wanted is not None or bool(guesses)
        )
        if first_is_id:
            self.roles[0] = Role.ID
            if wanted is None and not guesses:
                self.findings.details.append(f"the first {self.findings.column_noun} is the job id")
        return self.choose("job", wanted, guesses or [0] * first_is_id)

    def _named_jobs(self) -> list[int]:
        def rank(column: int) -> tuple[bool, ...]:
            names = self.body.column(column)
            repeats = len(set(names)) < len(names)
            return self.roles[column] is not Role.JOB, repeats, is_running(names)

        named = [c for c in self.free(Role.JOB, Role.ID) if self.body.filled[:, c].any()]
        texts = [
            column
            for column in self.free(None, Role.OTHER, Role.STAGE, Role.STEP, Role.TIME)
            if (self.body.is_text(column) or self._starts_with_names(column))
            and not looks_like_stage(self.headings[column])
        ]
        leading = [column for column in texts if column == 0 or self.roles[column] is None]
        return sorted(named, key=rank) or sorted(leading or texts, key=rank)

    def _starts_with_names(self, column: int) -> bool:
        """Names such as 007, NA and A12 are half numbers, which only a first column can be."""
        cells = self.body.column(0)
        words = [
            cell for cell, value in zip(cells, self.body.values[:, 0], strict=True) if not value
        ]
        return column == 0 and (
            sum(not is_missing(word) for word in words) >= max(2, len(cells) / 3)
            or any(re.fullmatch(r"0\d+", cell) for cell in cells if self._others_are_unpadded())
        )

    def _others_are_unpadded(self) -> bool:
        return not any(re.fullmatch(r"0\d+", cell) for cell in self.body.cells[:20, 1:5].flat)

    def _first_is_id(self, has_names: bool) -> bool:
        """Whether a first column of numbers, which no known heading explains, numbers the jobs."""
        body, heading = self.body, self.headings[0]
        if body.width == 1 or looks_like_stage(heading) or in_series(heading, self.headings[1:]):
            return False
        if not heading and any(self.headings):
            return True
        full = body.values.sum(axis=1) > 1
        cells = list(body.cells[full & body.values[:, 0], 0])
        numbers = whole_numbers(cells)
        if len(set(numbers)) < max(len(cells), 2):
            return False
        if len(cells) > 2 and is_running(cells):
            return True
        if has_names:
            return body.is_text(1)
        likely = len(cells) > 3 and (
            is_running(cells, starts=None) or is_running(sorted(cells, key=float))
        )
        likely = likely or _are_codes(numbers, body)
        if likely or (numbers == sorted(numbers) and (len(cells) > 4 or is_running(cells))):
            self.findings.doubts.append(
                f"The first {self.findings.column_noun} ({listed(cells, 3)}) was read as "
                f"{'job ids' if likely else 'times'}. If that is wrong, set {setting('job_column')}."
            )
        return likely

    def stages(self) -> list[int]:
        if self._asked:
            return self._asked
        has_start = Role.START in self.roles
        possible = self.free(None, Role.TIME, Role.EXTREME, *([] if has_start else [Role.END]))
        numeric = [c for c in possible if self.body.values[:, c].any() and not self.body.is_text(c)]
        if not numeric:
            raise InputError(
                "No column holds times. Give each stage a column of numbers, or set "
                f"{setting('stage_columns')} or {setting('separator')}."
            )
        for column in self.free():
            self._warn_if_unclear(column, column in numeric, numeric)
        return [column for column in possible if self._is_stage(column, numeric)]

    def _is_stage(self, column: int, numeric: list[int]) -> bool:
        heading, others = self.headings[column], [self.headings[c] for c in numeric if c != column]
        if column not in numeric:
            # Such a column is kept for its cells to be reported, if it was meant as a stage.
            blank = all(map(is_missing, self.body.column(column)))
            between = numeric[0] < column < numeric[-1]
            named = looks_like_stage(heading) or in_series(heading, others)
            return (named and (blank or between or self._has_digits(column))) or (blank and between)
        if heading is ABSENT and self.block.header:
            row = int(self.body.values[:, column].argmax())
            raise InputError(
                f"There is a number, {quoted(self.body.cells[row, column])}, beyond the last heading "
                f"({self.body.place(row, column)}). Name its column, put cells that hold the "
                f"separator in quotes, or set {setting('stage_columns')}."
            )
        if not heading and any(others) and self.body.values[:, column].mean() <= 0.5:
            return self._doubt(column, False, "has no heading and few numbers")
        timed = sum(bool(split_unit(other)[1]) for other in others)
        if timed == len(others) > 1 and not (split_unit(heading)[1] or looks_like_stage(heading)):
            return self._doubt(column, False, "has no unit of time, unlike the others")
        return True

    def _has_digits(self, column: int) -> bool:
        return all(cell[:1].isdigit() for cell in self.body.column(column) if cell)

    def _warn_if_unclear(self, column: int, used: bool, numeric: list[int]) -> None:
        heading, others = self.headings[column], [self.headings[c] for c in numeric if c != column]
        words, cells = set(words_of(heading)), self.body.column(column)
        if not used:
            if self.body.values[:, column].any() and not is_running(cells):
                if (words and words <= _STAGE_OR_NOT) or self.roles[column] is None:
                    self._doubt(column, False, "holds numbers, but may be no stage")
        elif words & _STAGE_OR_DUE or mentions(heading, Role.TOTAL):
            self._doubt(column, True, "may be no stage")
        elif len(others) > 1 and not (looks_like_stage(heading) or in_series(heading, others)):
            if all(
                in_series(other, others[:i] + others[i + 1 :]) for i, other in enumerate(others)
            ):
                self._doubt(column, True, "is not named like the other stages")

    def _doubt(self, column: int, used: bool, reason: str) -> bool:
        label = self.label(column)
        self.findings.doubts.append(
            f"{label[0].upper()}{label[1:]} {reason}. It was {'read as a stage' if used else 'left out'}; "
            f"to change that, set {setting('stage_columns')}."
        )
        return used


def _are_codes(numbers: list[int], body: Grid) -> bool:
    """Order numbers have one length, and are far above the times."""
    others = parse_numbers(list(body.cells[:, 1:][body.values[:, 1:]][:1000])).tolist()
    usual = median([value for value in others if value >= 0] or [0])
    return len({len(str(number)) for number in numbers}) == 1 and min(numbers) > max(
        999, 20 * usual
    )
