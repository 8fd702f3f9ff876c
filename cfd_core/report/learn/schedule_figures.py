"""Gantt charts that point something out: the objectives, idle time, waiting or one job."""

import math

import plotly.graph_objects as go

from cfd_core.model.schedule import Schedule
from cfd_core.report import theme
from cfd_core.report.learn.gantt import Bar, bars_figure, bars_trace, schedule_bars
from cfd_core.report.learn.phrases import minutes
from cfd_core.report.words import number, with_unit
from cfd_core.studies.learn.gaps import Gap, idle_gaps, waiting_gaps

MARGIN = 1.04
CROWDED = 0.07


def finish_figure(schedule: Schedule, until: float, height: int) -> go.Figure:
    """The Gantt chart with each job's completion time written under the last stage."""
    rows, bars = schedule_bars(schedule)
    figure = _figure(schedule, rows, bars, until, height)
    finishes = schedule.end[list(schedule.sequence), -1].tolist()
    figure.add_scatter(
        x=finishes,
        y=[len(rows) - 0.56] * len(finishes),
        mode="markers+text",
        text=_staggered(finishes, CROWDED * until),
        textposition="bottom center",
        marker={"symbol": "triangle-up", "size": 13, "color": _job_colours(schedule)},
        hovertext=[f"{name} is complete" for name in schedule.job_names],
        hoverinfo="text",
        cliponaxis=False,
        showlegend=False,
    )
    return figure.update_yaxes(range=[len(rows) - 0.5 + 0.27 * len(rows), -0.5])


def one_job_figure(schedule: Schedule, job: int, until: float, height: int) -> go.Figure:
    """The Gantt chart with one job outlined."""
    rows, bars = schedule_bars(schedule)
    own = [bar.label == schedule.instance.jobs[job] for bar in bars]
    return _figure(schedule, rows, bars, until, height).update_traces(
        marker_opacity=[1 if stressed else 0.7 for stressed in own],
        marker_line={"width": [4 * stressed for stressed in own], "color": theme.SIGNAL_COLOUR},
    )


def idle_figure(schedule: Schedule, until: float, height: int) -> go.Figure:
    """A row for each stage. Only the last stage's idle time counts, so it is the strongest."""
    rows, bars = schedule_bars(schedule)
    jobs, last = schedule.instance.jobs, len(rows) - 1
    marks = [
        _gap_bar(gap, gap.stage, f"Idle until {jobs[gap.job]} arrives", strong=gap.stage == last)
        for gap in idle_gaps(schedule)
    ]
    return _figure(schedule, rows, bars, until, height).add_trace(_hatched(marks))


def waiting_figure(schedule: Schedule, until: float, height: int) -> go.Figure:
    """A row for each job, with the stages' numbers on its bars."""
    stages, row_of = schedule.instance.stages, schedule.sequence.index
    bars = [
        bar._replace(row=index // len(stages), label=str(bar.row + 1))
        for index, bar in enumerate(schedule_bars(schedule)[1])
    ]
    marks = [
        _gap_bar(gap, row_of(gap.job), f"Waiting for {stages[gap.stage]}", strong=True)
        for gap in waiting_gaps(schedule)
    ]
    rows = [f"Job {name}" for name in schedule.job_names]
    return _figure(schedule, rows, bars, until, height).add_trace(_hatched(marks))


def _figure(
    schedule: Schedule, rows: list[str], bars: list[Bar], until: float, height: int
) -> go.Figure:
    """The time axis is fixed, so that orders can be compared by eye."""
    figure = bars_figure(rows, bars, with_unit("Time", schedule.instance.unit), height=height)
    figure.update_layout(margin_t=4, uniformtext_mode=False)
    return figure.update_xaxes(range=[0, (until or 1) * MARGIN])


def _staggered(times: list[float], least_gap: float) -> list[str]:
    """Labels on two lines, or left out, so that none runs into its neighbour."""
    labels, last_on_line = [], [math.inf, math.inf]
    for time in reversed(times):
        line = next((line for line in (0, 1) if last_on_line[line] - time >= least_gap), None)
        labels.append("" if line is None else f"{' <br>' * line}<b>{number(time)}</b>")
        if line is not None:
            last_on_line[line] = time
    return labels[::-1]


def _job_colours(schedule: Schedule) -> list[str]:
    return [theme.job_colour(job) for job in schedule.sequence]


def _gap_bar(gap: Gap, row: int, reason: str, *, strong: bool) -> Bar:
    colour = theme.SIGNAL_COLOUR if strong else theme.GREY
    return Bar(row, gap.start, gap.end, colour, hover=f"{reason}: {minutes(gap.end - gap.start)}")


def _hatched(bars: list[Bar]) -> go.Bar:
    pattern = {"shape": "/", "size": 7, "solidity": 0.4, "bgcolor": "rgba(0, 0, 0, 0)"}
    return bars_trace(bars, width=0.46, marker={"pattern": pattern, "line": {"width": 0}})
