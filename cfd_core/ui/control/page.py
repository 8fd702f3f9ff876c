"""The Control page: is a series stable, and does it keep within its limits?"""

from collections.abc import Hashable, Sequence

import numpy as np
import pandas as pd
import streamlit as st

from cfd_core.analysis.control import ControlChart, control_chart
from cfd_core.analysis.subgroups import KINDS
from cfd_core.report.control_figures import control_figure, limits_table, share_scales
from cfd_core.report.theme import SERIES
from cfd_core.studies.paper.batches import TRIO
from cfd_core.ui.case_log.wiring import kept
from cfd_core.ui.charts import show_figure
from cfd_core.ui.control.charts import show_sigma, show_signals, show_table
from cfd_core.ui.control.instances import instance_series
from cfd_core.ui.control.limits import show_capability
from cfd_core.ui.control.series import Series, modelled_days, own_numbers, recorded_days

SOURCES = {
    "Recorded days": recorded_days,
    "Modelled days": modelled_days,
    "Instances": instance_series,
    "Your numbers": own_numbers,
}
MOST_POLICIES = 6
CHARTS_A_ROW = 3
FEWEST_FOR_SUBGROUPS = 15


def show() -> None:
    st.subheader("Is the process under control?", anchor=False)
    source = st.segmented_control(
        "What to chart",
        list(SOURCES),
        default=next(iter(SOURCES)),
        required=True,
        label_visibility="collapsed",
        **kept("control", "source"),
    )
    if not (series := SOURCES[source]()):
        return
    st.caption(series.origin)
    rows = next(iter(series.frames.values()))
    if len(rows) < 2:
        st.info(f"A control chart needs more than one {series.point.lower()}; 20 or more are best.")
        return
    with st.container(horizontal=True):
        measure = str(
            st.selectbox("Measure", list(rows), width=340, **kept("control", source, "measure"))
        )
        kind, labels, x_title = _chart_settings(source, series, rows)
        baseline = _baseline(source, kind, labels)
    values = {name: series.frames[name][measure] for name in _policies(source, series)}
    if not values:
        st.info("Choose at least one policy.")
        return
    charts = {name: control_chart(v, labels, baseline, kind=kind) for name, v in values.items()}
    _show_charts(charts, measure, x_title)
    show_capability(charts, measure)


def _chart_settings(
    source: str, series: Series, rows: pd.DataFrame
) -> tuple[str, Sequence[Hashable], str]:
    """The kind of chart, each row's label, and what a label is."""
    natural = series.groups(rows) if series.groups else None
    if natural is None:
        grouped = series.point == "Instance" and len(rows) >= FEWEST_FOR_SUBGROUPS
    else:
        grouped = 2 < len(set(natural)) < len(rows)
    kind = st.selectbox(
        "Chart",
        list(KINDS),
        index=0 if grouped else list(KINDS).index("individuals"),
        format_func=lambda name: KINDS[name].title,
        help="R suits subgroups of up to 10, and S larger ones. Individuals takes no subgroups.",
        width=170,
        **kept("control", source, "kind", grouped),
    )
    if kind == "individuals":
        return kind, list(rows.index), series.point
    size = st.number_input(
        "Subgroup size",
        min_value=2,
        value=5 if natural is None else None,
        placeholder={"Day": "Calendar week", "Instance": "By size"}.get(
            series.point, "As labelled"
        ),
        width=170,
        **kept("control", source, "size", natural is None),
    )
    if natural is not None and size is None:
        return kind, natural, series.group
    return kind, [at // (size or 5) + 1 for at in range(len(rows))], "Subgroup"


def _baseline(source: str, kind: str, labels: Sequence[Hashable]) -> int | None:
    singly = kind == "individuals"
    points: int | None = st.number_input(
        f"Baseline (first {'values' if singly else 'subgroups'})",
        min_value=2 if singly else 1,
        value=None,
        placeholder=f"All {len(labels if singly else set(labels)):,}",
        help="Freeze the limits on a stable period, and judge what came later against it.",
        width=210,
        **kept("control", source, "baseline", singly),
    )
    return points


def _policies(source: str, series: Series) -> list[str]:
    names = list(series.frames)
    if len(names) == 1:
        return names
    usual = [name for name in names if name in (names[0], *TRIO)]
    return st.multiselect(
        "Policies",
        names,
        usual,
        max_selections=MOST_POLICIES,
        **kept("control", source, "policies"),
    )


def _show_charts(charts: dict[str, ControlChart], measure: str, x_title: str) -> None:
    figures = [
        control_figure(chart, measure, x_title, colour=colour, ticks=7 if len(charts) == 1 else 3)
        for chart, colour in zip(charts.values(), SERIES, strict=False)
    ]
    share_scales(figures)
    across = 2 if len(charts) == 4 else min(len(charts), CHARTS_A_ROW)
    places = [place for _ in range(0, len(charts), across) for place in st.columns(across)]
    for (name, chart), figure, place in zip(charts.items(), figures, places, strict=False):
        with place:
            if len(charts) > 1:
                st.markdown(f"**{name}**")
            show_figure(figure, f"control_chart_{name}")
            show_sigma(chart)
    for name, chart in charts.items():
        show_signals(chart, x_title, f"**{name}** · " if len(charts) > 1 else "")
    show_table(limits_table(charts), min(chart.sigma for chart in charts.values()))
    if any(np.ptp(chart.sizes) for chart in charts.values()):
        st.caption("Smaller subgroups have wider limits. The table gives those of the usual size.")
