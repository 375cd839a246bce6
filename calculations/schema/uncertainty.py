"""The Monte Carlo simulation beside the official forecast."""

from typing import Annotated

from pydantic import Field, Strict

from calculations import limits
from calculations.schema.base import (
    ACM0001,
    AMS_III_D,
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
    tonnage: Spread | None = entry("Tonnage", only=ACM0001)
    composition: Spread | None = entry("Degradable share of the waste", only=ACM0001)
    doc: Spread | None = entry("DOC", only=ACM0001)
    doc_f: Spread | None = entry("DOC_f", only=ACM0001)
    k: Spread | None = entry("Decay rates", only=ACM0001)
    capture_efficiency: Spread | None = entry("Capture efficiency", only=ACM0001)
    head: Spread | None = entry("Head", only=AMS_III_D)
    vs: Spread | None = entry("Volatile solids", only=AMS_III_D)
    b0: Spread | None = entry("B0", only=AMS_III_D)
    mcf: Spread | None = entry("MCF")


class Uncertainty(Section):
    draws: Annotated[int, Strict(), Field(ge=1, le=limits.DRAWS)] = entry("Draws", default=10_000)
    seed: Annotated[int, Strict(), Field(ge=0, le=2**53)] = entry(
        "Seed", note="The same seed gives the same result.", default=1
    )
    annex: Flag = entry("Print it as an annex of the PDD", default=False)
    ranges: Spreads = entry("Ranges", default=Spreads)
