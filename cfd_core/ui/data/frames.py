"""An instance as the grid's frame, and back. Columns have fixed ids, so any name can head one."""

from collections.abc import Sequence
from itertools import count
from typing import Any, Literal

import numpy as np
import pandas as pd
import streamlit as st

from cfd_core.errors import InputError
from cfd_core.model.instance import Instance
from cfd_core.report.words import with_unit

ROW_HEIGHT = 35


def instance_frame(instance: Instance) -> pd.DataFrame:
    frame = pd.DataFrame(instance.times.astype(float), columns=_stage_ids(instance))
    frame.insert(0, "job", instance.jobs)
    return frame.assign(due=np.nan if instance.due is None else instance.due)


def column_config(instance: Instance) -> dict[str, Any]:
    number = st.column_config.NumberColumn
    stages = zip(_stage_ids(instance), instance.stages, strict=True)
    return {
        "job": st.column_config.TextColumn("Job", pinned=True),
        **{column: number(stage, min_value=0) for column, stage in stages},
        "due": number("Due date", help="Optional: the time after the start, in the same unit."),
    }


def grid_height(rows: int, most_in_view: int) -> int | Literal["content"]:
    return "content" if rows <= most_in_view else ROW_HEIGHT * (most_in_view + 1)


def from_frame(frame: pd.DataFrame, like: Instance) -> Instance:
    """The edited jobs, with the stages and unit of `like`. Wholly empty rows are passed over."""
    names = frame["job"].fillna("")
    rows = frame[(names != "") | frame.drop(columns="job").notna().any(axis=1)]
    spare = (name for number in count(like.n_jobs) if (name := f"J{number}") not in set(names))
    jobs = [name or next(spare) for name in names[rows.index]]
    times, due = rows[_stage_ids(like)].to_numpy(float), rows["due"].to_numpy(float)
    for job, stage in np.argwhere(np.isnan(times))[:1]:
        raise InputError(
            f"Job “{jobs[job]}” has no time on stage “{like.stages[stage]}” yet. "
            "Enter it, or 0 if the job skips that stage."
        )
    dates = None if np.isnan(due).all() else due
    return Instance(times, jobs, like.stages, like.unit, dates, name=like.name)


def with_stages(instance: Instance, stages: Sequence[str], unit: str | None) -> Instance:
    """A stage keeps its times under its name, or else in its place. A new one has zeros."""
    times = np.zeros((instance.n_jobs, len(stages)))
    old = [" ".join(name.split()) for name in instance.stages]
    for place, name in enumerate(stages):
        renamed = place < len(old) and old[place] not in stages
        if name in old or renamed:
            times[:, place] = instance.times[:, old.index(name) if name in old else place]
    return Instance(times, instance.jobs, stages, unit, instance.due, name=instance.name)


def plain_frame(instance: Instance) -> pd.DataFrame:
    """The instance as a table that people can edit and open again."""
    frame = pd.DataFrame(instance.times, columns=[_heading(s, instance) for s in instance.stages])
    frame.insert(0, "Job", instance.jobs, allow_duplicates=True)
    if instance.due is not None:
        heading = _heading("Due date", instance)
        frame.insert(frame.shape[1], heading, instance.due, allow_duplicates=True)
    return frame


def _heading(name: str, instance: Instance) -> str:
    return with_unit(name, instance.unit) if instance.unit else name


def _stage_ids(instance: Instance) -> list[str]:
    return [f"stage {number}" for number in range(instance.n_stages)]
