"""The paper's study, on its instances or on your own."""

from cfd_core.ui.navigation import run_page
from cfd_core.ui.study.page import show

run_page(show)
