"""The Explore page's layout."""

import streamlit as st

from cfd_core.ui.workspace import workspace


def show() -> None:
    st.dataframe(workspace().instance.times)
