"""The pictures of one decision of CFD or NEH."""

from collections.abc import Sequence

import numpy as np
import plotly.graph_objects as go

from cfd_core.kernels.arrays import Floats
from cfd_core.model.instance import Instance
from cfd_core.report import theme
from cfd_core.report.words import number, with_unit
from cfd_core.solvers.trace import Append, Choice

MAKESPAN_COLOUR = theme.ORANGE
TOTAL_COLOUR = theme.BLUE


def deviations_figure(instance: Instance, step: Append, candidate: int, height: int) -> go.Figure:
    """The paper's Figure 1: a candidate's completion times between OLC and OUC.

    The orange bars add up to its current deviation, and the blue ones to its future deviation.
    """
    completions = step.completions[candidate]
    places, stages = completions.shape
    x = np.arange(places)[:, None] * (stages + 1) + np.arange(stages)
    figure = theme.new_figure("", with_unit("Completion time", instance.unit), height)
    for name, colour, rows, low, high in (
        ("Current", MAKESPAN_COLOUR, slice(1), completions, step.ouc),
        ("Future", TOTAL_COLOUR, slice(None), step.olc, completions),
    ):
        gaps = (high - low)[rows].ravel()
        figure.add_bar(
            x=x[rows].ravel(),
            base=low[rows].ravel(),
            y=gaps,
            name=name,
            marker_color=colour,
            width=0.6,
            hovertext=[f"{name} deviation: {number(gap)}" for gap in gaps],
            hoverinfo="text",
        )
    job = theme.plain(instance.jobs[step.candidates[candidate]])
    for name, values, dash in (("OUC", step.ouc, "dash"), ("OLC", step.olc, "dot")):
        line = {"color": theme.GREY, "dash": dash, "width": 2.5}
        marker = {"symbol": "line-ew-open", "size": 16, "color": theme.GREY}
        figure.add_scatter(**_broken(x, values, name), line=line, marker=marker)
    marker = {"color": "white", "size": 10, "line": {"color": "#111111", "width": 2}}
    figure.add_scatter(**_broken(x, completions, f"With {job} next"), marker=marker)
    figure.data[-1].mode = "markers"

    names = [f"<b>{job}</b>", *(f"avg {place}" for place in range(1, places))]
    figure.update_xaxes(
        tickvals=x.mean(axis=1),
        ticktext=names,
        title_text=f"{job}, then the average jobs, stage by stage",
    )
    return figure.update_layout(barmode="overlay", yaxis_rangemode="tozero")


def _broken(x: Floats, y: Floats, name: str) -> dict[str, object]:
    """A line for each row of values, with a break between rows."""
    ends = np.full((len(x), 1), np.nan)
    values = np.hstack([y, ends]).ravel()
    return {
        "x": np.hstack([x, ends]).ravel(),
        "y": values,
        "name": name,
        "mode": "lines+markers",
        "hovertext": [f"{name}: {number(value)}" for value in values],
        "hoverinfo": "text",
    }


def scores_figure(
    options: Sequence[str],
    choice: Choice,
    scores: Sequence[str],
    term_names: Sequence[str],
    x_title: str,
    height: int,
) -> go.Figure:
    """A bar for each option, made of its named terms, with the least and its ties marked."""
    figure = theme.new_figure(x_title, height=height)
    parts = ((choice.makespan_terms, MAKESPAN_COLOUR), (choice.total_terms, TOTAL_COLOUR))
    for name, (terms, colour) in zip(term_names, parts, strict=False):
        figure.add_bar(
            x=terms,
            orientation="h",
            name=name,
            marker_color=colour,
            hovertemplate="%{x:.4g}",
            showlegend=len(term_names) > 1,
        )
    marks = dict.fromkeys(choice.tied, " <b>= tied</b>") | {choice.taken: " <b>✓ taken</b>"}
    ends = np.maximum(choice.makespan_terms, 0) + np.maximum(choice.total_terms, 0)
    labels = [f"{score}{marks.get(option, '')}" for option, score in enumerate(scores)]
    return _label_rows(figure, options, ends, labels).update_layout(barmode="relative")


def totals_figure(instance: Instance, order: Sequence[int], height: int) -> go.Figure:
    """The jobs' total times, in the given order."""
    totals = instance.times.sum(axis=1)[list(order)]
    figure = theme.new_figure(with_unit("Time on all stages", instance.unit), height=height)
    colours = [theme.job_colour(job) for job in order]
    figure.add_bar(
        x=totals, orientation="h", marker_color=colours, hoverinfo="skip", showlegend=False
    )
    names = [instance.jobs[job] for job in order]
    return _label_rows(figure, names, totals, [number(total) for total in totals])


def _label_rows(
    figure: go.Figure, names: Sequence[str], ends: Floats, labels: Sequence[str]
) -> go.Figure:
    figure.add_scatter(
        x=ends,
        text=[f" {label}" for label in labels],
        mode="text",
        textposition="middle right",
        cliponaxis=False,
        hoverinfo="skip",
        showlegend=False,
    )
    figure.update_yaxes(
        tickvals=list(range(len(names))),
        ticktext=[theme.plain(name) for name in names],
        range=[len(names) - 0.5, -0.5],
        showgrid=False,
    )
    room_for_labels = {"include": [0, 1.6 * (float(ends.max()) or 1)]}
    return figure.update_xaxes(autorangeoptions=room_for_labels, rangemode="tozero")
