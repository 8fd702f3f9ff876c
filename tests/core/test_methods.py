import csv
from fractions import Fraction
from itertools import groupby, permutations
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import cfd_core as cfd
from cfd_core.solvers.classic import RULES
from cfd_core.solvers.paper_methods import paper_methods
from tests import naive
from tests.strategies import EXAMPLE, time_tables

tenths = st.integers(0, 10)


def order(times, method):
    return list(cfd.solve(cfd.Instance(times), method).sequence)


@pytest.mark.parametrize(
    ("weight", "sequence", "objectives"),
    [
        (0, (3, 0, 4, 2, 1), (38, 119)),
        (0.5, (3, 0, 1, 2, 4), (35, 122)),
        (1, (0, 3, 1, 2, 4), (34, 126)),
    ],
)
def test_the_worked_example(weight, sequence, objectives):
    schedule = cfd.solve(cfd.Instance(EXAMPLE), cfd.CFD(weight))
    assert schedule.sequence == sequence
    assert (schedule.makespan, schedule.total_completion) == objectives


@given(time_tables(), tenths, tenths, st.sampled_from(["fitted", "printed"]))
def test_cfd_equals_the_reference(times, alpha, beta, bounds):
    expected = naive.cfd(times, Fraction(alpha, 10), Fraction(beta, 10), bounds)
    assert order(times, cfd.CFD(alpha / 10, beta / 10, bounds)) == expected


@pytest.mark.parametrize(
    ("method", "reference"),
    [
        (cfd.NEH(), naive.neh),
        (cfd.LR(), naive.lr),
        (cfd.FF(), naive.ff),
        (cfd.SPT(), naive.spt),
        (cfd.LPT(), naive.lpt),
        (cfd.Johnson(), naive.cds),
        (cfd.AsListed(), lambda times: list(range(len(times)))),
    ],
    ids=lambda value: getattr(value, "name", ""),
)
@given(times=time_tables(max_jobs=10))
def test_other_methods_equal_their_references(method, reference, times):
    assert order(times, method) == reference(times)


@given(time_tables(max_jobs=6, max_stages=2))
def test_johnson_is_optimal_on_two_stages(times):
    least = min(naive.objectives(times, each)[0] for each in permutations(range(len(times))))
    assert cfd.solve(cfd.Instance(times), cfd.Johnson()).makespan == least


def test_all_of_taillard_gives_the_expected_results():
    lines = (Path(__file__).parents[1] / "data/taillard_expected.csv").read_text().splitlines()
    methods = {method.name: method for method in paper_methods()}
    different, checked = [], 0
    for name, rows in groupby(csv.reader(lines[1:]), key=lambda row: row[0]):
        instance = cfd.taillard(name)
        for _, method, makespan, total in rows:
            schedule = cfd.solve(instance, methods[method])
            checked += 1
            if (schedule.makespan, schedule.total_completion) != (int(makespan), int(total)):
                different.append((name, method))
    assert checked == 120 * 14
    assert different == [("ta065", "LR")]


def test_a_weight_from_float_arithmetic_is_the_weight_meant():
    assert [cfd.CFD(weight).name for weight in (3 * 0.1, -0.0)] == ["CFD(0.3)", "CFD(0.0)"]


def test_lr_on_ta065_breaks_an_exact_tie_by_the_rule():
    """The table's row was computed in floats, which round that tie apart."""
    instance = cfd.taillard("ta065")
    assert list(cfd.solve(instance, cfd.LR()).sequence) == naive.lr(instance.times.tolist())


@pytest.mark.parametrize("bounds", ["fitted", "printed"])
def test_the_sweep_is_cfd_on_the_whole_grid(bounds):
    instance = cfd.taillard("ta011")
    swept = cfd.sweep(instance, bounds=bounds)
    assert list(swept) == [(alpha / 10, beta / 10) for alpha in range(11) for beta in range(11)]
    assert all(one == cfd.solve(instance, cfd.CFD(*at, bounds)) for at, one in swept.items())


@given(time_tables(max_stages=3), st.sampled_from([10, 60, 1000]))
def test_orders_do_not_depend_on_the_unit(times, divisor):
    for method in (cfd.CFD(0.3, 0.7), cfd.NEH(), cfd.LR(), cfd.FF(), *RULES):
        assert order(np.divide(times, divisor), method) == order(times, method)


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: cfd.CFD(1.5), "alpha must be a number from 0 to 1, not 1.5"),
        (lambda: cfd.CFD(0.5, float("nan")), "beta must be"),
        (lambda: cfd.solve(EXAMPLE, cfd.NEH()), "A list is no instance"),
        (lambda: cfd.sweep("ta001"), "A str is no instance"),
        (lambda: cfd.CFD(bounds="tight"), "“fitted” or “printed”, not 'tight'"),
        (lambda: cfd.solve(cfd.Instance(EXAMPLE), "NEH"), "'NEH' is no method"),
    ],
)
def test_bad_arguments_are_named(make, words):
    with pytest.raises(cfd.InputError, match=words):
        make()
