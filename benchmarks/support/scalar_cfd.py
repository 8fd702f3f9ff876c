"""The baseline: CFD's two phases as plain scalar numba, with prefixes reused."""

import numpy as np
from numba import njit

from cfd_core.kernels.arrays import Floats, Ints


@njit
def initial(p: Ints, alpha: float) -> Ints:
    n, m = p.shape
    left, order, total = list(range(n)), np.empty(n, np.int64), p.sum(0)
    row, c, rest = np.zeros(m, np.int64), np.zeros(m, np.int64), np.zeros(m, np.int64)
    for h in range(n):
        u = len(left)
        now, future = np.zeros(u), np.zeros(u)
        for q in range(u):
            x = s1 = 0
            for i in range(m):
                x = max(x, row[i]) + p[left[q], i]
                c[i], rest[i] = x * (u - 1), total[i] - p[left[q], i]
                s1 += x
            s2 = s1 * (u - 1)
            for _ in range(u - 1):
                x = 0
                for i in range(m):
                    x = max(x, c[i]) + rest[i]
                    c[i] = x
                    s2 += x
            now[q], future[q] = -s1, s2
        now, future = now - now.min(), future - future.min()
        j = left.pop(
            np.argmin(alpha * now / max(now.max(), 1) + (1 - alpha) * future / max(future.max(), 1))
        )
        order[h], x = j, 0
        for i in range(m):
            x = max(x, row[i]) + p[j, i]
            row[i] = x
            total[i] -= p[j, i]
    return order


@njit
def insert(p: Ints, first: Ints, w_makespan: Floats, w_total: Floats) -> Ints:
    n, m = p.shape
    s, head, flow, c = (
        first.copy(),
        np.zeros((n + 1, m), np.int64),
        np.zeros(n + 1, np.int64),
        np.zeros(m, np.int64),
    )
    for k in range(1, n):
        for r in range(k):
            x = 0
            for i in range(m):
                x = max(x, head[r, i]) + p[s[r], i]
                head[r + 1, i] = x
            flow[r + 1] = flow[r] + x
        best, at = np.inf, 0
        for r in range(k + 1):
            x = 0
            for i in range(m):
                x = max(x, head[r, i]) + p[first[k], i]
                c[i] = x
            t = flow[r] + x
            for q in range(r, k):
                x = 0
                for i in range(m):
                    x = max(x, c[i]) + p[s[q], i]
                    c[i] = x
                t += x
            v = w_makespan[k] * x + w_total[k] * t
            if v < best:
                best, at = v, r
        for q in range(k, at, -1):
            s[q] = s[q - 1]
        s[at] = first[k]
    return s
