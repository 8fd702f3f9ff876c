"""Reading times beside pandas.read_csv, which guesses nothing, and how soon a limit refuses."""

from contextlib import suppress
from functools import partial
from io import BytesIO

import numpy as np
import pandas as pd

from benchmarks.support.timing import hardware, median_seconds
from cfd_core import InputError, generate, read_instance


def wide(jobs: int, stages: int, *, decimals: bool = False) -> pd.DataFrame:
    times = generate(jobs, stages).times
    if decimals:
        times = (times + np.random.default_rng(0).random(times.shape)).round(4)
    columns = [f"M{stage + 1}" for stage in range(stages)]
    return pd.DataFrame(times, [f"J{job + 1}" for job in range(jobs)], columns).rename_axis("Job")


def files() -> dict[str, bytes]:
    largest = wide(2_000, 200)
    frames = {
        "20 × 5": wide(20, 5),
        "500 × 20": wide(500, 20),
        "2,000 × 200": largest,
        "2,000 × 200, four decimals": wide(2_000, 200, decimals=True),
        "2,000 × 200, long": largest.melt(var_name="Stage", value_name="Time", ignore_index=False),
        "100,000 × 5, refused": pd.concat([wide(2_000, 5)] * 50),
        "100,000 × 100, refused": pd.concat([wide(2_000, 100)] * 50),
    }
    return {name: frame.to_csv().encode() for name, frame in frames.items()}


def read(data: bytes) -> None:
    with suppress(InputError):
        read_instance(data)


def main() -> None:
    print(hardware())
    for name, data in files().items():
        ours, plain = median_seconds(
            partial(read, data), lambda data=data: pd.read_csv(BytesIO(data)), repeats=3
        )
        print(f"{name:28} {ours:7.3f} s  {ours / plain:5.1f} × read_csv")


if __name__ == "__main__":
    main()
