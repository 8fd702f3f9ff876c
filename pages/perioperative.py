"""From a hospital's case log to a decision."""

from cfd_core.ui.navigation import run_page
from cfd_core.ui.periop.page import show

run_page(show)
