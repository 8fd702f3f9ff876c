import csv
from pathlib import Path

import pytest

from cfd_core.io.case_logs.proposal import best_columns, candidates
from cfd_core.io.case_logs.read import read_case_log

SYSTEMS = list(
    csv.DictReader(Path(__file__).with_name("case_log_columns.csv").read_text("utf-8").splitlines())
)
SAMPLE = {
    "time": ["2026-03-02 08:00", "2026-03-02 13:10"],
    "clock": ["08:00", "13:10"],
    "short": ["00:50", "01:30"],
    "date": ["2026-03-02"],
    "number": ["45", "120"],
    "text": ["Alpha", "Beta"],
}


def propose(samples):
    return best_columns(candidates(samples))


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize("system", SYSTEMS, ids=[system["system"] for system in SYSTEMS])
def test_the_events_of_real_systems(system, order):
    events = {event: heading for event, heading in system.items() if heading and event != "system"}
    stamps = [f"2026-03-02 {hour:02}:00" for hour in range(7, 7 + len(events))]
    rows = [list(events.values()), stamps]
    log = read_case_log("\n".join(",".join(row[::order]) for row in rows).encode())
    expected = {event: heading for event, heading in events.items() if "surgery" not in event}
    assert log.columns == {"or_out": events.get("pacu_in")} | expected
    assert any("stands in" in notice for notice in log.notices) == ("or_out" not in events)


@pytest.mark.parametrize(
    ("field", "content", "headings"),
    [
        ("case", "number", "Case #|LOG_ID|CaseID|Case No.|Encounter ID|Surgery ID|ID|Fallnummer"),
        ("date", "date", "SURGERY_DATE|Date of Service|DOS|OP-Datum|Op Date|Scheduled date"),
        ("room", "number", "OR|OR #|OR Suite|Theatre No|ROOM_ID|OR_ROOM|Salle|OP-Saal"),
        ("room", "text", "Operating Room|Operating Theatre|Location|Procedure room|ORName"),
        (
            "or_in",
            "clock",
            "Time in Room|In OR|OR_IN|wheelsin|Time In|Wheels In (hh:mm)|InRoomTime",
        ),
        ("or_in", "time", "Actual Room In|Patient enters theatre|Entrada quirófano|OR Start"),
        ("or_out", "clock", "Time out of Room|Left Theatre|OR exit|Time Out|Ausschleusung"),
        ("scheduled_start", "clock", "Sched Start|Planned In Room|Booked Time|SCHED_START_TIME"),
        ("preop_in", "clock", "Check-in|Arrival time|Pre-Op Start|Holding In"),
        ("pacu_in", "clock", "PACU arrival|Into Recovery|Phase I In|Post-op start"),
        ("pacu_ready", "clock", "Ready for discharge|Ready to leave|PACU discharge criteria met"),
        ("pacu_out", "clock", "PACU discharge|Left recovery|Phase 1 Out"),
        ("intraop", "number", "Duration|Case length|Time in room|In-room minutes|intraop|OR Time"),
        (
            "intraop",
            "number",
            "Actual duration|In-room time|Surgery|OP-Dauer|Wheels in to wheels out (min)",
        ),
        ("intraop", "short", "Time in theatre|Duration (hh:mm)"),
        ("booked", "number", "Booked Time|Scheduled duration|Planned mins|ESTIMATED_LENGTH"),
        ("preop", "number", "preop|Pre-op (min)|Prep time|Pre-operative duration"),
        ("postop", "number", "postop|Post-op|PACU LOS|Time in recovery|Recovery room minutes"),
        ("service", "text", "Service Line|Specialty|Surgical speciality|Fachabteilung"),
        ("procedure", "text", "Primary procedure|Operation|PROC_NAME|Planned procedure"),
        ("surgeon", "text", "Surgeon|Primary Surgeon Name|Consultant|Chirurgien"),
        ("status", "text", "Case status|Cancelled?|Cancellation reason"),
    ],
)
def test_other_headings_for_each_field(field, content, headings):
    for heading in headings.split("|"):
        assert propose({heading: SAMPLE[content]}) == {field: heading}


@pytest.mark.parametrize(
    ("content", "headings"),
    [
        ("text", "Patient|Patient Name|Name|Anaesthetist|Patient status|Notes|Admission type"),
        ("text", "Case type|Case class|Recovery room|Side|Elective or emergency"),
        ("number", "MRN|Patient ID|NHS Number|Age|Turnover (min)|Delay minutes|ASA|Weight"),
        ("number", "Anesthesia minutes|Hospital LOS|Length of stay (days)|Estimated blood loss"),
        ("number", "orin_time|PACU out|Pre-op start"),
        ("date", "DOB|Date of birth|Booking date|Discharge date|Admission date"),
        ("time", "Anesthesia Start|Surgeon in room|Room ready|Previous case out|Discharge time"),
    ],
)
def test_headings_that_are_no_field(content, headings):
    for heading in headings.split("|"):
        assert propose({heading: SAMPLE[content]}) == {}


def test_the_closer_heading_wins():
    columns = {
        "Location": "text",
        "Room": "text",
        "CPT Code": "number",
        "CPT Description": "text",
        "Start Time": "time",
        "Wheels In": "time",
        "Wheels Out": "time",
        "Duration": "number",
    }
    proposed = propose({heading: SAMPLE[content] for heading, content in columns.items()})
    assert set(proposed.values()) == {"Room", "CPT Description", "Wheels In", "Wheels Out"}
