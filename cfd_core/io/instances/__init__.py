"""Instances from the files that people keep them in. docs/formats.md lists the forms."""

from cfd_core.io.instances.reading import read_instance, read_instances
from cfd_core.io.instances.stored import (
    INPUT_HEADER_ROW,
    INPUT_SHEET,
    instance_from_json,
    instance_rows,
    instance_to_json,
)

__all__ = [
    "INPUT_HEADER_ROW",
    "INPUT_SHEET",
    "instance_from_json",
    "instance_rows",
    "instance_to_json",
    "read_instance",
    "read_instances",
]
