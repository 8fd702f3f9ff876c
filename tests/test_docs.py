import re
import shlex

import pytest
from click.testing import CliRunner

import cfd_core
from cfd_core.cli import main
from tests.browser.harness import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
# These name a file or a cluster that the reader supplies.
NOT_RUNNABLE = re.compile(r"plan\.xlsx|jobs\.csv|week1\.csv|tcp://|^cfd-explorer study")


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", page.read_text(encoding="utf-8"), re.DOTALL)


def runnable(examples):
    return [example for example in examples if not NOT_RUNNABLE.search(example)]


COMMANDS = runnable(
    line
    for page in PAGES
    for block in blocks(page, "sh")
    for line in block.splitlines()
    if line.startswith("cfd-explorer ")
)


@pytest.fixture(autouse=True)
def in_the_clone(monkeypatch):
    monkeypatch.chdir(ROOT)


@pytest.mark.parametrize(
    "page", [page for page in PAGES if runnable(blocks(page, "python"))], ids=lambda page: page.name
)
def test_a_pages_python_examples_run_in_order(page):
    names = {}
    for example in runnable(blocks(page, "python")):
        exec(example, names)
    assert names["cfd"] is cfd_core


@pytest.mark.parametrize("command", COMMANDS)
def test_a_command_in_the_manual_answers(command):
    result = CliRunner().invoke(main, shlex.split(command, comments=True)[1:])
    assert result.exit_code == 0, result.output
    assert result.stdout.strip()


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_a_file_and_a_heading(page):
    for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text("utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings]


def test_the_api_page_names_everything_public():
    text = (ROOT / "docs/api.md").read_text("utf-8")
    assert [name for name in cfd_core.__all__ if not re.search(rf"\b{name}\b", text)] == []
