"""The Monte Carlo simulation beside the official forecast."""

from typing import Annotated

from pydantic import Field, Strict

from calculations import limits
from calculations.parameters.features import Feature
from calculations.schema.base import (
    REQUIRED,
    Flag,
    Fraction,
    Line,
    Number,
    Section,
    entry,
)


class Spread(Section):
    """A triangle that peaks at the project's value."""

    minus: Fraction = entry("Down by at most", "fraction", "0.3 is 30% below.", default=REQUIRED)
    plus: Annotated[Number, Field(ge=0, le=10)] = entry(
        "Up by at most", "fraction", "0.3 is 30% above.", default=REQUIRED
    )
    source: Line = entry("Source", default="")


class Spreads(Section):
    tonnage: Spread | None = entry("Tonnage", only=Feature.LANDFILL)
    composition: Spread | None = entry("Degradable share of the waste", only=Feature.LANDFILL)
    doc: Spread | None = entry("DOC", only=Feature.LANDFILL)
    doc_f: Spread | None = entry("DOC_f", only=Feature.LANDFILL)
    k: Spread | None = entry("Decay rates", only=Feature.LANDFILL)
    capture_efficiency: Spread | None = entry("Capture efficiency", only=Feature.LANDFILL)
    head: Spread | None = entry("Head", only=Feature.FARMS)
    vs: Spread | None = entry("Volatile solids", only=Feature.FARMS)
    b0: Spread | None = entry("B0", only=Feature.FARMS)
    mcf: Spread | None = entry("MCF")


class Uncertainty(Section):
    draws: Annotated[int, Strict(), Field(ge=1, le=limits.DRAWS)] = entry("Draws", default=10_000)
    seed: Annotated[int, Strict(), Field(ge=0, le=2**53)] = entry(
        "Seed", note="The same seed gives the same result.", default=1
    )
    annex: Flag = entry("Print it and the outlook as an annex of the PDD", default=False)
    ranges: Spreads = entry("Ranges", default=Spreads)
