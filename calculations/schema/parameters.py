"""Values that replace a default. Each needs a source."""

from typing import Self

from pydantic import model_validator

from calculations.parameters.features import Feature
from calculations.schema.base import (
    REQUIRED,
    KeyProblemError,
    Name,
    Prose,
    Section,
    Source,
    YearlyAmount,
    entry,
)

# Wide enough for any real project, narrow enough to catch a wrong unit.
_BOUNDS = {
    "gwp": (1, 150),
    "decay_rate_factor": (0.1, 10),
    "methane_density": (0.0006, 0.0008),
    "electricity_baseline_factor": (0, 3),
    "electricity_project_factor": (0, 3),
    "heat_baseline_factor": (0, 400),
}


class Override(Section):
    value: YearlyAmount = entry("Value", default=REQUIRED)
    source: Source = entry("Source", default=REQUIRED)
    justification: Prose = entry("Justification", default="")


class Parameters(Section):
    gwp: Override | None = entry("Global warming potential of methane", "t CO₂e/t CH₄")
    phi: Override | None = entry("Model correction factor, φ", "fraction", only=Feature.LANDFILL)
    ox: Override | None = entry("Oxidation factor, OX", "fraction", only=Feature.LANDFILL)
    ox_top_layer: Override | None = entry("Oxidation in the top layer", "fraction", only=Feature.TOP_LAYER)
    methane_fraction: Override | None = entry("Methane in the gas, F", "fraction", only=Feature.LANDFILL)
    doc_f: Override | None = entry("Carbon that decomposes, DOC_f", "fraction", only=Feature.LANDFILL)
    mcf: Override | None = entry("Methane correction factor, MCF", "fraction", only=Feature.LANDFILL)
    decay_rate_factor: Override | None = entry(
        "Factor on every decay rate", "multiple", only=Feature.LANDFILL
    )
    methane_density: Override | None = entry("Density of methane", "t/Nm³")
    electricity_baseline_factor: Override | None = entry("Factor of displaced electricity", "t CO₂/MWh")
    electricity_project_factor: Override | None = entry("Factor of consumed electricity", "t CO₂/MWh")
    grid_losses_baseline: Override | None = entry(
        "Grid losses on displaced electricity", "fraction", only=Feature.EXPORT_LOSSES
    )
    grid_losses_project: Override | None = entry("Grid losses on consumed electricity", "fraction")
    heat_baseline_factor: Override | None = entry("Factor of displaced heat", "t CO₂/TJ")

    @model_validator(mode="after")
    def _values_are_possible(self) -> Self:
        for name, override in self:
            if override is None:
                continue
            if name == "decay_rate_factor" and isinstance(override.value, dict):
                raise KeyProblemError(f"{name}.value", "Should be one number for all years.")
            low, high = _BOUNDS.get(name, (0, 1))
            for value in override.value.values() if isinstance(override.value, dict) else [override.value]:
                if not low <= value <= high:
                    raise KeyProblemError(
                        f"{name}.value", f"{value:,g} is outside {low:g} to {high:g}. Check the unit."
                    )
        return self


class Confirmation(Section):
    """The user has read an unverified value or rule in its official text."""

    item: Name = entry("Unverified item", default=REQUIRED, suggest="unverified")
    source: Source = entry("Where you checked it", default=REQUIRED)
