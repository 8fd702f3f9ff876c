"""What keeps the first charts quick."""

import subprocess
import sys

from plotly.offline import get_plotlyjs

from cfd_core.report.panel.bundle import plotly_script


def test_the_home_page_loads_without_pandas():
    code = "import sys, cfd_core.ui.explore.page; print('pandas' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "False"


def test_plotlys_other_trace_types_are_left_unregistered():
    assert ".register([])" not in get_plotlyjs()
    assert plotly_script().count(".register([])") == 1
