"""Slow, obvious references in exact fractions. Nothing here imports the code under test."""

from fractions import Fraction


def append(row, times):
    result, ready = [], 0
    for free, time in zip(row, times, strict=True):
        ready = max(ready, free) + time
        result.append(ready)
    return result


def completion_rows(p, sequence):
    rows = [[0] * len(p[0])]
    for job in sequence:
        rows.append(append(rows[-1], p[job]))
    return rows[1:]


def objectives(p, sequence):
    rows = completion_rows(p, sequence)
    return rows[-1][-1], sum(row[-1] for row in rows)


def share(part, whole):
    return Fraction(part) / whole if whole else 0


def mean_job(p, jobs):
    return [share(sum(p[job][stage] for job in jobs), len(jobs)) for stage in range(len(p[0]))]


def deviations(p, row, left, job):
    rows = [append(row, p[job])]
    others = [other for other in left if other != job]
    artificial = mean_job(p, others)
    for _ in others:
        rows.append(append(rows[-1], artificial))
    return -sum(rows[0]), sum(map(sum, rows))


def normalised(values):
    return [share(value - min(values), max(values) - min(values)) for value in values]


def cfd_first_phase(p, alpha):
    left, order, row = list(range(len(p))), [], [0] * len(p[0])
    while left:
        now, future = zip(*(deviations(p, row, left, job) for job in left), strict=True)
        pairs = zip(normalised(now), normalised(future), strict=True)
        scores = [alpha * a + (1 - alpha) * b for a, b in pairs]
        order.append(left.pop(scores.index(min(scores))))
        row = append(row, p[order[-1]])
    return order


def bounds(p, form):
    """PLC and PUC on the last stage."""
    n, m = len(p), len(p[0])
    columns = [sorted(column) for column in zip(*p, strict=True)]
    plc, puc = ([[0] * (m + 1) for _ in range(n + 1)] for _ in range(2))
    for j in range(1, n + 1):
        for i in range(1, m + 1):
            spt, lpt = columns[i - 1][j - 1], columns[i - 1][-j]
            if form == "fitted":
                puc[j][i] = max(puc[j][i - 1], puc[j - 1][i]) + lpt
            else:
                puc[j][i] = puc[j - 1][i] + max(puc[j][i - 1] - plc[j - 1][i], 0) + lpt
            plc[j][i] = plc[j - 1][i] + max(plc[j][i - 1] - puc[j - 1][i], 0) + spt
    return [row[-1] for row in plc[1:]], [row[-1] for row in puc[1:]]


def insertions(sequence, job):
    return [[*sequence[:at], job, *sequence[at:]] for at in range(len(sequence) + 1)]


def insert_all(order, score):
    sequence = []
    for job in order:
        sequence = min(insertions(sequence, job), key=score)
    return sequence


def cfd(p, alpha, beta, form="fitted"):
    plc, puc = bounds(p, form)

    def score(sequence):
        k, (makespan, total) = len(sequence), objectives(p, sequence)
        total_range = sum(puc[:k]) - sum(plc[:k])
        return beta * share(makespan, puc[k - 1] - plc[0]) + (1 - beta) * share(total, total_range)

    return insert_all(cfd_first_phase(p, alpha), score)


def spt(p):
    return sorted(range(len(p)), key=lambda job: sum(p[job]))


def lpt(p):
    return sorted(range(len(p)), key=lambda job: -sum(p[job]))


def neh(p):
    return insert_all(lpt(p), lambda sequence: objectives(p, sequence)[0])


def _append_least(p, shift, index):
    n, m = len(p), len(p[0])
    left, order, row = list(range(n)), [], [0] * m

    def key(job):
        k, new = len(order), append(row, p[job])
        idle = sum(
            max(new[i - 2] - row[i - 1], 0)
            * m
            / (i - shift + Fraction(k * (m - i + shift), max(n - 2, 1)))
            for i in range(2, m + 1)
        )
        artificial = append(new, mean_job(p, [other for other in left if other != job]))
        return index(Fraction(n - k - 2) * idle, new[-1], artificial[-1]), idle

    while left:
        order.append(min(left, key=key))
        left.remove(order[-1])
        row = append(row, p[order[-1]])
    return order


def lr(p):
    return _append_least(p, 0, lambda idle, own, artificial: idle + own + artificial)


def ff(p):
    return _append_least(p, 1, lambda idle, own, _: idle / 4 + own)


def cds(p):
    orders = []
    for depth in range(1, max(len(p[0]), 2)):
        a, b = [sum(row[:depth]) for row in p], [sum(row[-depth:]) for row in p]
        early = sorted((job for job in range(len(p)) if a[job] <= b[job]), key=a.__getitem__)
        late = sorted((job for job in range(len(p)) if a[job] > b[job]), key=lambda job: -b[job])
        orders.append(early + late)
    return min(orders, key=lambda order: objectives(p, order)[0])
