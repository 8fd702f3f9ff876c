"""Pieces that the steps share."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any, Literal

import streamlit as st

from cfd_core.model.instance import Instance
from cfd_core.report.learn.lettering import enlarge
from cfd_core.report.theme import CONFIG, job_colour, plain
from cfd_core.ui.learn.state import classroom

CHART_TEXT, LARGE_CHART_TEXT = 15, 20
LARGE_HEIGHT = 1.25


def show_picture(
    figure: Any, key: str, on_click: Callable[[dict[str, Any]], None] | None = None
) -> None:
    """A chart in large letters, which a stray drag cannot zoom. `on_click` gets the point."""

    def clicked() -> None:
        if on_click and (points := st.session_state[key].selection.points):
            on_click(points[0])

    large = classroom().large
    enlarge(figure, LARGE_CHART_TEXT if large else CHART_TEXT)
    if large:
        figure.layout.height = round(figure.layout.height * LARGE_HEIGHT)
    figure.update_xaxes(fixedrange=True).update_yaxes(fixedrange=True)
    st.plotly_chart(
        figure,
        config={**CONFIG, "displayModeBar": False},
        key=key,
        on_select=clicked if on_click else "ignore",
        selection_mode="points",
    )


def show_finding(text: str) -> None:
    """The sentence that says what the picture shows."""
    st.container(border=True).markdown(text)


def show_jobs(instance: Instance, jobs: Iterable[int], blanks: int = 0) -> None:
    """Jobs as tiles in their Gantt colours, then empty places."""
    tiles = "".join(
        f'<b style="background: {job_colour(job)}">{plain(instance.jobs[job])}</b>' for job in jobs
    )
    st.html(f'<div class="learn-jobs">{tiles}{"<i></i>" * blanks}</div>', width="content")


def choose(
    label: str, options: Sequence[str], key: str, width: Literal["content", "stretch"] = "content"
) -> str:
    """One of a few buttons in a row, which stays chosen while the visitor is elsewhere."""
    st.session_state.setdefault(key, options[0])
    st.segmented_control(
        label,
        options,
        required=True,
        key=key,
        label_visibility="collapsed",
        width=width,
        persist_state="session",
    )
    return str(st.session_state[key])


def weight_slider(phase: int) -> None:
    """α for phase 1 or β for phase 2. Steps 3 and 4 share them."""
    room, key = classroom(), f"learn_weight_{phase}"

    def moved() -> None:
        weight, (alpha, beta) = round(st.session_state[key], 1), room.weights
        room.weights = (weight, beta) if phase == 1 else (alpha, weight)

    st.session_state[key] = room.weights[phase - 1]
    label = f"{'αβ'[phase - 1]}: weight on makespan in phase {phase}"
    st.slider(label, 0.0, 1.0, step=0.1, format="%.1f", key=key, on_change=moved)
