import os

import pytest
from playwright.sync_api import expect

from tests.browser.harness import (
    TIMEOUT_MS,
    find_browser,
    running_browser,
    running_server,
    watched_page,
)

expect.set_options(timeout=TIMEOUT_MS)


@pytest.fixture(scope="package")
def browser():
    if not find_browser():
        reason = "No Chromium or Chrome on the PATH. Install one, or set CFD_BROWSER to its path."
        (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)
    with running_browser() as started:
        yield started


@pytest.fixture(scope="package")
def server(browser):
    with running_server() as started:
        yield started


@pytest.fixture
def page(browser):
    with watched_page(browser) as opened:
        yield opened
