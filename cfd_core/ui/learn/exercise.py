"""Step 6: a seeded exercise."""

import streamlit as st

from cfd_core.report.learn.exercise import Question, make_exercise
from cfd_core.report.learn.schedule_figures import finish_figure
from cfd_core.ui.learn.state import Classroom
from cfd_core.ui.learn.widgets import show_picture


def show(_: Classroom) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        seed = st.number_input(
            "Exercise (seed)", 0, 999_999, 1, key="learn_seed", width=160, persist_state="session"
        )
        exercise = make_exercise(seed)
        for label, answers in (("Worksheet", False), ("Answer sheet", True)):
            name = f"flow-shop-{label.lower().replace(' ', '-')}-{seed}.md"
            text = exercise.worksheet(answers=answers)
            st.download_button(label, text, name, "text/markdown", icon=":material/download:")
    st.sidebar.markdown(f"**Minutes in exercise {seed}**\n\n{exercise.times_table}")
    st.markdown(
        "Work these out on paper, from the times in the sidebar. "
        "The same seed gives everyone the same exercise."
    )
    for place, question in enumerate(exercise.questions, start=1):
        with st.container(border=True):
            _show_question(place, question, f"learn_{seed}_{place}")


def _show_question(place: int, question: Question, key: str) -> None:
    st.markdown(f"**{place}.** {question.prompt}")
    with st.container(horizontal=True, vertical_alignment="center"):
        attempt = st.text_input(
            f"Your answer to question {place}",
            placeholder="Your answer",
            key=f"{key}_attempt",
            label_visibility="collapsed",
            width=180,
            persist_state="session",
        )
        revealed = st.toggle("Show the answer", key=f"{key}_reveal")
        if attempt.strip():
            st.markdown(
                ":green[**✓ Right**]" if question.accepts(attempt) else ":red[**✗ Not yet**]"
            )
    if revealed:
        st.markdown(f"**Answer: {question.answers[0]}**\n\n{question.working}")
        if picture := question.picture:
            show_picture(finish_figure(picture, picture.makespan, 270), f"{key}_picture")
