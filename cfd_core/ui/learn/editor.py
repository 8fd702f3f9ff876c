"""The table of times, in the sidebar."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
import streamlit as st
from numpy.typing import ArrayLike

from cfd_core.model.instance import Instance
from cfd_core.studies.learn.lesson import EXAMPLE
from cfd_core.ui.learn.state import classroom
from cfd_core.ui.session import session_object

MOST_JOBS, MOST_STAGES = 7, 5
LONGEST = 99
READY_MADE = {
    "The example": EXAMPLE,
    "No trade-off": ((4, 5, 6), (1, 2, 3), (5, 6, 7), (2, 3, 4), (3, 4, 5)),
    "Identical jobs": ((3, 5, 2),) * 4,
}


@dataclass
class Editor:
    """The table is drawn afresh under a new key after each change, so that no edit is stale."""

    revision: int = 0
    refusal: str = ""

    @property
    def key(self) -> str:
        return f"learn_times_{self.revision}"

    def load(self, times: ArrayLike) -> None:
        classroom().set_times(times)
        self.revision += 1
        self.refusal = ""

    def resize(self) -> None:
        old = classroom().lesson.instance.times
        times = _random_times(st.session_state.learn_jobs, st.session_state.learn_stages)
        kept = tuple(slice(length) for length in np.minimum(old.shape, times.shape))
        times[kept] = old[kept]
        self.load(times)

    def take_edits(self) -> None:
        instance = classroom().lesson.instance
        times = instance.times.copy()
        for job, cells in st.session_state[self.key]["edited_rows"].items():
            for column, time in cells.items():
                if time not in range(LONGEST + 1):
                    self.revision += 1
                    self.refusal = (
                        f"Job {instance.jobs[int(job)]} keeps its time on stage {column}. "
                        f"Give a whole number of minutes from 0 to {LONGEST}."
                    )
                    return
                times[int(job), int(column) - 1] = time
        classroom().set_times(times)
        self.refusal = ""


def show_editor() -> None:
    editor, instance = session_object(Editor), classroom().lesson.instance
    st.markdown("**Minutes on each stage**")
    _show_table(editor, instance)
    if editor.refusal:
        st.warning(editor.refusal)
    st.caption("Click a time and type to change it.")

    st.session_state.update(learn_jobs=instance.n_jobs, learn_stages=instance.n_stages)
    left, right = st.columns(2)
    left.number_input("Jobs", 1, MOST_JOBS, key="learn_jobs", on_change=editor.resize)
    right.number_input("Stages", 1, MOST_STAGES, key="learn_stages", on_change=editor.resize)
    with st.container(horizontal=True):
        for name, times in READY_MADE.items():
            st.button(name, on_click=editor.load, args=(times,))
        st.button("Random", on_click=lambda: editor.load(_random_times(*instance.times.shape)))


def _show_table(editor: Editor, instance: Instance) -> None:
    columns = [str(stage + 1) for stage in range(instance.n_stages)]
    time = st.column_config.NumberColumn(
        min_value=0, max_value=LONGEST, step=1, required=True, width=36
    )
    st.data_editor(
        pd.DataFrame(instance.times, pd.Index(instance.jobs, name="Job"), columns),
        column_config={"_index": {"width": 40}} | dict.fromkeys(columns, time),
        disabled=["_index"],
        key=editor.key,
        on_change=editor.take_edits,
    )


def _random_times(jobs: int, stages: int) -> np.ndarray:
    return np.random.default_rng().integers(1, 10, (jobs, stages))
