import psutil
import pytest
from playwright.sync_api import expect

from cfd_core.ui.navigation import PAGES
from tests.browser.explore_panel import open_panel, upload
from tests.browser.harness import running_server, settle, watched_page


def assert_on_page(page, name):
    expect(page).to_have_title(f"{name.capitalize()} · CFD Explorer")
    settle(page)
    assert page.get_by_role("dialog").count() == 0


def test_the_first_visit_of_a_new_server_may_be_to_any_page(page):
    with running_server() as fresh:
        page.goto(f"{fresh.url}/data")
        assert_on_page(page, "data")
        expect(page.get_by_role("link", name="Learn").first).to_be_visible()


@pytest.mark.parametrize("name", PAGES)
def test_a_cold_link_opens_its_page(page, server, name):
    page.goto(f"{server.url}/{name}")
    assert_on_page(page, name)


def test_the_server_listens_on_loopback_only(server):
    connections = psutil.Process(server.process.pid).net_connections()
    assert {one.laddr.ip for one in connections if one.status == psutil.CONN_LISTEN} == {
        "127.0.0.1"
    }


def test_a_visitor_sees_no_other_visitors_upload(page, server, browser):
    upload(open_panel(page, server), "Job,Cut,Weld\nPrivate,1,2\nSecret,3,4\n")
    with watched_page(browser) as other:
        panel = open_panel(other, server)
        other.get_by_test_id("stSidebar").get_by_text("Upload", exact=True).first.click()
        expect(other.get_by_text("Showing")).to_contain_text("Machine shop")
        assert "Secret" not in panel.sequence()
