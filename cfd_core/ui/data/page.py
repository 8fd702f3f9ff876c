"""The Data page's layout."""

import streamlit as st

from cfd_core.io.csv_writer import csv_bytes
from cfd_core.io.tables import File
from cfd_core.model.instance import MAX_JOBS, MAX_STAGES, Instance
from cfd_core.ui.data.editor import show_editor
from cfd_core.ui.data.frames import plain_frame
from cfd_core.ui.data.state import data_state
from cfd_core.ui.data.understanding import show_understanding
from cfd_core.ui.data.upload import FORMATS, offer_uploader, take

TEMPLATE = Instance(
    [[12, 30, 7], [25, 8, 19], [6, 22, 14], [18, 15, 40]],
    ("Bracket", "Housing", "Shaft", "Cover"),
    ("Cut", "Weld", "Paint"),
    "minutes",
    (60, 90, 90, 120),
)


def show() -> None:
    upload_side, paste_side = st.columns(2)
    with upload_side:
        offer_uploader("Upload a file")
        st.caption(f"{FORMATS} Up to {MAX_JOBS:,} jobs and {MAX_STAGES} stages.")
    with paste_side:
        _offer_pasting()
    with st.container():
        if upload := data_state().upload:
            show_understanding(upload)
    st.subheader("Jobs in use", anchor=False)
    show_editor()


def _offer_pasting() -> None:
    st.text_area(
        "Or paste cells from a spreadsheet",
        placeholder="Job, Cut, Weld\nBracket, 12, 30",
        height=95,
        key="pasted-cells",
        persist_state="session",
    )
    with st.container(horizontal=True):
        st.button("Read the pasted cells", on_click=_take_pasted)
        st.download_button(
            "Download a template",
            csv_bytes(plain_frame(TEMPLATE)),
            "template.csv",
            type="tertiary",
            icon=":material/download:",
            on_click="ignore",
        )


def _take_pasted() -> None:
    take(File("Pasted cells", st.session_state["pasted-cells"].encode(errors="replace")))
