"""Two ways for a widget to outlive a page switch."""

from collections.abc import Callable
from typing import Any

import streamlit as st


def kept(*names: object) -> dict[str, Any]:
    """The keywords for a widget that keeps its own value."""
    return {"key": "_".join(map(str, names)), "persist_state": "session"}


def bound(key: str, value: Any, store: Callable[[Any], None]) -> dict[str, Any]:
    """The keywords for a widget that shows a value held elsewhere, and `store`s each change."""
    st.session_state[key] = value
    return {"key": key, "on_change": lambda: store(st.session_state[key])}
