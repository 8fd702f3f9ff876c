"""The static Gantt chart: of a schedule, or of any bars on named rows."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import plotly.graph_objects as go

from cfd_core.model.schedule import Schedule
from cfd_core.report.theme import job_colour, new_figure, plain
from cfd_core.report.words import number

ROW_HEIGHT = 34
FRAME_HEIGHT = 80
TALLEST = 900
INK = "#111111"


class Bar(NamedTuple):
    """One span on the row with that index. `label` and `hover` may hold users' text."""

    row: int
    start: float
    end: float
    colour: str
    label: str = ""
    hover: str = ""


def schedule_bars(schedule: Schedule) -> tuple[list[str], list[Bar]]:
    """A row for each stage of the line, and the operations in sequence order."""
    instance, bars = schedule.instance, []
    for job in schedule.sequence:
        name = instance.jobs[job]
        for row, stage in enumerate(instance.stages):
            start, end = schedule.start[job, row].item(), schedule.end[job, row].item()
            hover = f"{name} on {stage}\n{number(start)} to {number(end)}"
            bars.append(Bar(row, start, end, job_colour(job), name, hover))
    return list(instance.stages), bars


def bars_figure(
    rows: Sequence[str], bars: Sequence[Bar], x_title: str, *, height: int | None = None
) -> go.Figure:
    """Bars on rows, the first row on top."""
    figure = new_figure(
        x_title, height=height or min(FRAME_HEIGHT + ROW_HEIGHT * max(len(rows), 2), TALLEST)
    )
    figure.add_trace(bars_trace(bars))
    figure.update_layout(barmode="overlay", uniformtext={"minsize": 9, "mode": "hide"})
    figure.update_yaxes(
        tickvals=list(range(len(rows))),
        ticktext=[plain(row) for row in rows],
        range=[len(rows) - 0.5, -0.5],
        showgrid=False,
        fixedrange=True,
    )
    figure.update_xaxes(showgrid=True)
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
        text=[plain(bar.label) for bar in bars],
        textposition="inside",
        insidetextanchor="middle",
        textangle=0,
        textfont={"color": INK},
        marker_line={"color": "rgba(0, 0, 0, 0.45)", "width": 1},
    )
    return trace.update(**style)
