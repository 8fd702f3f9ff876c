"""Tables that could be taken for another layout or another unit."""

import pytest

from cfd_core import InputError, read_instance


def read(*lines):
    return read_instance("\n".join(lines).encode())


@pytest.mark.parametrize(
    "headings",
    [
        "Cut (min/pc),Cure (h/pc)",
        "Cut (min per unit),Cure (hours per batch)",
        "Cut (min)*,Cure (h)*",
        "CutMinutes,CureHours",
        "Minutes cutting,Hours curing",
    ],
)
def test_each_headings_unit_counts(headings):
    instance = read(f"Job,{headings}", "A,12,2", "B,25,1.5")
    assert (instance.times.tolist(), instance.unit) == ([[12, 120], [25, 90]], "minutes")


def test_days_until_due_are_days():
    assert read("Job,Cut (h),Weld (h),Days until due", "A,12,2,4", "B,25,1,3").due[0] == 96


@pytest.mark.parametrize(
    ("header", "stage"), [("Job,1,2,3,4,5", "Time on machine "), ("Jobs,A,B,C,D,E", "Time on M")]
)
def test_a_textbooks_table_has_its_jobs_in_columns(header, stage):
    instance = read(header, f"{stage}1,5,1,9,3,10", f"{stage}2,2,6,7,8,4")
    assert instance.times.tolist() == [[5, 2], [1, 6], [9, 7], [3, 8], [10, 4]]


def test_a_long_table_with_two_times_asks_which():
    rows = ("J1,Saw,1,11", "J1,Mill,1,21", "J2,Saw,2,12", "J2,Mill,2,22")
    with pytest.raises(InputError, match="time_column"):
        read("Job,Machine,Setup time,Run time", *rows)


def test_a_size_that_could_be_a_job_is_doubted():
    assert any("a job's times" in notice for notice in read("3,2", "4,5", "6,1", "2,7").notices)
