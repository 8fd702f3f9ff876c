"""Control charts and capability, for recorded or modelled series."""

from cfd_core.ui.control.page import show
from cfd_core.ui.navigation import run_page

run_page(show)
