"""Flow shops, CFD and control charts in six short steps."""

from cfd_core.ui.learn.page import show
from cfd_core.ui.navigation import run_page

run_page(show)
