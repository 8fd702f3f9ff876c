from datetime import time

import pytest
from streamlit.testing.v1 import AppTest

from cfd_core.ui.periop.page import MODELLED
from tests.periop.test_saving import SAVED
from tests.strategies import MARKUP_NAMES

HEADER = "Case,Date,Room,Booked (min),Surgery (min)\n"
ODD_LOGS = {
    "one case": HEADER + "A,2026-03-02,1,60,0.001\n",
    "zeros": "Date,Pre-op (min),Surgery (min),PACU (min)\n"
    + "".join(f"2026-03-0{day},0,0,0\n" for day in (2, 2, 2, 3)),
    "booked only, with markup": HEADER
    + "".join(f"{name},2026-03-02,{name},60,\n" for name in MARKUP_NAMES),
}
TWO_ROOMS = HEADER + "A,2026-03-02,1,60,100\nB,2026-03-02,1,60,110\nC,2026-03-02,2,90,90\n"


def script():
    import streamlit as st

    from cfd_core.io.tables import File
    from cfd_core.ui.case_log.state import log_state
    from cfd_core.ui.periop.page import show
    from cfd_core.ui.periop.policies import daily_by_policy
    from cfd_core.ui.periop.state import periop_state
    from cfd_core.ui.workspace import workspace

    if saved := st.session_state.pop("restore", None):
        periop_state().restore(saved)
    if text := st.session_state.pop("upload", None):
        log_state().receive(File("log.csv", text.encode()))
    show()
    st.session_state["saved"] = workspace().saved_periop()
    st.session_state["daily"] = daily_by_policy(log_state().selection)


def visit(tab, app=None, **state):
    app = app or AppTest.from_function(script, default_timeout=120)
    for key, value in {"periop_tab": tab, "periop_paper": True, **state}.items():
        app.session_state[key] = value
    app.run()
    assert not app.exception
    assert not app.error
    return app


@pytest.mark.parametrize("text", ODD_LOGS.values(), ids=ODD_LOGS)
def test_odd_logs_fill_every_section(text):
    app = visit("What if", upload=text)
    for tab in MODELLED:
        assert len(visit(tab, app).dataframe[-1].value)


def test_the_bed_question_follows_the_settings():
    app = visit("Beds and scenarios", upload=TWO_ROOMS)
    assert "Enter that above" in app.main.warning[0].value
    assert "buys little" in app.main.info[0].value
    app.number_input("periop_beds").set_value(1)
    visit("Beds and scenarios", app)
    assert not app.main.warning
    assert "would free 64 minutes" in app.main.info[0].value
    assert (
        app.session_state["daily"]["Historical order"]["Held in the room (min a day)"].iloc[0] == 64
    )


def test_a_guess_stays_a_guess_in_a_scenario_file():
    saved = visit("Beds and scenarios", upload=TWO_ROOMS).session_state["saved"]
    reopened = visit("Beds and scenarios", restore=saved, upload=TWO_ROOMS)
    assert "Enter that above" in reopened.main.warning[0].value
    assert visit("Call lists", restore=saved).number_input("periop_beds").value == 24


def test_opening_hours_alone_are_saved():
    app = visit("What happened", upload=TWO_ROOMS)
    app.time_input("log_closes").set_value(time(18))
    assert visit("What happened", app).session_state["saved"].suite.hours.closes == 18 * 60


def test_a_first_case_does_not_carry_over_to_another_log_of_the_same_name():
    app = visit("Call lists", upload=TWO_ROOMS)
    app.multiselect("periop_first").select("B")
    assert visit("Call lists", app).multiselect("periop_first").value == ["B"]
    visit("Call lists", app, upload=TWO_ROOMS.replace("2026-03", "2026-04"))
    assert app.multiselect("periop_first").value == []


def test_a_scenario_file_may_be_opened_before_its_log():
    app = visit("Beds and scenarios", restore=SAVED, upload=TWO_ROOMS)
    assert app.session_state["saved"] == SAVED
    assert list(app.dataframe[-1].value) == ["As today", "<b>", "Calls"]
    assert app.number_input("periop_beds").value == 7
