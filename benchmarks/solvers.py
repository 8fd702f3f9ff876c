"""CFD beside a scalar baseline, NEH beside bnbpy, and the sweep beside one thread. All on ta111."""

import numpy as np
from bnbprob.pafssp.environ import PermFlowShop

import cfd_core as cfd
from benchmarks.support import scalar_cfd
from benchmarks.support.timing import hardware, median_seconds
from cfd_core.cli.output import print_table
from cfd_core.solvers.cfd import WEIGHTS, first_phase, insertion_scales, second_phase


def main() -> None:
    instance = cfd.taillard("ta111")
    times, scales = np.array(instance.times), insertion_scales(instance, "fitted")
    peer = PermFlowShop.from_p(times.tolist())

    def scalar() -> tuple[int, ...]:
        return tuple(scalar_cfd.insert(times, scalar_cfd.initial(times, 0.5), *scales / 2))

    def sweep_on_one_thread() -> None:
        for alpha in WEIGHTS:
            first = first_phase(instance, alpha)
            for beta in WEIGHTS:
                cfd.evaluate(instance, second_phase(instance, first, beta, scales))

    if scalar() != cfd.solve(instance, cfd.CFD(0.5)).sequence:
        raise SystemExit("The baseline's sequence differs from CFD's.")
    makespans = peer.neh_initialization().calc_bound(), cfd.solve(instance, cfd.NEH()).makespan

    contests = {
        "CFD(0.5) / scalar numba": (lambda: cfd.solve(instance, cfd.CFD(0.5)), scalar),
        "NEH / bnbpy 0.1.0": (lambda: cfd.solve(instance, cfd.NEH()), peer.neh_initialization),
        "Sweep / one thread": (lambda: cfd.sweep(instance), sweep_on_one_thread),
    }
    rows = []
    for name, works in contests.items():
        ours, theirs = median_seconds(*works)
        rows.append((name, 1000 * ours, 1000 * theirs, theirs / ours))
    print_table(hardware(), ("Ours / theirs", "Ours (ms)", "Theirs (ms)", "Times as fast"), rows)
    print("NEH's makespan: bnbpy {}, ours {}.".format(*makespans))


if __name__ == "__main__":
    main()
