"""The dashboard in Chromium: start-up, a slider step beside a server round trip, and memory."""

import statistics
import tempfile
import time
from typing import Any

import psutil
from playwright.sync_api import expect

from benchmarks.support.timing import hardware
from cfd_core.cli.output import print_table
from tests.browser.explore_panel import Panel
from tests.browser.harness import TIMEOUT_MS, running_browser, running_server, watched_page

# From the input event to the end of the frame that paints it: a timer set in a frame runs after it.
SLIDER_STEPS = """async (slider) => {
    const times = [];
    for (let step = 0; step < 60; step++) {
        await new Promise(done => setTimeout(done, 30));
        slider.dispatchEvent(new PointerEvent("pointerdown"));
        const started = performance.now();
        slider.value = Math.abs(step % 20 - 10) / 10;
        slider.dispatchEvent(new Event("input"));
        await new Promise(done => requestAnimationFrame(() => setTimeout(done)));
        times.push(performance.now() - started);
    }
    dispatchEvent(new PointerEvent("pointerup"));
    return times;
}"""


def seconds_to_charts(browser: Any, cache: str) -> float:
    """From starting the command to the three charts on screen."""
    started = time.perf_counter()
    with running_server(env={"NUMBA_CACHE_DIR": cache}) as server, watched_page(browser) as page:
        page.goto(server.url)
        Panel(page).control.locator(".scatterlayer .point").first.wait_for()
        return time.perf_counter() - started


def round_trip_ms(panel: Panel) -> float:
    """The baseline: the charts redrawn through Python, which a change of the noise needs."""
    times = []
    for noise in range(11, 16):
        before = panel.risk.inner_text()
        panel.noise.fill(str(noise))
        started = time.perf_counter()
        panel.noise.press("Enter")
        panel.page.wait_for_function(
            "([risk, before]) => risk.innerText !== before",
            arg=[panel.risk.element_handle(), before],
        )
        times.append(1000 * (time.perf_counter() - started))
    return statistics.median(times)


def measure_instance(browser: Any, cache: str, name: str) -> list[float]:
    with running_server(env={"NUMBA_CACHE_DIR": cache}) as server, watched_page(browser) as page:
        panel, process = Panel(page), psutil.Process(server.process.pid)
        started = time.perf_counter()
        page.goto(f"{server.url}/?taillard={name}")
        panel.control.locator(".scatterlayer .point").first.wait_for()
        first = time.perf_counter() - started
        memory = [process.memory_info().rss]
        while panel.status.is_visible():
            page.wait_for_timeout(50)
            memory.append(process.memory_info().rss)
        whole = time.perf_counter() - started
        step = statistics.median(panel.slider("alpha").evaluate(SLIDER_STEPS))
        trip = round_trip_ms(panel)
        memory.append(process.memory_info().rss)
        return [first, whole, step, trip, trip / step, max(memory) / 1e6]


def main() -> None:
    expect.set_options(timeout=TIMEOUT_MS)
    with running_browser() as browser, tempfile.TemporaryDirectory() as cache:
        cold = seconds_to_charts(browser, cache)
        measure_instance(browser, cache, "ta001")
        warm = statistics.median(seconds_to_charts(browser, cache) for _ in range(3))
        small, large = (measure_instance(browser, cache, name) for name in ("ta001", "ta111"))
    print_table(hardware(), ("Start", "Seconds to charts"), [("First", cold), ("Later", warm)])
    labels = (
        "First schedule (s)",
        "Whole sweep (s)",
        "Slider step (ms)",
        "Redraw through the server (ms)",
        "Times as fast",
        "Server's peak memory (MB)",
    )
    print_table("Explore", ("", "20 × 5", "500 × 20"), zip(labels, small, large, strict=True))


if __name__ == "__main__":
    main()
