"""Open a file or pasted cells, see how they were understood, and edit the jobs."""

from cfd_core.ui.data.page import show
from cfd_core.ui.navigation import run_page

run_page(show)
