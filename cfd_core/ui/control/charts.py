"""A control chart with its σ and its signals explained."""

import pandas as pd
import streamlit as st

from cfd_core.analysis.control import ControlChart
from cfd_core.report.control_figures import control_figure, sigma_note, signals_table
from cfd_core.report.words import count
from cfd_core.ui.charts import show_figure


def show_control_chart(
    chart: ControlChart, y_title: str, x_title: str = "", key: str | None = None
) -> None:
    show_figure(control_figure(chart, y_title, x_title), key)
    show_sigma(chart)
    show_signals(chart, x_title)


def show_sigma(chart: ControlChart) -> None:
    st.caption(" ".join((sigma_note(chart), *chart.notices)))


def show_signals(chart: ControlChart, point_name: str, prefix: str = "") -> None:
    signals = signals_table(chart, point_name)
    if signals.empty:
        st.caption(f"{prefix}No signals, so the variation looks like chance alone.")
        return
    with st.expander(f"{prefix}{count(len(signals), 'signal')}, explained"):
        st.dataframe(signals, hide_index=True)
        st.caption("Even a stable process breaks one of the four rules about once in 90 means.")


def show_table(table: pd.DataFrame) -> None:
    """Names in the first column, then figures. Small ones keep three significant digits."""
    st.dataframe(table.set_index(table.columns[0]).map(_rounded), placeholder="–")


def _rounded(value: float) -> float:
    return float(f"{value:.3g}") if abs(value) < 1 else round(value, 3)
