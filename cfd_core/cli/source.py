"""The SOURCE argument: an instance file or a Taillard name."""

import re
from collections.abc import Callable
from functools import wraps
from pathlib import Path
from typing import Any

import click

from cfd_core.errors import InputError
from cfd_core.model.instance import Instance
from cfd_core.model.taillard import taillard


def load_instance(source: str) -> Instance:
    if re.fullmatch(r"ta\d+", source, re.IGNORECASE) and not Path(source).exists():
        return taillard(source)
    raise InputError(f"There is no instance “{source}”.")


def takes_instance(command: Callable[..., None]) -> Callable[..., None]:
    """Give a command the SOURCE argument, read into its `instance` parameter."""

    def with_instance(source: str, **options: Any) -> None:
        command(instance=load_instance(source), **options)

    return click.argument("source")(wraps(command)(with_instance))
