"""The `cfd-explorer` command. Each subcommand has a module."""

from typing import Any

import click

from cfd_core.cli.dashboard import open_dashboard
from cfd_core.cli.front import front
from cfd_core.cli.periop import periop
from cfd_core.cli.solve import solve
from cfd_core.cli.study import study
from cfd_core.errors import InputError


class _Commands(click.Group):
    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except InputError as error:
            click.echo(f"Error: {error}", err=True)
            ctx.exit(2)


@click.group(cls=_Commands, invoke_without_command=True, commands=[solve, front, periop, study])
@click.option("--port", type=click.IntRange(1, 65535), help="Default: 8501 or the next free one.")
@click.option("--no-browser", is_flag=True, help="Print the address, but do not open it.")
@click.version_option(package_name="cfd-explorer")
@click.pass_context
def main(ctx: click.Context, port: int | None, no_browser: bool) -> None:
    """Explore the trade-off between finishing early and a short average wait.

    With no command, open the dashboard.
    """
    if ctx.invoked_subcommand is None:
        open_dashboard(port, browser=not no_browser)
