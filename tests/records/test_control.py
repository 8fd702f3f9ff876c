import datetime as dt
import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from cfd_core.analysis.capability import capability
from cfd_core.analysis.chart_constants import c4, d2, d3
from cfd_core.analysis.control import calendar_weeks, control_chart
from cfd_core.analysis.signals import runs
from cfd_core.errors import InputError
from cfd_core.report.capability_figures import capability_figure, capability_table
from cfd_core.report.control_figures import control_figure, limits_table, share_scales, sigma_note

RISING = [1, 2, 3, 2, 3, 4, 3, 4, 5]


@pytest.mark.parametrize(
    ("n", "tabulated"),
    [
        (2, (1.128, 0.853, 0.7979)),
        (5, (2.326, 0.864, 0.9400)),
        (10, (3.078, 0.797, 0.9727)),
        (25, (3.931, 0.708, 0.9896)),
    ],
)
def test_constants_equal_the_standard_table(n, tabulated):
    assert (round(d2(n), 3), round(d3(n), 3), round(c4(n), 4)) == tabulated


def test_constants_equal_their_closed_forms():
    assert d2(3) == approx(3 / math.sqrt(math.pi))
    assert d3(2) == approx(math.sqrt(2 - 4 / math.pi))
    assert c4(100_000) == approx(1 - 1 / 400_000)


def test_limits_frozen_on_a_baseline_are_those_of_the_baseline_alone():
    alone = control_chart(RISING, 3)
    chart = control_chart([*RISING, 50, 51, 52], subgroups="aaabbbcccddd", baseline=3)
    assert (chart.lcl, chart.ucl) == (alone.lcl, alone.ucl) == approx((0.953, 5.047), abs=0.002)
    assert {type(line) for line in (chart.center, chart.lcl, chart.ucl, chart.sigma)} == {float}
    assert chart.beyond == ["d"]
    assert (chart.spread.center, chart.spread.lcl) == approx((2, 0))
    assert chart.spread.ucl == approx(2 * 2.574, abs=0.002)


def test_unequal_subgroups_have_their_own_limits():
    chart = control_chart([10, 20, 12, 20, 22, 22], [1, 2, 1, 2, 2, 2])
    assert chart.center == approx(17.667, abs=0.001)
    assert chart.sigma == approx((2 / 1.128 + 2 / 2.059) / 2, abs=0.001)
    assert chart.ucl - chart.center == approx(3 * chart.sigma / np.sqrt([2, 4]))
    assert chart.spread.center == approx(chart.sigma * np.array([1.128, 2.059]), abs=0.001)


def test_a_week_of_one_day_is_charted_without_a_range():
    days = np.busday_offset("2026-01-02", range(11))
    chart = control_chart([9, 1, 2, 3, 4, 5, 2, 3, 4, 5, 6], calendar_weeks(days))
    assert chart.labels == [dt.date(2025, 12, 29), dt.date(2026, 1, 5), dt.date(2026, 1, 12)]
    assert chart.sigma == approx(4 / d2(5))
    assert chart.spread.points == approx([np.nan, 4, 4], nan_ok=True)
    assert limits_table({"a": chart})["Range: centre"][0] == approx(4)


def test_large_subgroups_get_an_s_chart():
    values = np.random.default_rng(0).normal(10, 2, (5, 400))
    chart = control_chart(values.ravel(), 400)
    s_bar = values.std(axis=1, ddof=1).mean()
    assert (chart.kind, chart.sigma_name) == ("xbar-s", "S-bar/c4")
    assert chart.sigma == approx(s_bar / c4(400))
    assert chart.spread.lcl == approx(s_bar * (1 - 3 / math.sqrt(2 * 399)), rel=1e-3)


def test_single_values_get_an_individuals_chart():
    chart = control_chart([10, 12, np.nan, 11, 14, 40], "abcdef", baseline=4)
    assert chart.kind == "individuals"
    assert chart.ucl == approx(11.75 + 2.66 * 2, abs=0.005)
    assert chart.spread.ucl == approx(3.267 * 2, abs=0.005)
    assert chart.beyond == [signal.label for signal in chart.spread.signals] == ["f"]
    assert "left out: 1 of 6" in chart.notices[0]
    assert "MR-bar/d2 = 1.772, from the first 4 values" in sigma_note(chart)


@pytest.mark.parametrize("kind", ["xbar-r", "xbar-s", "individuals"])
@pytest.mark.parametrize("value", [0, 0.1, 1e9 + 0.1])
def test_constant_values_have_no_signal_and_no_index(kind, value):
    chart = control_chart([value] * 60, 3, kind=kind)
    study = capability([value] * 60, -1, 1e10, 3, kind=kind)
    assert (chart.sigma, chart.signals, chart.spread.signals) == (0, (), ())
    assert (study.cp, study.cpk, study.pp, study.ppk) == (None,) * 4
    assert "σ = 0" in chart.notices[0] and "σ = 0" in study.notices[0]
    assert sum(capability_figure({"a": study}, "x").data[0].y) == 60
    assert capability_table({"a": study})["Cp"].isna().all()


@given(st.lists(st.sampled_from([-2.5, -1.5, -0.5, 0, 0.5, 0.5, 1.5, 2.5]), min_size=1))
def test_run_rules_equal_their_definitions(scores):
    expected = {
        (at, rule)
        for rule, needed, window, zone in [(2, 2, 3, 2), (3, 4, 5, 1), (4, 8, 8, 0)]
        for side in (1, -1)
        for at, score in enumerate(scores)
        if side * score > zone
        and sum(side * past > zone for past in scores[: at + 1][-window:]) >= needed
    }
    assert {(s.index, s.rule) for s in runs(np.array(scores), scores)} == expected


def test_a_small_lasting_shift_is_explained_at_its_eighth_point():
    chart = control_chart([1, -1] * 10 + [0.5] * 8, baseline=20)
    [signal] = chart.signals
    assert (signal.label, signal.rule) == (28, 4)
    assert "Eight points in a row lie above" in signal.explanation


def test_capability_uses_both_sigmas():
    study = capability(RISING, lsl=1.5, usl=9, subgroups=3)
    within, overall = 2 * math.sqrt(math.pi) / 3, math.sqrt(1.5)
    assert (study.cp, study.cpk) == approx((7.5 / 6 / within, 1.5 / 3 / within))
    assert (study.pp, study.ppk) == approx((7.5 / 6 / overall, 1.5 / 3 / overall))
    assert study.share_within == approx(8 / 9)
    assert study.expected_within == approx(0.898, abs=0.001)


def test_one_limit_gives_only_the_one_sided_indices():
    study = capability(RISING, usl=2, subgroups=3)
    assert (study.cp, study.pp) == (None, None)
    assert study.cpk == approx(-1 / 3 / study.sigma)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: control_chart([]), "no values"),
        (lambda: control_chart([1]), "At least two"),
        (lambda: control_chart([1, "x"]), "'x'"),
        (lambda: control_chart([1, math.inf]), "Value 2 is inf"),
        (lambda: control_chart([[1, 2], [3, 4]]), "flat list"),
        (lambda: control_chart([1, 2], [1]), "2 values but 1"),
        (lambda: control_chart([1, 2], [1, math.nan]), "Value 2 has no subgroup"),
        (lambda: control_chart([1, 2], kind="xbar-r"), "individuals chart"),
        (lambda: control_chart([1, 2], kind="p"), "no chart “p”"),
        (lambda: control_chart(RISING, 3, baseline=4), "only 3"),
        (lambda: capability(RISING), "lower or an upper"),
        (lambda: capability(RISING, 3, 3), "must lie below"),
        (lambda: capability(RISING, math.nan), "must be a number"),
    ],
)
def test_bad_input_names_its_cause(call, cause):
    with pytest.raises(InputError, match=cause):
        call()


def test_figures_mark_signals_share_scales_and_keep_labels_as_text():
    labels = np.repeat(["<b>a", "b", "c", "d"], 3)
    shifted = control_figure(control_chart([*RISING, 50, 51, 52], labels, 3), "y")
    steady = control_figure(control_chart(RISING, 3), "y")
    share_scales([shifted, steady])
    [marked] = shifted.select_traces({"name": "Beyond a limit"})
    assert list(marked.y) == [51]
    assert shifted.layout.xaxis.ticktext[0] == "&lt;b&gt;a"
    assert steady.layout.yaxis.range[1] > 51
