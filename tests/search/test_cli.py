import json

import pytest
from click.testing import CliRunner

from cfd_core.cli import main
from tests.strategies import EXAMPLE


@pytest.fixture
def example(tmp_path):
    rows = [",".join(map(str, (name, *row))) for name, row in zip("ABCDE", EXAMPLE, strict=True)]
    path = tmp_path / "jobs.csv"
    path.write_text("\n".join(["job,cut,weld,paint", *rows]))
    return str(path)


def front(*arguments):
    return CliRunner().invoke(main, ["front", *arguments])


def test_json_holds_the_front_and_the_answers(example):
    result = json.loads(front(example, "--finish-by", "36", "--flow-within", "1", "--json").stdout)
    points = [(point["makespan"], point["total_completion"]) for point in result["front"]]
    assert points == [(34, 126), (35, 122), (37, 121), (38, 119)]
    assert result["exact"]
    assert result["knee"] == result["finish_by"] == result["front"][1]
    assert result["finish_by"]["sequence"] == list("DABCE")
    assert result["flow_within"] is None


def test_the_table_is_followed_by_three_sequences(example):
    output = front(example).stdout
    assert "Exact front" in output
    assert "Knee\n  Makespan 35, mean flow time 24.4\n  Sequence: D, A, B, C, E" in output
    assert output.count("Sequence:") == 3


def test_an_unmet_wish_is_called_impossible_only_when_proven(example):
    assert "No order finishes by 33. The closest" in front(example, "--finish-by", "33").stdout
    output = front("ta021", "--max-evaluations=99", "--finish-by=2290", "--flow-within=9").stdout
    assert "Nothing found finishes by 2,290" in output
    assert "Nothing found has a mean flow time within 9" in output


def test_locks_by_name_and_a_repeatable_budget():
    locks = "--first=J5", "--first=J2", "--last=J1"
    arguments = "ta011", *locks, "--max-evaluations=50000", "--json"
    output = front(*arguments).stdout
    assert front(*arguments, "--threads", "1").stdout == output
    ends = {
        (*point["sequence"][:2], point["sequence"][-1]) for point in json.loads(output)["front"]
    }
    assert ends == {("J5", "J2", "J1")}


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("--first J99", "no job “J99”"),
        ("--first J1 --last J1", "“J1” is locked to two places"),
        ("--time-limit 0", "time limit"),
        ("--finish-by nan", "--finish-by must be"),
    ],
)
def test_bad_input_exits_with_a_plain_message(arguments, message):
    result = front("ta001", *arguments.split())
    assert result.exit_code == 2
    assert message in result.stderr
