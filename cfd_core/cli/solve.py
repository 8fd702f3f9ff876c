"""`cfd-explorer solve`."""

from dataclasses import asdict

import click

import cfd_core.solvers.method as solver
from cfd_core.analysis.measures import measure
from cfd_core.cli.output import json_option, print_json, print_table, progress_bar
from cfd_core.cli.source import takes_instance
from cfd_core.model.instance import Instance
from cfd_core.report.words import MEASURE_LABELS
from cfd_core.solvers.cfd import BOUNDS, CFD, Bounds
from cfd_core.solvers.classic import HEURISTICS, RULES

OTHER_METHODS = {method.name.lower().replace(" ", "-"): method for method in (*HEURISTICS, *RULES)}


@click.command()
@takes_instance
@click.option(
    "--method",
    type=click.Choice(["cfd", *OTHER_METHODS], case_sensitive=False),
    default="cfd",
    show_default=True,
)
@click.option("--alpha", default=0.5, show_default=True, help="0: short wait; 1: finish early.")
@click.option("--beta", type=float, help="The same weight in CFD's second phase. Default: alpha.")
@click.option("--bounds", type=click.Choice(BOUNDS), default="fitted", show_default=True)
@json_option
def solve(
    instance: Instance, method: str, alpha: float, beta: float | None, bounds: Bounds, as_json: bool
) -> None:
    """Order the jobs of SOURCE: a file, or a Taillard name such as ta001."""
    chosen = OTHER_METHODS.get(method) or CFD(alpha, beta, bounds)
    with progress_bar(f"Solving with {chosen.name}"):
        schedule = solver.solve(instance, chosen)
    figures = {key: value for key, value in asdict(measure(schedule)).items() if value is not None}
    if as_json:
        print_json({"method": chosen.name, "sequence": schedule.job_names, **figures})
    else:
        rows = [(MEASURE_LABELS[key], value) for key, value in figures.items()]
        print_table(f"{chosen.name} on {instance.name}", ("Measure", "Value"), rows)
        click.echo(f"Sequence: {', '.join(schedule.job_names)}")
