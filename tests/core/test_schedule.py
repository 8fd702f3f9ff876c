import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import cfd_core as cfd
from cfd_core.analysis.measures import normalised_deviation, relative_deviation, trade_off_value
from cfd_core.studies import variation
from tests import naive
from tests.strategies import EXAMPLE, time_tables


@given(time_tables(), st.randoms())
def test_timing_equals_the_reference(times, random):
    sequence = random.sample(range(len(times)), len(times))
    schedule = cfd.evaluate(cfd.Instance(times), sequence)
    assert (schedule.makespan, schedule.total_completion) == naive.objectives(times, sequence)
    assert schedule.end[sequence].tolist() == naive.completion_rows(times, sequence)
    assert (schedule.end - schedule.start).tolist() == times


def test_the_frame_lists_operations_in_sequence_order():
    frame = cfd.evaluate(cfd.Instance([[1, 2], [3, 0.5]], "AB", "XY"), [1, 0]).to_frame()
    assert frame[["position", "job", "stage", "start", "end"]].to_numpy().tolist() == [
        [1, "B", "X", 0, 3],
        [1, "B", "Y", 3, 3.5],
        [2, "A", "X", 3, 4],
        [2, "A", "Y", 4, 6],
    ]


@pytest.mark.parametrize(
    ("sequence", "words"),
    [([0, 0], "job 0 twice"), ([1], "lacks job 0"), ([1, 2], "holds 2"), (["A", "B"], "holds 'A'")],
)
def test_bad_sequences_name_the_cause(sequence, words):
    with pytest.raises(cfd.InputError, match=words):
        cfd.evaluate(cfd.Instance([[1], [2]]), sequence)


def test_measures_of_a_schedule_worked_by_hand():
    # Stage 1 ends at 1, 2 and 7; stage 2 runs 1-6, 6-7 and 7-8. Only the second job waits.
    instance = cfd.Instance([[1, 5], [1, 1], [5, 1]], due=[6, 4, np.nan])
    assert cfd.measure(cfd.evaluate(instance, [0, 1, 2])) == cfd.Measures(
        makespan=8,
        total_completion=21,
        mean_flow_time=7,
        mean_time_in_shop=6,
        mean_waiting_time=4 / 3,
        utilisation=1,
        wip_average=0.5,
        wip_peak_sum=1,
        wip_peak_max=1,
        late_jobs=1,
        total_tardiness=3,
    )


def test_deviations_are_zero_without_a_range():
    assert normalised_deviation([10, 15, 5], [10, 10, 5], [20, 20, 5]).tolist() == [0, 50, 0]
    assert relative_deviation([110, 0], [100, 0]).tolist() == [10, 0]
    assert trade_off_value(100, 20, beta=0.25) == 40


def test_a_front_keeps_only_what_is_not_beaten():
    instance = cfd.Instance(EXAMPLE)
    front = cfd.Front(cfd.sweep(instance).values())
    assert [(one.makespan, one.total_completion) for one in front] == [
        (34, 126),
        (35, 122),
        (38, 119),
    ]
    assert front.knee.makespan == front.finishing_by(37).makespan == 35
    assert front.flowing_within(24).makespan == 38
    assert front.finishing_by(33) is front.flowing_within(23) is None
    thirds = cfd.evaluate(cfd.Instance([[0.7]] * 3), [0, 1, 2])
    assert cfd.Front([thirds]).flowing_within(1.4) is thirds


def test_simulated_runs_equal_the_reference_on_the_same_draws(monkeypatch):
    monkeypatch.setattr(variation, "DRAWS_AT_ONCE", 200)
    sequences = [[3, 0, 4, 2, 1], [0, 1, 2, 3, 4]]
    simulated = variation.simulate(cfd.Instance(np.divide(EXAMPLE, 10)), sequences, 0.2)
    sigma = np.sqrt(np.log(1 + 0.2**2))
    factors = np.random.default_rng(0).lognormal(-(sigma**2) / 2, sigma, (125, 5, 3))
    for sequence, runs in zip(sequences, simulated, strict=True):
        expected = np.array([naive.objectives(run * EXAMPLE / 10, sequence) for run in factors])
        assert runs.makespan == pytest.approx(expected[:, 0])
        assert runs.mean_flow_time == pytest.approx(expected[:, 1] / 5)
