"""Process capability as a figure and a table."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from cfd_core.analysis.capability import Capability
from cfd_core.kernels.arrays import Floats
from cfd_core.report.theme import SERIES, SIGNAL_COLOUR, new_figure, plain


def capability_figure(
    studies: Mapping[str, Capability], x_title: str, height: int | None = None
) -> go.Figure:
    """Histograms on one scale, one above another, each with its normal curve (short-term σ).

    The specification limits drawn are those of the first.
    """
    rows, first = len(studies), next(iter(studies.values()))
    figure = new_figure(x_title, "Count", height or 170 + 110 * rows)
    edges = _bin_edges([study.values for study in studies.values()])
    y_axis = figure.layout.yaxis.to_plotly_json()
    for row, (name, study) in enumerate(studies.items()):
        number = str(row + 1) if row else ""
        domain = ((rows - row - 1) / rows, (rows - row - 0.1 * bool(row)) / rows)
        figure.layout[f"yaxis{number}"] = y_axis | {
            "domain": domain,
            "matches": "y" if row else None,
        }
        figure.update_xaxes(anchor=f"y{number}")
        _draw(figure, plain(name), study, edges, SERIES[row % len(SERIES)], f"y{number}")
    for name, limit, side in (("LSL", first.lsl, "right"), ("USL", first.usl, "left")):
        if limit is not None:
            line = {"color": SIGNAL_COLOUR, "dash": "dash", "width": 1.5}
            figure.add_shape(type="line", x0=limit, x1=limit, yref="paper", y0=0, y1=1, line=line)
            figure.add_annotation(
                text=name, x=limit, y=1, yref="paper", xanchor=side, yanchor="top", showarrow=False
            )
    figure.update_layout(barmode="overlay", showlegend=rows > 1)
    return figure


def capability_table(studies: Mapping[str, Capability]) -> pd.DataFrame:
    """One row a series. An index that is undefined is empty."""
    rows = {
        name: {
            "Mean": study.mean,
            f"σ ({study.sigma_name})": study.sigma,
            "Cp": study.cp,
            "Cpk": study.cpk,
            "σ (overall)": study.overall_sigma,
            "Pp": study.pp,
            "Ppk": study.ppk,
            "Within limits (%)": 100 * study.share_within,
            "Expected within (%)": study.expected_within and 100 * study.expected_within,
        }
        for name, study in studies.items()
    }
    return pd.DataFrame(rows, dtype=float).T.reset_index(names="Series")


def _bin_edges(series: list[Floats]) -> Floats:
    bins = int(np.clip(1.5 * np.sqrt(max(map(len, series))), 5, 50))
    pooled = np.concatenate(series)
    low, high = pooled.min(), pooled.max()
    margin = 0 if high - low > 1e-9 * abs(high) else max(0.5, 0.01 * abs(high))
    return np.asarray(np.linspace(low - margin, high + margin, bins + 1))


def _draw(
    figure: go.Figure, name: str, study: Capability, edges: Floats, colour: str, axis: str
) -> None:
    width = edges[1] - edges[0]
    figure.add_bar(
        name=name,
        x=edges[:-1] + width / 2,
        y=np.histogram(study.values, edges)[0],
        width=0.94 * width,
        yaxis=axis,
        marker={"color": colour, "opacity": 0.6, "line_width": 0},
        customdata=np.column_stack([edges[:-1], edges[1:]]),
        hovertemplate="%{y} from %{customdata[0]:,.5~r} to %{customdata[1]:,.5~r}<extra></extra>",
    )
    if study.sigma:
        scores = np.linspace(-3.5, 3.5, 71)
        peak = len(study.values) * width / (study.sigma * np.sqrt(2 * np.pi))
        figure.add_scatter(
            x=study.mean + study.sigma * scores,
            y=peak * np.exp(-(scores**2) / 2),
            yaxis=axis,
            mode="lines",
            line={"color": colour, "width": 2},
            hoverinfo="skip",
            showlegend=False,
        )
