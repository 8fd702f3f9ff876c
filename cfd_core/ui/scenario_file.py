"""Saving a visitor's work to a scenario file, and opening one."""

from dataclasses import dataclass
from functools import partial

import streamlit as st

from cfd_core.errors import InputError
from cfd_core.io.scenario_json import read_scenario, scenario_bytes
from cfd_core.model.front import Front
from cfd_core.model.scenario import Scenario
from cfd_core.model.schedule import evaluate
from cfd_core.model.suite import SavedPeriop
from cfd_core.ui.desk import Desk
from cfd_core.ui.session import session_object
from cfd_core.ui.text import show_error
from cfd_core.ui.workspace import workspace

UPLOADER = "scenario-file"


@dataclass
class _LastUpload:
    error: str | None = None


def scenario_controls() -> None:
    with st.expander("Save or open a scenario"):
        st.download_button(
            "Save scenario",
            partial(_saved, workspace().desk, workspace().saved_periop()),
            "scenario.json",
            help="The instance, settings, locks and kept schedules, and the Perioperative page's "
            "settings and scenarios. A case log is not included.",
            on_click="ignore",
            width="stretch",
        )
        # Opened in a callback, so that every widget of the page is drawn from the restored state.
        file = st.file_uploader("Open a scenario", "json", key=UPLOADER, on_change=_open_upload)
        if file and (error := session_object(_LastUpload).error):
            show_error(error)


def _saved(desk: Desk, periop: SavedPeriop | None) -> bytes:
    searched = tuple(schedule.sequence for schedule in desk.searched)
    return scenario_bytes(Scenario(desk.instance, desk.plan, desk.settings, searched, periop))


def _open_upload() -> None:
    last, file = session_object(_LastUpload), st.session_state[UPLOADER]
    last.error = None
    try:
        if file:
            _restore(read_scenario(file))
    except InputError as error:
        last.error = str(error)


def _restore(scenario: Scenario) -> None:
    desk = Desk(scenario.instance, None, scenario.plan, scenario.settings)
    desk.searched = Front(evaluate(scenario.instance, order) for order in scenario.searched)
    workspace().put(desk)
    if scenario.perioperative:
        from cfd_core.ui.periop.state import periop_state  # Late, as it loads pandas.

        periop_state().restore(scenario.perioperative)
