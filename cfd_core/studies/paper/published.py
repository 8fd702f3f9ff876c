"""The paper's own figures, in the shape of our tables."""

import tomllib
from pathlib import Path

import pandas as pd

from cfd_core.studies.paper.batches import NAMES
from cfd_core.studies.paper.study import Study

CITATION = (
    "Li, Nault and Ye (2018), Trade-off Balancing in Scheduling for Flow Shop Production and "
    "Perioperative Processes"
)
DEPEND_ON_SAMPLE_SIZE = ("t_tests", "control")


def published_tables(study: Study) -> dict[str, pd.DataFrame]:
    """What the paper prints for the study's instances, by the keys of `Study.tables`."""
    printed = tomllib.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8"))
    tables = {}
    for key, columns in printed.get(study.kind, {}).items():
        if study.quick and key in DEPEND_ON_SAMPLE_SIZE:
            continue
        rows, factors = columns.pop("rows", NAMES), columns.pop("factors", {})
        table = pd.DataFrame(columns, rows, dtype=float)
        tables[key] = (table * [factors.get(name, 1) for name in table]).round(4)
    return tables
