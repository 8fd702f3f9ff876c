"""The Learn page's layout."""

from pathlib import Path

import streamlit as st

from cfd_core.ui.learn import control, disagree, exercise, order, trace, weights
from cfd_core.ui.learn.editor import show_editor
from cfd_core.ui.learn.state import classroom

STYLES = Path(__file__).parent
STEPS = {
    "1 Order": order.show,
    "2 Trade-off": disagree.show,
    "3 CFD and NEH": trace.show,
    "4 Weights": weights.show,
    "5 Control": control.show,
    "6 Exercise": exercise.show,
}


def show() -> None:
    room, names = classroom(), list(STEPS)
    st.html(STYLES / "learn.css")
    step = st.segmented_control(
        "Step",
        names,
        default=names[0],
        required=True,
        key="learn_step",
        label_visibility="collapsed",
        width="stretch",
        persist_state="session",
    )
    with st.sidebar:
        room.large = st.toggle("Large text", key="learn_large", persist_state="session")
        if STEPS[step] is exercise.show:
            st.caption("The exercise has its own table of times.")
        else:
            show_editor()
    if room.large:
        st.html(STYLES / "large.css")
    with st.container(key="learn_body"):
        STEPS[step](room)
    if step != names[-1]:
        following = names[names.index(step) + 1]
        st.button(
            f"On to step {following}",
            key="learn_on",
            on_click=lambda: st.session_state.update(learn_step=following),
        )
