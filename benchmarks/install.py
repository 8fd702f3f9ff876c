"""Install the wheel and the git URL outside the checkout, and use each from an empty folder.

Name the interpreters to try, such as `python3.11 python3.13`. The git URL gives the last commit.
"""

import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

import click
from playwright.sync_api import expect

import cfd_core as cfd
from benchmarks.support.timing import hardware
from cfd_core.cli.output import print_table
from tests.browser.explore_panel import open_panel
from tests.browser.harness import ROOT, TIMEOUT_MS, running_browser, running_server, watched_page

PIP = ("-m", "pip", "--quiet", "--disable-pip-version-check")


def install_and_use(browser: Any, python: str, source: str) -> tuple[str, float]:
    """The interpreter's version, and the seconds from no environment to charts on screen."""
    expected = cfd.solve(cfd.taillard("ta001"), cfd.CFD()).makespan
    started = time.perf_counter()
    with tempfile.TemporaryDirectory() as folder:
        tools = Path(folder, "venv", "bin")
        subprocess.run([python, "-m", "venv", tools.parent], check=True)
        subprocess.run([tools / "python", *PIP, "install", source], check=True)
        command = tools / "cfd-explorer"
        answer = subprocess.check_output([command, "solve", "ta001", "--json"], cwd=folder)
        with running_server([command], folder) as server, watched_page(browser) as page:
            shown = open_panel(page, server, "?taillard=ta001").figures()[0]
        if not json.loads(answer)["makespan"] == shown == expected:
            raise SystemExit(f"{source} on {python} does not give the makespan {expected}.")
        version = subprocess.check_output([tools / "python", "--version"], text=True)
        return version.strip(), time.perf_counter() - started


@click.command(help=__doc__)
@click.argument("pythons", nargs=-1)
def main(pythons: tuple[str, ...]) -> None:
    expect.set_options(timeout=TIMEOUT_MS)
    with tempfile.TemporaryDirectory() as folder, running_browser() as browser:
        subprocess.run([sys.executable, *PIP, "wheel", "--no-deps", "-w", folder, ROOT], check=True)
        sources = {"Wheel": str(next(Path(folder).iterdir())), "Git URL": f"git+{ROOT.as_uri()}"}
        rows = [
            (name, *install_and_use(browser, python, source))
            for python in pythons or (sys.executable,)
            for name, source in sources.items()
        ]
    print_table(hardware(), ("From", "On", "Seconds to charts"), rows)


if __name__ == "__main__":
    main()
