import math
from itertools import pairwise, permutations
from threading import Event

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cfd_core import InputError, Instance, Locks, evaluate, generate, solve, taillard
from cfd_core.analysis.bounds import makespan_lower_bound
from cfd_core.model.taillard import benchmarks
from cfd_core.solvers.paper_methods import paper_methods
from cfd_core.solvers.search import driver, limits, runner, search_front
from tests import naive
from tests.search.test_kernels import non_dominated
from tests.strategies import time_tables


def points(front):
    return [(schedule.makespan, schedule.total_completion) for schedule in front]


def check(front, instance, locks=None):
    times = instance.times.tolist()
    assert len(front) > 0
    for schedule, point in zip(front, points(front), strict=True):
        assert sorted(schedule.sequence) == list(range(instance.n_jobs))
        assert naive.objectives(times, schedule.sequence) == pytest.approx(point, rel=1e-14)
        assert locks is None or locks.allows(schedule.sequence)
    assert all(a[0] < b[0] and a[1] > b[1] for a, b in pairwise(points(front)))


def covers(front, schedules):
    return all(
        any(ours[0] <= theirs[0] and ours[1] <= theirs[1] for ours in points(front))
        for theirs in points(schedules)
    )


@pytest.fixture
def clock(monkeypatch):
    """A clock that gains `step` seconds each time it is read."""

    class Clock:
        now, step = 0.0, 0.0

        def perf_counter(self):
            self.now += self.step
            return self.now

    fake = Clock()
    for module in (limits, runner):
        monkeypatch.setattr(module, "time", fake)
    return fake


@settings(max_examples=40)
@given(time_tables(max_jobs=6), st.integers(0, 2), st.integers(0, 2))
def test_small_fronts_are_proven(times, first, last):
    jobs = list(range(len(times)))
    locks = Locks(jobs[:first], jobs[first:][:last])
    front = search_front(Instance(times), max_evaluations=1, locks=locks)
    every = (naive.objectives(times, order) for order in permutations(jobs) if locks.allows(order))
    assert front.exact
    assert points(front) == non_dominated(every)


def test_a_proof_that_does_not_fit_is_not_called_exact():
    instance = generate(14, 20)
    front = search_front(instance, max_evaluations=100_000)
    assert not front.exact
    check(front, instance)


@pytest.mark.parametrize(
    "times",
    [
        np.zeros((40, 3)),
        np.full((40, 3), 7),
        np.arange(40, 0, -1)[:, None],
        np.tile([[1, 9, 2], [8, 1, 3], [0, 0, 0]], (25, 1)),
        np.eye(33),
        generate(15, 200).times,
        generate(65, 2).times * 0.001,
        generate(40, 5).times * 10**4,
        generate(40, 5).times * 10**7,
        generate(20, 3).times * [1, 0, 10**7],
    ],
    ids=lambda times: f"{times.shape} to {times.max()}",
)
def test_awkward_instances(times):
    instance = Instance(times)
    front = search_front(instance, max_evaluations=300_000)
    check(front, instance)
    assert covers(front, [solve(instance, method) for method in paper_methods()])
    assert front[0].makespan >= makespan_lower_bound(instance)


def test_the_largest_instance_gets_better_than_as_listed():
    instance = generate(2000, 200)
    front = search_front(instance, max_evaluations=2000)
    check(front[:1], instance)
    assert front[0].makespan < evaluate(instance, range(2000)).makespan


@pytest.mark.parametrize("name", ["ta002", "ta043", "ta085"])
def test_the_smallest_budget_still_covers_the_papers_methods(name):
    instance = taillard(name)
    front = search_front(instance, max_evaluations=1)
    assert covers(front, [solve(instance, method) for method in paper_methods()])


@pytest.mark.parametrize("name", ["ta012", "ta044", "ta075"])
def test_both_ends_come_close_to_the_best_known(name):
    instance, best = taillard(name), benchmarks()[name]
    front = search_front(instance, max_evaluations=5_000_000)
    check(front, instance)
    assert not front.exact
    assert front[0].makespan <= 1.012 * best.best_makespan
    assert front[-1].total_completion <= 1.006 * best.best_total_completion


def test_a_budget_gives_one_result_whatever_the_threads_and_the_clock(clock, monkeypatch):
    monkeypatch.setattr(driver, "CORES", 5)
    instance = taillard("ta052")
    first = search_front(instance, max_evaluations=1_000_000, seed=3, threads=1)
    clock.step = 10.0
    for threads in (2, 5):
        assert search_front(instance, max_evaluations=1_000_000, seed=3, threads=threads) == first
    assert search_front(instance, None, 1_000_000, seed=4) != first


@pytest.mark.parametrize("budget", [None, 10**15])
def test_the_time_limit_ends_it_and_progress_rises(clock, budget):
    clock.step, instance, reports = 0.004, taillard("ta052"), []
    front = search_front(instance, 2.0, budget, progress=lambda *report: reports.append(report))
    assert 2 <= clock.now < 2.1
    shares = [share for share, _ in reports]
    assert 6 <= len(shares) <= 9
    assert shares == sorted(shares)
    assert 0 <= shares[0] < 0.1 < 0.8 < shares[-1] <= 1
    assert covers(front, reports[-1][1])
    check(front, instance)


def test_compiling_does_not_count(clock, monkeypatch):
    def compile_slowly(_):
        clock.now += 60

    monkeypatch.setattr(driver, "compile_search", compile_slowly)
    clock.step = 0.01
    search_front(taillard("ta052"), 1.0)
    assert clock.now >= 61


@pytest.mark.parametrize("jobs", [14, 60])
@pytest.mark.parametrize("reports_before", [1, 60])
def test_a_cancelled_search_returns_what_it_has(clock, jobs, reports_before):
    clock.step, instance, cancel, fronts = 1.0, generate(jobs, 20), Event(), []

    def progress(_, front):
        fronts.append(front)
        if len(fronts) == reports_before:
            cancel.set()

    front = search_front(instance, max_evaluations=10**12, progress=progress, cancel=cancel)
    assert not front.exact
    assert len(fronts) <= reports_before + 1
    assert covers(front, fronts[-1])
    check(front, instance)


def test_it_continues_from_an_earlier_front_even_past_the_cap_on_points(monkeypatch):
    instance = taillard("ta052")
    earlier = search_front(instance, max_evaluations=1_000_000)
    monkeypatch.setattr(runner, "MAX_POINTS", 3)
    assert not covers(search_front(instance, max_evaluations=50_000, seed=1), earlier)
    assert covers(search_front(instance, max_evaluations=50_000, seed=1, start=earlier), earlier)


@pytest.mark.parametrize("locks", [Locks([7, 3, 40]), Locks(last=[0]), Locks(range(20), [31, 30])])
def test_locks_hold_for_the_search_and_its_start(locks):
    instance = taillard("ta042")
    unlocked = search_front(instance, max_evaluations=100_000)
    front = search_front(instance, max_evaluations=1_000_000, start=unlocked, locks=locks)
    check(front, instance, locks)
    assert covers(front, [evaluate(instance, locks.apply(one.sequence)) for one in unlocked])


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"time_limit": None}, "never end"),
        ({"time_limit": 0}, "time limit"),
        ({"time_limit": math.nan}, "time limit"),
        ({"time_limit": math.inf}, "time limit"),
        ({"max_evaluations": 0}, "budget"),
        ({"seed": -1}, "seed"),
        ({"threads": 0}, "threads"),
        ({"locks": Locks([20])}, "Job 20"),
        ({"start": [[0, 1]]}, "starts from schedules"),
        ({"start": [evaluate(Instance([[1]]), [0])]}, "lacks job 1"),
    ],
)
def test_bad_arguments(arguments, message):
    with pytest.raises(InputError, match=message):
        search_front(taillard("ta001"), **arguments)
