"""Showing a live panel in a page."""

import json
from collections.abc import Callable
from typing import Any

import streamlit as st

from cfd_core.report.panel import bundle

# Streamlit calls this again whenever the data or the theme changes.
_MOUNT = """
export default function ({ data, parentElement, setStateValue }) {
  const root = parentElement.querySelector(".cfd");
  root.send = (state) => setStateValue("state", state);
  root.panel ??= createPanel(root, (state) => root.send(state));
  root.panel.update(JSON.parse(new TextDecoder().decode(data)));
  return () => setTimeout(() => root.isConnected || root.panel.destroy());
}
"""


def load_plotly() -> None:
    """Call once a page, outside any fragment. Alone in its message, the 5 MB are sent only once."""
    script = bundle.plotly_script() + "export default () => {};\n"
    with st.container(key="unseen-plotly"):
        st.components.v2.component("cfd_plotly", js=script)(key="plotly")


def show_panel(name: str, data: dict[str, Any], on_state: Callable[[Any], None]) -> None:
    """Mount report/panel/<name>. `on_state` gets what the script sends, before the page reruns."""
    key = f"panel-{name}"
    mount = st.components.v2.component(
        f"cfd_{name}",
        html=bundle.markup(name),
        css=bundle.style(name),
        js=bundle.script(name) + _MOUNT,
        # plotly.js puts its styles in the document, where a shadow root would not see them.
        isolate_styles=False,
    )

    def receive() -> None:
        if state := st.session_state[key].get("state"):
            on_state(state)

    # Given a dict, Streamlit would load pandas to look for tables, and encode it twice.
    mount(key=key, data=json.dumps(data).encode(), on_state_change=receive)
