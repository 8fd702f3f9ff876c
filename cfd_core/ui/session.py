"""Per-visitor state that outlives page switches, as widget state does not."""

from collections.abc import Callable
from typing import TypeVar, cast

import streamlit as st

State = TypeVar("State")


def session_object(make: Callable[[], State]) -> State:
    """This visitor's one object of a class (or from a function), made on first use."""
    key = f"{make.__module__}.{make.__qualname__}"
    if key not in st.session_state:
        st.session_state[key] = make()
    return cast(State, st.session_state[key])
