import threading
from itertools import permutations

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import cfd_core as cfd
from cfd_core.solvers import exact
from cfd_core.solvers.exact import MAX_FREE_JOBS, exact_front, prove_front, worst_objectives
from tests import naive
from tests.strategies import EXAMPLE, time_tables


def all_objectives(p, first=(), last=()):
    free = [job for job in range(len(p)) if job not in (*first, *last)]
    orders = np.array([(*first, *middle, *last) for middle in permutations(free)])
    row, totals = [0] * len(p[0]), 0
    for jobs in orders.T:
        ready = 0
        for stage, times in enumerate(np.array(p)[jobs].T):
            ready = row[stage] = np.maximum(ready, row[stage]) + times
        totals = totals + ready
    return ready.tolist(), totals.tolist()


def brute_front(p, first=(), last=()):
    front = []
    for point in sorted(set(zip(*all_objectives(p, first, last), strict=True))):
        if not front or point[1] < front[-1][1]:
            front.append(point)
    return front


def points(front):
    return [(point.makespan, point.total_completion) for point in front]


def test_the_worked_example():
    front = exact_front(cfd.Instance(EXAMPLE))
    assert front.exact
    assert points(front) == [(34, 126), (35, 122), (37, 121), (38, 119)]


@given(time_tables(max_jobs=8))
def test_equals_brute_force(p):
    front = exact_front(cfd.Instance(p))
    assert front.exact
    assert points(front) == brute_front(p)
    assert points(front) == [naive.objectives(p, point.sequence) for point in front]


@settings(max_examples=60)
@given(time_tables(max_jobs=12), st.data())
def test_equals_brute_force_with_locks(p, data):
    order = data.draw(st.permutations(range(len(p))))
    locked = order[data.draw(st.integers(0, 8) | st.just(8)) :]
    cut = data.draw(st.integers(0, len(locked)))
    locks = cfd.Locks(locked[:cut], locked[cut:])
    front = exact_front(cfd.Instance(p), locks=locks)
    assert front.exact
    assert points(front) == brute_front(p, locks.first, locks.last)
    assert all(locks.allows(point.sequence) for point in front)


@pytest.mark.parametrize("top", [3, 100, 10**5, 10**9])
@pytest.mark.parametrize("stages", [2, 7])
def test_pausing_at_every_step_loses_nothing(monkeypatch, top, stages):
    monkeypatch.setattr(exact, "CHUNK_WORK", 1)
    p = np.random.default_rng(top).integers(0, top, (10, stages)).tolist()
    front = exact_front(cfd.Instance(p), locks=cfd.Locks([4], [7]))
    assert points(front) == brute_front(p, [4], [7])


@pytest.mark.parametrize("row", [[0, 0, 0], [3, 9, 4]])
def test_identical_jobs_at_the_limit_give_one_point(row):
    front = exact_front(cfd.Instance([row] * MAX_FREE_JOBS))
    assert front.exact
    assert points(front) == [naive.objectives([row] * MAX_FREE_JOBS, range(MAX_FREE_JOBS))]


def test_the_unit_does_not_change_the_front():
    whole = cfd.generate(9, 4)
    tenths = exact_front(cfd.Instance(whole.times / 10))
    assert [one.sequence for one in tenths] == [one.sequence for one in exact_front(whole)]


def test_the_limit_counts_unlocked_jobs():
    instance = cfd.generate(40, 3)
    with pytest.raises(cfd.InputError, match=f"{MAX_FREE_JOBS + 1}. Use search_front"):
        exact_front(instance, locks=cfd.Locks(range(39 - MAX_FREE_JOBS)))
    assert exact_front(instance, locks=cfd.Locks(range(32))).exact


def test_a_cancelled_proof_is_not_exact():
    cancel = threading.Event()
    cancel.set()
    front = exact_front(cfd.generate(MAX_FREE_JOBS, 20), cancel=cancel)
    assert len(front) == 1
    assert not front.exact


def test_a_work_budget_is_repeatable_and_keeps_the_start():
    instance = cfd.generate(MAX_FREE_JOBS, 20)
    neh = cfd.solve(instance, cfd.NEH())
    one, other = (prove_front(instance, None, lambda work: work > 0, [neh]) for _ in range(2))
    assert one == other
    assert not one.exact
    assert one[0].makespan <= neh.makespan


@settings(max_examples=25)
@given(time_tables(max_jobs=8))
def test_the_worst_order_equals_brute_force(p):
    makespans, totals = all_objectives(p)
    assert worst_objectives(cfd.Instance(p)) == (max(makespans), max(totals))
