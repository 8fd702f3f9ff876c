"""`python -m cfd_core.cli`, for where the command is not on the path."""

from cfd_core.cli import main

main(prog_name="cfd-explorer")
