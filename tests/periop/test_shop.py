import pickle

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from cfd_core import InputError, Instance, evaluate, measure
from cfd_core.analysis.measures import peak_count
from cfd_core.model.shop import Shop
from tests.periop import naive_shop
from tests.strategies import time_tables

ABC = Instance([[1, 5], [1, 1], [5, 1]], jobs="ABC")


@st.composite
def shop_problems(draw):
    """Small times, so that ties and zeros are common."""

    def several(size, low, high):
        return draw(st.lists(st.integers(low, high), min_size=size, max_size=size))

    jobs, stages, top = draw(st.integers(1, 9)), draw(st.integers(1, 4)), draw(st.integers(1, 7))
    shop = Shop(several(stages, 1, 3), several(stages, 0, 2), draw(st.booleans()))
    tied = stages > 1 and draw(st.booleans())
    return {
        "instance": Instance([several(stages, 0, top) for _ in range(jobs)]),
        "sequence": draw(st.permutations(range(jobs))),
        "shop": shop,
        "release": several(jobs, 0, 12) if draw(st.booleans()) else None,
        "units": several(jobs, 0, shop.capacity[1] - 1) if tied else None,
    }


@pytest.mark.parametrize(
    ("shop", "objectives"),
    [
        (None, (8, 21)),
        (Shop((1, 1), blocking=True), (12, 25)),
        (Shop((1, 2), blocking=True), (8, 17)),
        (Shop((1, 1), turnover=(1, 0)), (10, 23)),
    ],
)
def test_worked_example(shop, objectives):
    schedule = evaluate(ABC, [0, 1, 2], shop)
    assert (schedule.makespan, schedule.total_completion) == objectives


@given(shop_problems())
def test_the_kernel_follows_the_rules(problem):
    schedule, shop = evaluate(**problem), problem["shop"]
    expected = naive_shop.play(
        problem["instance"].times.tolist(),
        problem["sequence"],
        *(shop.capacity, shop.turnover, shop.blocking, problem["release"], problem["units"]),
    )
    assert (schedule.start.tolist(), schedule.leave.tolist(), schedule.unit.tolist()) == expected


@given(shop_problems())
def test_every_job_gets_through_without_deadlock(problem):
    schedule, shop = evaluate(**problem), problem["shop"]
    start, end, leave = schedule.start, schedule.end, schedule.leave
    assert (start[:, 0] >= (problem["release"] or 0)).all()
    assert (end - start == problem["instance"].times).all()
    assert (leave >= end).all()
    assert (start[:, 1:] >= leave[:, :-1]).all()
    assert (leave[:, :-1] == (start[:, 1:] if shop.blocking else end[:, :-1])).all()
    assert (np.diff(start[problem["sequence"], 0]) >= 0).all()


@given(shop_problems())
def test_no_unit_is_double_booked_and_no_capacity_exceeded(problem):
    schedule, shop = evaluate(**problem), problem["shop"]
    for stage, (capacity, turnover) in enumerate(zip(shop.capacity, shop.turnover, strict=True)):
        start, free = schedule.start[:, stage], schedule.leave[:, stage] + turnover
        units = schedule.unit[:, stage]
        assert peak_count(start, free) <= capacity
        assert set(units) <= set(range(capacity))
        for unit in set(units):
            stays = np.array(sorted(zip(start[units == unit], free[units == unit], strict=True)))
            assert (stays[1:, 0] >= stays[:-1, 1]).all()
    if problem["units"]:
        assert schedule.unit[:, 1].tolist() == problem["units"]


@given(time_tables(), st.randoms(use_true_random=False))
def test_one_unit_a_stage_is_the_line(times, random):
    instance = Instance(times)
    order = random.sample(range(len(times)), len(times))
    line, shop = evaluate(instance, order), evaluate(instance, order, Shop([1] * len(times[0])))
    assert shop.to_frame().equals(line.to_frame())
    assert measure(shop) == measure(line)


def test_turnover_and_release_may_be_finer_than_the_times():
    schedule = evaluate(ABC, [0, 1, 2], Shop((1, 1), (0.25, 1 / 3)), release=[0.1, 0, 0])
    assert schedule.start[:, 0].tolist() == [0.1, 1.35, 2.6]
    assert schedule.makespan == pytest.approx(0.1 + 1 + 5 + 1 / 3 + 1 + 1 / 3 + 1)


def test_idle_units_cost_nothing_but_count_in_utilisation():
    schedule = evaluate(ABC, [0, 1, 2], Shop((10**12, 10**12)), units=[10**11, 5, 5])
    assert schedule.unit[:, 1].tolist() == [10**11, 5, 5]
    assert schedule.end[:, 1].tolist() == [6, 2, 6]
    assert measure(evaluate(ABC, [0, 1, 2], Shop((7, 7)))).utilisation == pytest.approx(0.2)


def test_a_shop_schedule_survives_pickling():
    schedule = evaluate(ABC, [0, 1, 2], Shop((1, 1), blocking=True))
    assert pickle.loads(pickle.dumps(schedule)).leave.tolist() == [[1, 6], [6, 7], [11, 12]]


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: Shop((1, 0)), "capacity of stage 2"),
        (lambda: Shop(3), "one capacity a stage"),
        (lambda: Shop((1, 1), (5,)), "2 capacities but 1 turnover"),
        (lambda: Shop((1, 1), (0, float("nan"))), "turnover of stage 2"),
        (lambda: Shop((1, 1), blocking="no"), "True or False"),
        (lambda: evaluate(ABC, range(3), (1, 1)), "is no shop"),
        (lambda: evaluate(ABC, range(3), Shop((1, 1, 1))), "2 stages but the shop has 3"),
        (lambda: evaluate(ABC, range(3), Shop((1, 1), (1e300, 0))), "too large"),
        (lambda: evaluate(ABC, range(3), release=[0, -1, 0]), "release time of job “B”"),
        (lambda: evaluate(ABC, range(3), release=[0]), "3 jobs but 1 release"),
        (lambda: evaluate(ABC, range(3), Shop((1, 2)), units=[0, 1, 2]), "“C” is tied to unit 2"),
        (lambda: evaluate(ABC, range(3), Shop((1, 2)), units=[0, None, 1]), "unit of job “B”"),
        (lambda: evaluate(Instance([[1]]), [0], units=[0]), "only one stage"),
    ],
)
def test_bad_input_names_its_cause(call, cause):
    with pytest.raises(InputError, match=cause):
        call()
