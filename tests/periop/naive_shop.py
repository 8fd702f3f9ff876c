"""The shop's rules, one whole time unit after another."""

from itertools import count


def play(p, sequence, capacity, turnover, blocking, release=None, ties=None):
    """Start, leave and unit, each a list of rows by job."""
    stages = range(len(capacity))
    start, leave, unit = ([[None] * len(capacity) for _ in p] for _ in range(3))

    def is_free(stage, one, now):
        users = [job for job in sequence if unit[job][stage] == one]
        gone = [leave[job][stage] for job in users]
        return all(left is not None and left + turnover[stage] <= now for left in gone)

    def ready_at(job, stage):
        if stage == 0:
            return release[job] if release else 0
        before = start[job][stage - 1]
        return float("inf") if before is None else before + p[job][stage - 1]

    def next_job(stage, one):
        waiting = [job for job in sequence if start[job][stage] is None]
        if stage == 1 and ties:
            waiting = [job for job in waiting if ties[job] == one]
        elif stage > 0:
            waiting.sort(key=lambda job: ready_at(job, stage))
        return waiting[0] if waiting else None

    def start_one(stage, now):
        for one in range(capacity[stage]):
            job = next_job(stage, one)
            if job is not None and ready_at(job, stage) <= now and is_free(stage, one, now):
                start[job][stage], unit[job][stage] = now, one
                if not blocking or stage == stages[-1]:
                    leave[job][stage] = now + p[job][stage]
                if blocking and stage > 0:
                    leave[job][stage - 1] = now
                return True
        return False

    for now in count():
        moved = True
        while moved:
            moved = False
            for stage in reversed(stages):
                while start_one(stage, now):
                    moved = True
        if all(row[-1] is not None for row in start):
            return start, leave, unit
