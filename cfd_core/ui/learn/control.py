"""Step 5: how to read a control chart and Cpk."""

import streamlit as st

from cfd_core.model.schedule import Schedule
from cfd_core.report.capability_figures import capability_figure
from cfd_core.report.control_figures import control_figure, sigma_note
from cfd_core.report.learn.phrases import order_of
from cfd_core.report.learn.slowdown_words import COMFORTABLE_CPK, cpk_sum, signal_story
from cfd_core.report.words import with_unit
from cfd_core.studies.learn.slowdown import BASELINE, FIRST_SLOW, Slowdown, slow_down
from cfd_core.studies.variation import RUNS, SUBGROUP_SIZE, SUBGROUPS
from cfd_core.ui.learn.state import Classroom
from cfd_core.ui.learn.widgets import choose, show_finding, show_picture

HEIGHT = 380


def show(room: Classroom) -> None:
    plan = room.yours
    parts = {"Has something changed?": _show_chart, "Can we keep a deadline?": _show_cpk}
    part = parts[choose("Part", list(parts), "learn_control_part")]
    stages = plan.instance.stages
    columns = st.columns((2, 3, 3, 2), gap="medium")
    busiest = int(plan.instance.times.sum(axis=0).argmax())
    stage = columns[0].selectbox(
        "Slow down", stages, busiest, key=f"learn_slow_{len(stages)}", persist_state="session"
    )
    with columns[1]:
        slower = _percent(f"Longer from subgroup {FIRST_SLOW} by", 0, 50, 15, "learn_slower")
    with columns[2]:
        noise = _percent("Everyday variation of each time", 5, 40, 15, "learn_noise")
    seed = columns[3].number_input("Seed", 0, 9999, 0, key="learn_days", persist_state="session")
    part(plan, slow_down(plan, stages.index(stage), 1 + slower, noise, seed))


def _show_chart(plan: Schedule, slowdown: Slowdown) -> None:
    chart = slowdown.chart
    left, right = st.columns((2, 1), gap="medium")
    with left:
        title = with_unit("Mean makespan", plan.instance.unit)
        figure = control_figure(chart, title, f"Subgroup of {SUBGROUP_SIZE} days", HEIGHT)
        show_picture(figure, "learn_control")
    right.markdown(
        f"Your order, {order_of(plan)}, runs on {RUNS} simulated days. No two days are alike.\n"
        f"- Each **point** is the mean of {SUBGROUP_SIZE} days. Below it is their **range**, "
        "the longest less the shortest.\n"
        f"- The first {BASELINE} points set the **limits**, which chance alone seldom crosses.\n"
        "- A point beyond a limit, or a run of points on one side, is a **signal**: "
        "look for a cause."
    )
    right.caption(sigma_note(chart))
    show_finding(signal_story(slowdown))


def _show_cpk(plan: Schedule, slowdown: Slowdown) -> None:
    left, right = st.columns((2, 1), gap="medium")
    with right:
        st.markdown(
            "Control limits say what the process does. A **deadline** (USL) says what you need. "
            "**Cpk** is the room from the mean to the deadline, in units of 3σ. At 1 a normal "
            f"curve just fits, and {COMFORTABLE_CPK} is a common target."
        )
        slack = _percent("Deadline: the planned makespan plus", 0, 60, 25, "learn_slack")
    periods = (f"Subgroups 1 to {BASELINE}", f"Subgroups {FIRST_SLOW} to {SUBGROUPS}")
    studies = dict(zip(periods, slowdown.capabilities(plan.makespan * (1 + slack)), strict=True))
    with left:
        title = with_unit("Makespan of a day", plan.instance.unit)
        show_picture(capability_figure(studies, title, HEIGHT - 30), "learn_capability")
    show_finding("  \n".join(cpk_sum(period, study) for period, study in studies.items()))


def _percent(label: str, least: int, most: int, usual: int, key: str) -> float:
    value = st.slider(label, least, most, usual, format="%d%%", key=key, persist_state="session")
    return value / 100
