"""Trade-off value against preference: the paper's Figure 3."""

from collections.abc import Mapping

import plotly.graph_objects as go

from cfd_core.analysis.measures import trade_off_value
from cfd_core.report.theme import GREY, new_figure, plain
from cfd_core.solvers.cfd import WEIGHTS


def trade_off_figure(
    deviations: Mapping[str, tuple[float, float]], *, preference: float | None = None
) -> go.Figure:
    """A line for each method, from its normalised deviations on makespan and total completion."""
    figure = new_figure(
        "Preference β for makespan (0 to 1)", "Trade-off value (0 best, 100 worst)", 380
    )
    for name, (makespan, total) in deviations.items():
        figure.add_scatter(
            x=WEIGHTS,
            y=[float(trade_off_value(makespan, total, beta)) for beta in WEIGHTS],
            name=plain(name),
            mode="lines",
            line={"dash": "solid" if name.startswith("CFD") else "dash", "width": 2.5},
            hovertemplate="%{y:.1f}",
        )
    if preference is not None:
        figure.add_vline(preference, line={"color": GREY, "dash": "dot"})
    return figure.update_layout(hovermode="x unified", yaxis_range=[-3, 103])
