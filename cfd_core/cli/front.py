"""`cfd-explorer front`."""

from collections.abc import Sequence
from typing import Any

import click

from cfd_core.analysis.bounds import makespan_lower_bound
from cfd_core.cli.output import json_option, print_json, print_table, progress_bar
from cfd_core.cli.source import takes_instance
from cfd_core.errors import InputError
from cfd_core.model.checks import number_between
from cfd_core.model.front import Front
from cfd_core.model.instance import Instance
from cfd_core.model.locks import Locks
from cfd_core.model.schedule import Schedule
from cfd_core.report.words import MEASURE_LABELS, count, number, with_unit
from cfd_core.solvers.search.driver import DEFAULT_TIME_LIMIT, search_front

FIGURES = ("makespan", "total_completion", "mean_flow_time")


@click.command()
@takes_instance
@click.option("--time-limit", type=float, help="In seconds. Default: 2, unless there is a budget.")
@click.option("--max-evaluations", type=int, help="A budget, which makes the result repeatable.")
@click.option("--seed", default=0, show_default=True)
@click.option("--threads", type=int, help="Default: one for each core.")
@click.option("--first", multiple=True, metavar="JOB", help="Lock to the start. Repeat, in order.")
@click.option("--last", multiple=True, metavar="JOB", help="Lock to the end. Repeat, in order.")
@click.option("--finish-by", type=float, help="Pick the least mean flow time that ends by then.")
@click.option("--flow-within", type=float, help="Pick the earliest finish within this mean flow.")
@json_option
def front(
    instance: Instance,
    time_limit: float | None,
    max_evaluations: int | None,
    seed: int,
    threads: int | None,
    first: tuple[str, ...],
    last: tuple[str, ...],
    finish_by: float | None,
    flow_within: float | None,
    as_json: bool,
) -> None:
    """Search for the best trade-offs in SOURCE: a file, or a Taillard name such as ta001."""
    locks = _locks_by_name(instance, first, last)
    for flag, value in (("--finish-by", finish_by), ("--flow-within", flow_within)):
        if value is not None:
            number_between(value, flag)
    with progress_bar("Searching") as show:
        found = search_front(
            instance,
            DEFAULT_TIME_LIMIT if time_limit is None else time_limit,
            max_evaluations,
            seed,
            threads,
            locks=locks,
            progress=lambda share, _: show(share),
        )
    bound = makespan_lower_bound(instance)
    if as_json:
        print_json(_document(found, bound, finish_by, flow_within))
        return
    _print_front(found, bound)
    picks = _answers(found, bound, finish_by, flow_within) or _landmarks(found)
    for heading, schedule in picks:
        click.echo(f"\n{heading}\n  {_summary(schedule)}")
        click.echo(f"  Sequence: {', '.join(schedule.job_names)}")


def _locks_by_name(instance: Instance, first: Sequence[str], last: Sequence[str]) -> Locks:
    names = [*first, *last]
    for name in names:
        if name not in instance.jobs:
            known = ", ".join(instance.jobs[:8]) + (", …" if instance.n_jobs > 8 else "")
            raise InputError(f"There is no job “{name}” to lock. The jobs are {known}.")
        if names.count(name) > 1:
            raise InputError(f"Job “{name}” is locked to two places. Lock each job once.")
    return Locks(map(instance.jobs.index, first), map(instance.jobs.index, last))


def _document(
    found: Front, bound: float, finish_by: float | None, flow_within: float | None
) -> dict[str, Any]:
    picks = {"knee": found.knee}
    if finish_by is not None:
        picks["finish_by"] = found.finishing_by(finish_by)
    if flow_within is not None:
        picks["flow_within"] = found.flowing_within(flow_within)
    return {
        "exact": found.exact,
        "makespan_lower_bound": bound,
        "front": [_as_json(schedule) for schedule in found],
        **{key: schedule and _as_json(schedule) for key, schedule in picks.items()},
    }


def _as_json(schedule: Schedule) -> dict[str, Any]:
    return {"sequence": schedule.job_names, **{key: getattr(schedule, key) for key in FIGURES}}


def _print_front(found: Front, bound: float) -> None:
    instance, knee = found[0].instance, found.knee
    kind = "Exact front" if found.exact else "Best front found"
    print_table(
        f"{kind} for {instance.name}: {count(len(found), 'schedule')}",
        [*(with_unit(MEASURE_LABELS[key], instance.unit) for key in FIGURES), ""],
        (
            [*(getattr(schedule, key) for key in FIGURES), "knee" if schedule is knee else ""]
            for schedule in found
        ),
    )
    if not found.exact:
        click.echo(f"No order can finish before {number(bound)}.")


def _landmarks(found: Front) -> list[tuple[str, Schedule]]:
    if len(found) == 1:
        return [("Best on both counts", found[0])]
    picks = ("Earliest finish", found[0]), ("Knee", found.knee), ("Least mean flow time", found[-1])
    return [(heading, schedule) for heading, schedule in picks if schedule]


def _answers(
    found: Front, bound: float, finish_by: float | None, flow_within: float | None
) -> list[tuple[str, Schedule]]:
    """A heading and a schedule for each question: the answer, or else what comes closest."""
    answers: list[tuple[str, Schedule]] = []
    if finish_by is not None:
        wish, best = f"finishes by {number(finish_by)}", found.finishing_by(finish_by)
        heading = _unmet(wish, proven=found.exact or finish_by < bound)
        answers.append((f"Least mean flow time that {wish}", best) if best else (heading, found[0]))
    if flow_within is not None:
        wish = f"has a mean flow time within {number(flow_within)}"
        best, heading = found.flowing_within(flow_within), _unmet(wish, proven=found.exact)
        answers.append((f"Earliest finish that {wish}", best) if best else (heading, found[-1]))
    return answers


def _unmet(wish: str, *, proven: bool) -> str:
    return f"{'No order' if proven else 'Nothing found'} {wish}. The closest is:"


def _summary(schedule: Schedule) -> str:
    return f"Makespan {number(schedule.makespan)}, mean flow time {number(schedule.mean_flow_time)}"
