"""The visitor's own set of instances."""

import pandas as pd
import streamlit as st

from cfd_core.errors import InputError
from cfd_core.io.instances import read_instances
from cfd_core.report.words import count
from cfd_core.ui.study.state import StudyState
from cfd_core.ui.text import show_error

KEY = "study_files"


def choose_files(state: StudyState) -> None:
    st.file_uploader(
        "Instance files, in any format that the Data page reads",
        accept_multiple_files=True,
        key=KEY,
        on_change=_read,
        args=(state,),
    )
    for message in state.unreadable:
        show_error(message)
    if state.own:
        with st.expander(f"{count(len(state.own), 'instance')}, and how they were read"):
            rows = [
                (one.name, one.n_jobs, one.n_stages, " ".join(one.notices)) for one in state.own
            ]
            columns = ["Instance", "Jobs", "Stages", "Reading"]
            st.dataframe(pd.DataFrame(rows, columns=columns), hide_index=True)


def _read(state: StudyState) -> None:
    earlier, state.own, state.unreadable = state.own, [], []
    for file in st.session_state[KEY] or ():
        try:
            file.seek(0)
            state.own += read_instances(file)
        except InputError as error:
            state.unreadable.append(f"“{file.name}” is left out. {error}")
    if state.own != earlier:
        state.reports.pop("own", None)
