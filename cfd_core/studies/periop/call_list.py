"""A day's plan as lists for the rooms."""

import numpy as np
import pandas as pd

from cfd_core.kernels.arrays import Ints
from cfd_core.model.clock import clock
from cfd_core.studies.periop.caseload import ROOM
from cfd_core.studies.periop.day import SECONDS_A_MINUTE, Day
from cfd_core.studies.periop.period import Period


def call_list(period: Period, day: Day, order: Ints) -> pd.DataFrame:
    """One row a case, room by room, with nothing that was only known afterwards."""
    played = day.play(order, day.expected)
    cases = period.caseload.log.cases.iloc[day.rows[order]].reset_index(drop=True)
    room = day.room[order]

    def clocks(ticks: Ints) -> list[str]:
        return [clock(minutes) for minutes in ticks[0, order] / SECONDS_A_MINUTE]

    table = pd.DataFrame(
        {
            "Date": day.date.isoformat(),
            "Room": [day.room_names[one] for one in room],
            "No.": np.arange(len(order)) - np.searchsorted(room, room) + 1,
            "Case": cases["case"],
            "Procedure": cases["procedure"],
            "Surgeon": cases["surgeon"],
            "Call time": clocks(played.called),
            "Planned start": clocks(played.planned_start),
            "Booked (min)": cases["booked"].round().astype("Int64"),
            "Expected (min)": np.rint(day.expected[order, ROOM] / SECONDS_A_MINUTE).astype(int),
        }
    )
    return table.loc[:, table.replace("", None).notna().any()]
