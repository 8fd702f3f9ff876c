"""Plausible slips with the public functions give an InputError, or the result that was meant."""

import numpy as np
import pandas as pd
import pytest

import cfd_core as cfd

TIMES = pd.DataFrame([[1, 2], [3, 4], [5, 6]], list("ABC"))
JOBS = cfd.Instance(TIMES)
SHOP = cfd.Shop((1, 1))
SPANS = pd.to_timedelta([50, 60, 70], unit="m")


@pytest.mark.parametrize(
    ("slip", "words"),
    [
        (lambda: cfd.Instance(TIMES, due=SPANS), "time spans"),
        (lambda: cfd.Instance(TIMES, due=pd.Timestamp("2026-03-02") + SPANS), "dates"),
        (lambda: cfd.capability(SPANS, lsl=30, usl=90), "time spans"),
        (lambda: cfd.control_chart(pd.Series(SPANS)), "time spans"),
        (lambda: cfd.control_chart([1, 2], subgroups=[[1], [1]]), "subgroup label"),
        (lambda: cfd.Instance(TIMES, jobs=3), "job names"),
        (lambda: cfd.Locks(first=2), "first must be a list"),
        (lambda: cfd.evaluate(JOBS, None), "sequence"),
        (lambda: cfd.evaluate(JOBS, [0, 1, 2], SHOP, release={0: 5, 1: 0, 2: 9}), "not dict"),
        (lambda: cfd.measure(JOBS), "Schedule"),
        (lambda: cfd.Front([1, 2]), "Schedule"),
        (lambda: cfd.Front([]).finishing_by("36"), "deadline"),
        (lambda: cfd.Front([]).flowing_within(None), "mean flow time"),
        (lambda: cfd.search_front(JOBS, start=cfd.solve(JOBS, cfd.NEH())), "start"),
        (lambda: cfd.search_front(JOBS, progress=True), "progress"),
        (lambda: cfd.search_front(JOBS, locks=[0]), "Locks"),
        (lambda: cfd.exact_front(JOBS, cancel=True), "Event"),
        (lambda: cfd.run_study([JOBS], executor=2), "Executor"),
    ],
)
def test_a_slip_is_named(slip, words):
    with pytest.raises(cfd.InputError, match=words):
        slip()


@pytest.mark.parametrize("labelled", [dict, pd.Series])
def test_values_labelled_with_job_names_go_to_those_jobs(labelled):
    values = labelled({"C": 30, "A": 10, "B": 20})
    assert cfd.Instance(TIMES, due=values).due.tolist() == [10, 20, 30]
    assert cfd.evaluate(JOBS, [0, 1, 2], SHOP, release=values).start[:, 0].tolist() == [10, 20, 30]


def test_a_series_without_labels_goes_by_position():
    assert cfd.Instance(TIMES, [2, 0, 1], due=pd.Series([7, 8, 9])).due.tolist() == [7, 8, 9]


def test_masked_values_are_not_charted():
    assert cfd.control_chart(np.ma.masked_equal([1, 2, 99, 3], 99)).center == 2
