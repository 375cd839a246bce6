"""The ex-ante assumptions."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from calculations.parameters.features import Feature
from calculations.schema.base import (
    REQUIRED,
    Amount,
    Efficiency,
    Fraction,
    KeyProblemError,
    Line,
    Positive,
    Section,
    YearlyAmount,
    YearlyFraction,
    entry,
)
from calculations.schema.digester import ManureFlows
from calculations.schema.energy import EnergyFlows

GAS_USES = ("engine_share", "boiler_share", "pipeline_share")


class Engines(Section):
    efficiency: Efficiency = entry("Electrical efficiency", "fraction", default=REQUIRED)
    capacity_mw: Positive = entry(
        "Installed capacity", "MW", "Gas beyond it goes to the flare.", default=REQUIRED
    )
    operating_hours: Annotated[Amount, Field(le=8784)] = entry(
        "Operating hours", "h a year", default=REQUIRED
    )
    own_use_share: Fraction = entry("The plant's own use", "fraction of gross output", default=REQUIRED)


class Plan(EnergyFlows, ManureFlows):
    capture_efficiency: YearlyFraction | None = entry(
        "Capture efficiency",
        "fraction",
        "The share of the methane generated that the wells collect.",
        only=Feature.LANDFILL,
    )
    flared_share: YearlyFraction | None = entry("Gas to flares", "fraction", only=Feature.PLANNED_FLARING)
    engine_share: YearlyFraction | None = entry("Gas to engines", "fraction", only=Feature.LANDFILL)
    boiler_share: YearlyFraction | None = entry("Gas to boilers", "fraction", only=Feature.LANDFILL)
    pipeline_share: YearlyFraction | None = entry("Gas to a pipeline", "fraction", only=Feature.LANDFILL)
    flare_type: Literal["enclosed", "open"] | None = entry(
        "Type of flare", note="Decides which flare parameters the monitoring plan lists."
    )
    flare_efficiency: YearlyFraction | None = entry(
        "Flare efficiency",
        "fraction",
        "The flaring tools allow 0.9 for an enclosed flare and 0.5 for an open one.",
        only=Feature.PLANNED_FLARING,
    )
    biogas_methane_t: YearlyAmount | None = entry(
        "Methane in the biogas",
        "t CH₄ a year",
        "For flaring, and for TOOL14's default factors.",
        only=Feature.PLANT_EMISSIONS,
    )
    engines: Engines | None = entry("Derive the electricity from the gas", only=Feature.LANDFILL)
    source: Line = entry("Source of these assumptions", default="")

    @model_validator(mode="after")
    def _electricity_is_given_once(self) -> Self:
        if self.engines and self.electricity_generated_mwh is not None:
            raise KeyProblemError(
                "electricity_generated_mwh", "State the electricity or derive it from engines, not both."
            )
        return self
