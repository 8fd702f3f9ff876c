import pickle

import numpy as np
import pandas as pd
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

import cfd_core as cfd
from cfd_core.model.generator import KINDS
from cfd_core.model.taillard import best_known
from tests.strategies import EXAMPLE


def test_attributes_are_what_was_given():
    instance = cfd.Instance([[1.5, 2]], jobs=["007"], stages="AB", unit="hours", due=[4])
    assert instance.times.tolist() == [[1.5, 2]]
    assert (instance.jobs, instance.stages, instance.unit) == (("007",), ("A", "B"), "hours")
    assert instance.due.tolist() == [4]


def test_an_instance_is_its_own_frozen_copy():
    times = np.array(EXAMPLE)
    instance = cfd.Instance(times)
    times[0, 0] = 99
    for copy in (instance, pickle.loads(pickle.dumps(instance))):
        assert copy == cfd.Instance(EXAMPLE) != cfd.Instance(times)
        with pytest.raises(ValueError, match="read-only"):
            copy.times[0, 0] = 1


@pytest.mark.parametrize(
    ("times", "makespan"),
    [([[0.1], [0.2]], 0.3), ([[1 / 3]] * 3, 1), ([[0.001, 1e9]], 1e9 + 0.001), ([[0, 0]], 0)],
)
def test_sums_are_exact(times, makespan):
    instance = cfd.Instance(times)
    assert cfd.solve(instance, cfd.CFD()).makespan == makespan
    assert instance.notices == ()


def test_a_frame_brings_its_names_and_short_floats_keep_their_decimals():
    frame = pd.DataFrame({"Cut": [0.3, 0.1]}, ["A", "B"], dtype="float32")
    assert cfd.Instance(frame) == cfd.Instance([[0.3], [0.1]], ["A", "B"], ["Cut"])
    assert cfd.Instance(pd.DataFrame(EXAMPLE)) == cfd.Instance(EXAMPLE)


def test_rounding_is_reported():
    times = np.random.default_rng(0).random((50, 5))
    instance = cfd.Instance(times)
    assert instance.notices == ("Times were rounded to the nearest 1e-12.",)
    assert instance.times == pytest.approx(times, abs=1e-12)


@given(
    st.lists(st.floats(0, 1e9) | st.fractions(0, 100, max_denominator=9), min_size=1, max_size=4)
)
@example([0, 0, 97 / 7])
def test_rounded_times_are_not_rounded_again(row):
    instance = cfd.Instance([row])
    assert cfd.Instance(instance.times) == instance


def test_repeated_names_are_told_apart():
    instance = cfd.Instance([[1]] * 4, jobs=["A", "A", "A (2)", "A"])
    assert instance.jobs == ("A", "A (3)", "A (2)", "A (4)")
    assert "Repeated job names" in instance.notices[0]


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"times": [[1, -2]], "jobs": ["Shaft"]}, "“Shaft” on stage “S2” has the time “-2”"),
        ({"times": [[1], [np.nan]]}, "“J2” on stage “S1”"),
        ({"times": [[1, "soon"]]}, "“soon”"),
        ({"times": np.ma.masked_equal([[1, 2]], 2)}, "“S2” has the time “None”"),
        ({"times": [[1, None]]}, "“None”"),
        ({"times": [[1, 2], [3]]}, "rows differ in length"),
        ({"times": [1, 2]}, "jobs × stages"),
        ({"times": [[]]}, "1 to 200 stages"),
        ({"times": np.ones((2001, 1))}, "this one has 2,001"),
        ({"times": np.full((2000, 200), 1e9)}, "Use a larger unit"),
        ({"times": [[1]], "jobs": "AB"}, "one name a job: 1, not 2"),
        ({"times": [[1]], "due": [1, 2]}, "one due date a job: 1, not 2"),
        ({"times": [[1]], "due": [np.inf]}, "infinite due date"),
    ],
)
def test_bad_instances_name_the_cause(arguments, words):
    with pytest.raises(cfd.InputError, match=words):
        cfd.Instance(**arguments)


def test_taillard_instances_are_recognised_by_their_times():
    instance = cfd.taillard("TA001")
    assert instance.times[:3, 0].tolist() == [54, 83, 15]
    assert best_known(cfd.Instance(instance.times)).best_makespan == 1278
    assert best_known(cfd.Instance(instance.times[:, ::-1], name="ta001")) is None
    with pytest.raises(cfd.InputError, match="ta001 to ta120"):
        cfd.taillard("ta121")


@pytest.mark.parametrize("kind", KINDS)
def test_generators_are_seeded(kind):
    instance = cfd.generate(30, 3, seed=4, kind=kind)
    assert instance == cfd.generate(30, 3, seed=4, kind=kind) != cfd.generate(30, 3, 5, kind=kind)
    assert instance.times.shape == (30, 3)
    assert instance.times.min() >= 1


def test_generated_kinds_have_their_character():
    def times(kind, stages=20):
        return cfd.generate(500, stages, kind=kind).times

    assert (times("uniform").min(), times("uniform").max()) == (1, 99)
    assert np.median(times("lognormal")) < times("lognormal").mean() == pytest.approx(50, rel=0.03)
    assert np.corrcoef(times("job-correlated").T)[0, 1] > 0.8
    assert np.corrcoef(times("stage-correlated"))[0, 1] > 0.7
    assert times("perioperative", 3).mean(axis=0) == pytest.approx([45, 54, 74], rel=0.07)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [((5, 2, -1), "seed"), ((2.5, 2), "number of jobs"), ((10**9, 2), "1 to 2,000 jobs")],
)
def test_bad_generator_arguments(arguments, words):
    with pytest.raises(cfd.InputError, match=words):
        cfd.generate(*arguments)
