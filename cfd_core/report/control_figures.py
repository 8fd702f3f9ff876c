"""Control charts as figures and tables."""

import re
import textwrap
from collections.abc import Mapping
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from cfd_core.analysis.control import ControlChart, Line, SpreadChart
from cfd_core.analysis.subgroups import KINDS
from cfd_core.report.theme import BLUE, GREY, SIGNAL_COLOUR, new_figure, plain

TITLE_WIDTH = 34
UNIT = re.compile(r"\([^()]{1,18}\)$")
MOST_MARKERS = 400
MOST_SVG_POINTS = 5_000


def control_figure(
    chart: ControlChart,
    y_title: str,
    x_title: str = "",
    height: int | None = None,
    *,
    spread: bool = True,
    colour: str = BLUE,
    ticks: int = 7,
) -> go.Figure:
    """The means with their limits and signals, above the chart of their spread."""
    figure = new_figure(x_title, height=height or (440 if spread else 280))
    title = "<br>".join(map(plain, textwrap.wrap(y_title, TITLE_WIDTH, max_lines=2)))
    figure.update_yaxes(title_text=title)
    labels = [plain(label) for label in chart.labels]
    _draw(figure, chart, labels, colour, "y")
    if spread:
        _draw(figure, chart.spread, labels, colour, "y2")
        unit = "".join(f"<br>{plain(found)}" for found in UNIT.findall(y_title))
        lower = {"title_text": chart.spread.name + unit, "domain": (0, 0.3), "rangemode": "tozero"}
        figure.update_layout(yaxis2=figure.layout.yaxis.to_plotly_json())
        figure.update_layout(yaxis2=lower, yaxis_domain=(0.38, 1), xaxis_anchor="y2")
    if chart.baseline < len(labels):
        _shade_baseline(figure, chart.baseline)
    named = range(0, len(labels), -(-len(labels) // ticks))
    figure.update_xaxes(
        tickvals=[at + 1 for at in named],
        ticktext=[labels[at] for at in named],
        range=(0.5, len(labels) + 0.5),
        showgrid=False,
    )
    figure.update_layout(legend={"itemclick": False, "itemdoubleclick": False})
    return figure


def share_scales(figures: list[go.Figure]) -> None:
    """Give control charts the same vertical scales, so that they compare at a glance."""
    for axis, name in (("y", "yaxis"), ("y2", "yaxis2")):
        heights = [t.y for figure in figures for t in figure.select_traces({"yaxis": axis})]
        if heights:
            low, high = np.nanquantile(np.concatenate(heights), (0, 1))
            margin = 0.06 * (high - low) or 1
            for figure in figures:
                figure.layout[name].range = (low - margin, high + margin)


def sigma_note(chart: ControlChart) -> str:
    """Which σ the limits use, in a sentence."""
    unit = "values" if chart.kind == "individuals" else "subgroups"
    which = "all" if chart.baseline == len(chart.labels) else "the first"
    return (
        f"{KINDS[chart.kind].title} chart with 3σ limits. σ = {chart.sigma_name} = "
        f"{chart.sigma:,.4g}, from {which} {chart.baseline:,} {unit}."
    )


def limits_table(charts: Mapping[str, ControlChart]) -> pd.DataFrame:
    """One row a chart. Where subgroups differ in size, the limits are those of the commonest."""
    rows = []
    for name, chart in charts.items():
        usual = int(np.argmax(chart.sizes == np.bincount(chart.sizes).argmax()))
        spread = chart.spread.name
        lines: dict[str, Line] = {
            "Centre": chart.center,
            "Lower limit": chart.lcl,
            "Upper limit": chart.ucl,
            f"σ ({chart.sigma_name})": chart.sigma,
            f"{spread}: centre": chart.spread.center,
            f"{spread}: lower limit": chart.spread.lcl,
            f"{spread}: upper limit": chart.spread.ucl,
        }
        heights = {
            label: line if isinstance(line, Real) else np.asarray(line)[usual]
            for label, line in lines.items()
        }
        signals = len(chart.signals) + len(chart.spread.signals)
        rows.append({"Series": name, **heights, "Signals": signals})
    return pd.DataFrame(rows)


def signals_table(chart: ControlChart, point_name: str = "") -> pd.DataFrame:
    point_name = point_name or "Point"
    rows = sorted(
        (
            signal.index,
            signal.rule,
            str(signal.label),
            part.points[signal.index],
            signal.explanation,
        )
        for part in (chart, chart.spread)
        for signal in part.signals
    )
    table = pd.DataFrame(rows, columns=["index", "Rule", point_name, "Value", "What it means"])
    return table[[point_name, "Value", "Rule", "What it means"]]


def _draw(
    figure: go.Figure, part: ControlChart | SpreadChart, labels: list[str], colour: str, axis: str
) -> None:
    count = len(labels)
    scatter = go.Scatter if count <= MOST_SVG_POINTS else go.Scattergl

    def add(name: str, x: Any, y: Any, legend: bool = True, **style: Any) -> None:
        named = any(trace.name == name for trace in figure.data)
        listed = legend and not named
        figure.add_trace(scatter(name=name, x=x, y=y, yaxis=axis, showlegend=listed, **style))

    limit = {"color": SIGNAL_COLOUR, "width": 1.2, "dash": "dash"}
    for name, line, style in (
        ("Centre", part.center, {"color": GREY, "width": 1.2}),
        ("3σ limits", part.lcl, limit),
        ("3σ limits", part.ucl, limit),
    ):
        add(name, *_steps(line, count), mode="lines", line=style, hoverinfo="y+name")
    hover = "%{text}<br>%{y:,.6~r}<extra></extra>"
    add(
        "Points",
        np.arange(1, count + 1),
        part.points,
        legend=False,
        mode="lines+markers" if count <= MOST_MARKERS else "lines",
        line={"color": colour, "width": 1.4},
        marker={"size": 5},
        text=labels,
        hovertemplate=hover,
    )
    # In reverse, so that each point keeps its gravest rule.
    gravest = {signal.index: signal for signal in reversed(part.signals)}.values()
    for name, beyond, marker in (
        ("Beyond a limit", True, {"color": SIGNAL_COLOUR, "symbol": "x", "size": 10}),
        (
            "Pattern",
            False,
            {"color": SIGNAL_COLOUR, "symbol": "circle-open", "size": 12, "line": {"width": 2}},
        ),
    ):
        if signals := [signal for signal in gravest if (signal.rule == 1) == beyond]:
            at = np.array([signal.index for signal in signals])
            text = [f"{labels[s.index]}<br>{s.explanation.replace(': ', ':<br>')}" for s in signals]
            marks: dict[str, Any] = {"marker": marker, "text": text, "hovertemplate": hover}
            add(name, at + 1, part.points[at], mode="markers", **marks)


def _steps(line: Line, count: int) -> tuple[Any, Any]:
    """A line that is level across each point."""
    heights = np.atleast_1d(line)
    edges = np.linspace(0.5, count + 0.5, len(heights) + 1)
    return edges.repeat(2)[1:-1], heights.repeat(2)


def _shade_baseline(figure: go.Figure, points: int) -> None:
    figure.add_shape(
        type="rect",
        x0=0.5,
        x1=points + 0.5,
        yref="paper",
        y0=0,
        y1=1,
        fillcolor=GREY,
        opacity=0.12,
        line_width=0,
        layer="below",
        name="Baseline",
        showlegend=True,
    )
