"""The static Gantt chart: of a schedule, or of any bars on named rows."""

import math
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np
import plotly.graph_objects as go

from cfd_core.model.clock import MINUTES_A_DAY
from cfd_core.model.clock import clock as clock_text
from cfd_core.model.schedule import Schedule
from cfd_core.report.theme import job_colour, new_figure, plain
from cfd_core.report.words import number, with_unit

ROW_HEIGHT = 34
FRAME_HEIGHT = 80
TALLEST = 900
MOST_LABELS = 600
CLOCK_STEPS = (5, 10, 15, 30, 60, 120, 180, 360, 720)
MOST_CLOCK_TICKS = 12
INK = "#111111"
BLOCKED_COLOUR = "rgba(138, 143, 152, 0.35)"


class Bar(NamedTuple):
    """One span on the row with that index. `label` and `hover` may hold users' text."""

    row: int
    start: float
    end: float
    colour: str
    label: str = ""
    hover: str = ""


def gantt_figure(schedule: Schedule, *, height: int | None = None) -> go.Figure:
    """One row for each stage, or for each unit of a stage that uses several."""
    rows, bars = schedule_bars(schedule)
    return bars_figure(rows, bars, with_unit("Time", schedule.instance.unit), height=height)


def schedule_bars(schedule: Schedule) -> tuple[list[str], list[Bar]]:
    """A schedule's row names, and its operations in sequence order, with any blocked time."""
    instance = schedule.instance
    rows: list[str] = []
    first_rows = []
    for stage, last in zip(instance.stages, schedule.unit.max(axis=0), strict=True):
        first_rows.append(len(rows))
        rows += [f"{stage} · {unit + 1}" for unit in range(last + 1)] if last else [stage]

    places = (schedule.unit + first_rows).tolist()
    spans = np.stack([schedule.start, schedule.end, schedule.leave], axis=-1).tolist()
    bars = []
    for job in schedule.sequence:
        name = instance.jobs[job]
        for row, (start, end, leave) in zip(places[job], spans[job], strict=True):
            hover = f"{name} on {rows[row]}\n{number(start)} to {number(end)}"
            bars.append(Bar(row, start, end, job_colour(job), name, hover))
            if leave > end:
                bars.append(Bar(row, end, leave, BLOCKED_COLOUR, "", f"{hover}, then blocked"))
    return rows, bars


def bars_figure(
    rows: Sequence[str],
    bars: Iterable[Bar],
    x_title: str,
    *,
    clock: bool = False,
    height: int | None = None,
) -> go.Figure:
    """Bars on rows, the first row on top. With `clock`, times are minutes after midnight."""
    drawn = list(bars)
    figure = new_figure(
        x_title, height=height or min(FRAME_HEIGHT + ROW_HEIGHT * max(len(rows), 2), TALLEST)
    )
    figure.add_trace(bars_trace(drawn))
    figure.update_layout(barmode="overlay", uniformtext={"minsize": 9, "mode": "hide"})
    figure.update_yaxes(
        tickvals=list(range(len(rows))),
        ticktext=[plain(row) for row in rows],
        range=[len(rows) - 0.5, -0.5],
        showgrid=False,
        fixedrange=True,
    )
    figure.update_xaxes(showgrid=True)
    if clock and drawn:
        first, last = min(bar.start for bar in drawn), max(bar.end for bar in drawn)
        figure.update_xaxes(_clock_axis(first, last))
    return figure


def bars_trace(bars: Sequence[Bar], **style: Any) -> go.Bar:
    """One trace for all the bars. `style` overrides it, for a further layer with its own legend."""
    trace = go.Bar(
        orientation="h",
        y=[bar.row for bar in bars],
        base=[bar.start for bar in bars],
        x=[bar.end - bar.start for bar in bars],
        width=0.72,
        marker={"color": [bar.colour for bar in bars]},
        hovertext=[plain(bar.hover).replace("\n", "<br>") for bar in bars],
        hoverinfo="text",
        showlegend=False,
    )
    if len(bars) <= MOST_LABELS:
        trace.update(
            text=[plain(bar.label) for bar in bars],
            textposition="inside",
            insidetextanchor="middle",
            textangle=0,
            textfont={"color": INK},
            marker={"line": {"color": "rgba(0, 0, 0, 0.45)", "width": 1}},
        )
    return trace.update(**style)


def _clock_axis(first: float, last: float) -> dict[str, Any]:
    least_step = (last - first) / MOST_CLOCK_TICKS
    whole_days = MINUTES_A_DAY * math.ceil(least_step / MINUTES_A_DAY)
    step = next((step for step in CLOCK_STEPS if step >= least_step), whole_days)
    ticks = range(step * math.floor(first / step), step * (math.floor(last / step) + 2), step)
    return {
        "tickvals": list(ticks),
        "ticktext": [clock_text(tick) for tick in ticks],
        "range": [ticks[0], ticks[-1]],
    }
