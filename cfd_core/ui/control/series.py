"""The series that the Control page can chart."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass

import pandas as pd
import streamlit as st

from cfd_core.analysis.control import calendar_weeks
from cfd_core.io.columns_of_numbers import read_columns
from cfd_core.io.tables.numbers import DECIMAL_MARKS
from cfd_core.io.tables.remedies import CONTROLS
from cfd_core.ui.case_log.record import recorded
from cfd_core.ui.case_log.sidebar import choose_case_log
from cfd_core.ui.case_log.wiring import kept

_EXAMPLE = "Week\tTurnover (min)\n1\t24\n1\t27\n2\t31\n2\t26"


@dataclass(frozen=True)
class Series:
    """Frames by policy, with a row for each `point` and a column for each measure.

    `groups` are the rows' natural subgroups, if they have any, and `group` is what one is called.
    """

    frames: dict[str, pd.DataFrame]
    origin: str
    point: str
    group: str = "Subgroup"
    groups: Callable[[pd.DataFrame], Sequence[Hashable]] | None = None


def recorded_days() -> Series | None:
    if not (log := choose_case_log()):
        return None
    if not log.has("intraop"):
        st.info("This list has booked times only. Choose a log of past days in the sidebar.")
        return None
    daily = recorded(log).daily
    cases_last = daily[[*daily.columns[1:], daily.columns[0]]]
    return _days({"Recorded": cases_last}, f"From the {'synthetic ' * log.synthetic}record alone.")


def modelled_days() -> Series | None:
    from cfd_core.ui.periop.policies import daily_by_policy

    if not (log := choose_case_log()):
        return None
    return _days(
        daily_by_policy(log),
        f"Suite model on the {'synthetic ' * log.synthetic}log, with the settings of the "
        "Perioperative page. The historical order is replayed through the same model.",
    )


def own_numbers() -> Series | None:
    text = st.sidebar.text_area(
        "Your numbers",
        placeholder=_EXAMPLE,
        height=320,
        **kept("control_numbers"),
    )
    decimal = st.sidebar.selectbox(
        CONTROLS["decimal"],
        DECIMAL_MARKS,
        None,
        placeholder="As the numbers suggest",
        **kept("control_decimal"),
    )
    if not text.strip():
        st.info(
            "Paste a column of numbers into the sidebar, in time order. With two columns, "
            "the first names each value's subgroup."
        )
        return None
    frame = read_columns(text, decimal)
    grouped = frame.index.has_duplicates
    groups = (lambda rows: list(rows.index)) if grouped else None
    return Series({"Your numbers": frame}, "As pasted.", "Observation", groups=groups)


def _days(frames: dict[str, pd.DataFrame], origin: str) -> Series:
    dated = {name: f.set_axis(pd.DatetimeIndex(f.index).date) for name, f in frames.items()}
    return Series(dated, origin, "Day", "Week beginning", lambda rows: calendar_weeks(rows.index))
