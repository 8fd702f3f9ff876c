import json

import pandas as pd
import pytest
from click.testing import CliRunner

import cfd_core as cfd
from cfd_core.cli import main
from cfd_core.studies.paper import instances


def study(*arguments):
    return CliRunner().invoke(main, ["study", *map(str, arguments)])


@pytest.fixture
def shrunken_sets(monkeypatch):
    monkeypatch.setattr(instances, "SMALL_SIZES", ((5, 4), (7, 6)))
    first_twenty = dict(list(instances.benchmarks().items())[:20])
    monkeypatch.setattr(instances, "benchmarks", lambda: first_twenty)


def test_json_has_ours_the_papers_and_the_difference(shrunken_sets):
    document = json.loads(study("small", "--quick", "--json").stdout)
    assert document["instances"] == 20
    assert list(document["and"]) == [*(f"CFD({k / 10})" for k in range(11)), "NEH", "LR", "FF"]
    assert list(document["and"]["FF"]) == ["makespan", "total_completion"]
    assert document["paper"]["and"]["CFD(0.0)"] == {"makespan": 73.87, "total_completion": 14.71}
    assert document["paper"]["spread"]["NEH"]["makespan_std"] == 15.4
    difference = document["difference"]["and"]["LR"]["makespan"]
    assert difference == pytest.approx(document["and"]["LR"]["makespan"] - 75.10)
    for option in (("--bounds", "printed"), ("--seed", 1)):
        other = json.loads(study("small", "--quick", "--json", *option).stdout)
        assert other["and"] != document["and"]


def test_taillard_prints_each_of_the_papers_tables(shrunken_sets):
    printed = study("taillard").stdout
    for expected in ("Table 3", "Table 5", "Table 6", "Table 12", "86.93", "0.0129", "20 Taillard"):
        assert expected in printed
    assert "Table 5" not in study("taillard", "--quick").stdout


def test_own_files_are_studied_and_written(tmp_path):
    (tmp_path / "shop.csv").write_text("Job,Cut,Paint\nA,1,5\nB,1,1\nC,5,1\n")
    result = study(tmp_path / "shop.csv", "ta001", "--out", tmp_path / "out")
    assert "2 instances" in result.stdout
    assert "Paper" not in result.stdout
    assert "shop.csv: " in result.stderr
    rows = pd.read_csv(tmp_path / "out" / "study_instances.csv").query("method == 'NEH'")
    assert list(rows["makespan"]) == [8, cfd.solve(cfd.taillard("ta001"), cfd.NEH()).makespan] * 2
    assert list(rows["best_makespan"]) == [8, 1278] * 2
    assert set(pd.read_csv(tmp_path / "out" / "study_tables.csv")["bounds"]) == {
        "fitted",
        "printed",
    }


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("small", "ta001"), "alone"),
        (("missing.csv",), "missing.csv"),
        (("ta001", "--worst", "permutation"), "limited to 12 jobs"),
        (("ta001", "--json", "--out", f"{__file__}/out"), "Cannot write"),
    ],
)
def test_bad_input_exits_with_a_message(arguments, message):
    result = study(*arguments)
    assert result.exit_code == 2
    assert message in result.stderr
