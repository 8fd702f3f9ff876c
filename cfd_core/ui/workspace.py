"""The instance that a visitor works on, shared by the pages."""

from dataclasses import dataclass, field

from cfd_core.model.generator import generate
from cfd_core.model.instance import Instance
from cfd_core.ui.session import session_object


@dataclass
class Workspace:
    instance: Instance = field(default_factory=lambda: generate(20, 5))

    def open(self, instance: Instance) -> None:
        """Work on a user's own instance from now on."""
        self.instance = instance


def workspace() -> Workspace:
    return session_object(Workspace)
