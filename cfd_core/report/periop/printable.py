"""A day's lists as one HTML file that prints a page for each room."""

from collections.abc import Iterable
from html import escape

import pandas as pd

from cfd_core.report.periop.words import PLANNING_AID

STYLE = """
body { font: 11pt/1.4 system-ui, sans-serif; margin: 1.5em; color: #000; background: #fff; }
section { margin-bottom: 3em; }
section + section { break-before: page; }
h1 { font-size: 16pt; margin: 0 0 0.4em; }
table { border-collapse: collapse; width: 100%; }
th, td { border-bottom: 1px solid #999; padding: 0.45em 0.6em; text-align: left; }
tr { break-inside: avoid; }
p { font-size: 9pt; }
"""


def printable_lists(calls: pd.DataFrame, about: str) -> bytes:
    """`calls` is from `call_list`, and `about` says how the plan was made."""
    pages = []
    for (date, room), cases in calls.groupby(["Date", "Room"], sort=False):
        cells = cases.drop(columns=["Date", "Room"]).astype("string").fillna("")
        rows = [_row("th", cells.columns), *(_row("td", row) for row in cells.to_numpy())]
        title = f"Room {room}" if str(room).isdigit() else str(room)
        pages.append(
            f"<section><h1>{escape(title)} · {date}</h1><table>{''.join(rows)}</table>"
            f"<p>{escape(about)} {PLANNING_AID} Check each list before use.</p></section>"
        )
    page = (
        '<!doctype html><html lang="en-GB"><meta charset="utf-8"><title>Room lists</title>'
        f"<style>{STYLE}</style>{''.join(pages)}</html>"
    )
    return page.encode(errors="replace")


def _row(tag: str, cells: Iterable[str]) -> str:
    return f"<tr>{''.join(f'<{tag}>{escape(cell)}</{tag}>' for cell in cells)}</tr>"
