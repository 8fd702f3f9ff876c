from itertools import permutations

from hypothesis import given

from cfd_core import Instance, taillard
from cfd_core.analysis.bounds import makespan_lower_bound
from cfd_core.model.taillard import benchmarks
from tests import naive
from tests.strategies import time_tables


@given(time_tables(max_jobs=5))
def test_no_order_beats_the_bound_and_two_stages_reach_it(times):
    least = min(naive.objectives(times, order)[0] for order in permutations(range(len(times))))
    bound = makespan_lower_bound(Instance(times))
    assert max(map(sum, times)) <= bound <= least
    assert bound == least or len(times[0]) > 2


def test_it_is_close_below_the_best_known():
    for name in list(benchmarks())[::10]:
        assert 0.85 <= makespan_lower_bound(taillard(name)) / benchmarks()[name].best_makespan <= 1


def test_it_is_in_the_instances_unit():
    assert makespan_lower_bound(Instance([[0.5, 1.25], [1, 0.25]])) == 2.0
