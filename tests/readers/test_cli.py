"""The command line has the library's corrections."""

import json
from dataclasses import fields

from click.testing import CliRunner

from cfd_core.cli import main
from cfd_core.io.instances.corrections import Corrections
from tests.readers.support import INPUTS


def solve(*arguments, stdin=None):
    return CliRunner().invoke(main, ["solve", "--method", "as-listed", *arguments], input=stdin)


def test_the_result_goes_to_stdout_and_the_reading_to_stderr():
    result = solve(str(INPUTS / "extra_columns.csv"), "--json")
    figures = json.loads(result.stdout)
    assert (figures["makespan"], figures["late_jobs"]) == (127, 0)
    assert "column “Priority” not used" in result.stderr


def test_every_correction_has_a_flag():
    options = {option.name for option in main.get_command(None, "solve").params}
    assert {field.name for field in fields(Corrections)} <= options


def test_a_flag_settles_what_the_message_names():
    content = "1;1.200;5\n2;7;6\n3;8;9\n"
    refused = solve("-", stdin=content)
    assert refused.exit_code == 2 and "--decimal" in refused.stderr
    flags = "--decimal , --job-column 0 --stage-column 2 --stage-column 1 --no-header --json"
    figures = json.loads(solve("-", *flags.split(), stdin=content).stdout)
    assert (figures["sequence"], figures["makespan"]) == (["J1", "J2", "J3"], 1218)
