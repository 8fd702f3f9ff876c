"""The home page: drag the weights and watch the schedule change."""

from cfd_core.ui.explore.page import show
from cfd_core.ui.navigation import run_page

run_page(show)
