"""Instances that a few words can rebuild, and that a URL may therefore name."""

from dataclasses import dataclass
from typing import Literal

from cfd_core.io.samples import SAMPLES, read_sample
from cfd_core.model.generator import generate
from cfd_core.model.instance import Instance
from cfd_core.model.taillard import taillard

Source = Literal["sample", "generate", "taillard"]


@dataclass(frozen=True)
class Origin:
    """`name` is that of a sample, a Taillard instance, or a kind of times to generate."""

    source: Source
    name: str
    jobs: int = 20
    stages: int = 5
    seed: int = 0

    def build(self) -> Instance:
        if self.source == "generate":
            return generate(self.jobs, self.stages, self.seed, kind=self.name)
        return read_sample(self.name) if self.source == "sample" else taillard(self.name)


DEFAULT_ORIGINS: dict[str, Origin] = {
    "sample": Origin("sample", next(iter(SAMPLES))),
    "generate": Origin("generate", "uniform"),
    "taillard": Origin("taillard", "ta001"),
}
