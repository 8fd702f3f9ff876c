"""Lines whose cells stand between spaces, though names and durations may hold spaces too."""

import io
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice, pairwise

from cfd_core.io.tables.numbers import is_value
from cfd_core.io.tables.table import MAX_COLUMNS
from cfd_core.io.tables.units import time_unit

_WORD = re.compile(r'"([^"]*)"(?!\S)|([^ \t\n]+)')
_WIDE_GAP = re.compile(r"[ \t]{2,}|\t")
_NUMBERED_NAME = re.compile(r"^[ \t]*([^\W\d]+) \d+:?[ \t]", re.MULTILINE)
_SAMPLE_LENGTH = 40_000


def split_at_spaces(content: str) -> Iterator[tuple[int, list[str]]]:
    """Each line's number and cells."""
    sample = content[:_SAMPLE_LENGTH]
    stems = {stem for stem, count in Counter(_NUMBERED_NAME.findall(sample)).items() if count > 1}
    aligned = _is_aligned(sample)
    for number, line in enumerate(io.StringIO(content), 1):
        text = line.strip()
        if not text or text.startswith(("# ", "//")):
            yield number, [text]
        elif aligned:
            yield number, _WIDE_GAP.split(text, MAX_COLUMNS)
        elif re.fullmatch(r"[\d. \t]*", text):
            yield number, text.split(None, MAX_COLUMNS)
        else:
            words = islice(_WORD.finditer(text), MAX_COLUMNS + 1)
            yield number, _cells([word[2] or word[1] for word in words], stems)


def _is_aligned(sample: str) -> bool:
    """Whether wide gaps part all the cells, so that single spaces are inside them."""
    rows = [_WIDE_GAP.split(line.strip()) for line in sample.split("\n")[:50]]
    wide = [row for row in rows if len(row) > 1]
    unparted = re.compile(r"(?:^| )[\d.,:]+ [\d.,:]+(?: |$)")
    return (
        len(wide) > sum(map(any, rows)) / 2
        and len({len(row) for row in wide[1:]}) == 1
        and len(wide[0]) >= len(wide[1]) - 1
        and not any(unparted.search(cell) for row in rows for cell in row)
    )


def _cells(words: list[str], stems: set[str]) -> list[str]:
    """Join “Big bracket”, “Job 1”, “90 min” and “Cut (min)”."""
    before_numbers = Counter(word for word, after in pairwise(words) if after.isdigit())
    cells: list[str] = []
    for word in words:
        last = cells[-1] if cells else ""
        numbered = (len(cells) == 1 and last in stems) or before_numbers[last] > 1
        if (
            (numbered and last.isalpha() and word.rstrip(":").isdigit())
            or (time_unit(word) and is_value(last))
            or (last and word.startswith(("(", "[")) and time_unit(word))
        ):
            cells[-1] += f" {word}"
        else:
            cells.append(word)
    first_value = next((index for index, cell in enumerate(cells) if is_value(cell)), 0)
    if first_value:
        return [" ".join(cells[:first_value]).rstrip(":= "), *cells[first_value:]]
    return cells
