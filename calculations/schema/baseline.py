"""The methane that would have been destroyed without the project."""

from typing import Literal, Self

from pydantic import model_validator

from calculations.parameters.features import Feature
from calculations.schema.base import (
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
from calculations.schema.energy import FuelUse

METHODS = {
    "none": "None: no duty and no existing system",
    "quantity": "A stated or historic quantity",
    "adjustment_factor": "A stated adjustment factor, AF",
    "efficiency_ratio": "AF from the ratio of efficiencies",
}
REQUIREMENTS = {
    "none": "No legal or contractual duty",
    "amount": "An amount must be destroyed",
    "share": "A share of the methane captured must be destroyed",
    "capture_only": "Capture is required, flaring is not",
    "capture_and_flare": "Capture and flaring are required, with no amount",
}
EXISTING_SYSTEMS = {
    "none": "No existing system",
    "metered": "An existing system, metered separately",
    "historic": "An existing system with last year's data",
    "no_data": "An existing system with no data",
}
_RATIO = {"method": ["efficiency_ratio"]}


class Baseline(Section):
    method: Literal["none", "quantity", "adjustment_factor", "efficiency_ratio"] | None = entry(
        "Methane destroyed in the baseline", only=Feature.ADJUSTMENT_FACTOR, labels=METHODS
    )
    methane_t: YearlyAmount | None = entry(
        "Quantity", "t CH₄ a year", only=Feature.ADJUSTMENT_FACTOR, when={"method": ["quantity"]}
    )
    adjustment_factor: YearlyFraction | None = entry(
        "Adjustment factor",
        "fraction",
        only=Feature.ADJUSTMENT_FACTOR,
        when={"method": ["adjustment_factor"]},
    )
    baseline_efficiency: Fraction | None = entry(
        "Efficiency of the baseline system",
        "fraction",
        "Or give last year's methane below.",
        only=Feature.ADJUSTMENT_FACTOR,
        when=_RATIO,
    )
    option: Literal["first_year", "yearly"] | None = entry(
        "Efficiency of the project's system",
        only=Feature.ADJUSTMENT_FACTOR,
        when=_RATIO,
        labels={
            "first_year": "Fixed in the first year (option 1)",
            "yearly": "Estimated every year (option 2)",
        },
    )
    first_year_efficiency: Efficiency | None = entry(
        "The project's efficiency in its first year",
        "fraction",
        "Only where the plant's first twelve months are not monitored in this project, as after a renewal.",
        only=Feature.ADJUSTMENT_FACTOR,
        when={"option": ["first_year"]},
    )
    requirement: Literal["none", "amount", "share", "capture_only", "capture_and_flare"] | None = entry(
        "Duty to destroy methane", only=Feature.BASELINE_CASES, labels=REQUIREMENTS
    )
    required_t: YearlyAmount | None = entry(
        "Required amount", "t CH₄ a year", only=Feature.BASELINE_CASES, when={"requirement": ["amount"]}
    )
    required_share: YearlyFraction | None = entry(
        "Required share", "fraction", only=Feature.BASELINE_CASES, when={"requirement": ["share"]}
    )
    existing_system: Literal["none", "metered", "historic", "no_data"] | None = entry(
        "Existing capture system", only=Feature.BASELINE_CASES, labels=EXISTING_SYSTEMS
    )
    existing_t: YearlyAmount | None = entry(
        "Methane it destroys",
        "t CH₄ a year",
        only=Feature.BASELINE_CASES,
        when={"existing_system": ["metered"]},
    )
    historic_destroyed_t: Amount | None = entry("Methane destroyed in the year before the project", "t CH₄")
    historic_generated_t: Positive | None = entry(
        "Methane generated in that year", "t CH₄", "Default: from the waste history, by the decay model."
    )
    source: Line = entry(
        "Source", note="The regulation, contract or record behind these figures.", default=""
    )
    electricity_consumed_mwh: YearlyAmount | None = entry(
        "Electricity a baseline capture system used",
        "MWh a year",
        "Deducted from the project's, if the baseline destroyed methane or captured and vented it.",
        only=Feature.ADJUSTMENT_FACTOR,
    )
    fuels: list[FuelUse] = entry(
        "Fuel a baseline capture system used", default=list, only=Feature.ADJUSTMENT_FACTOR, max_length=50
    )
    captured_and_vented: Line = entry(
        "Source showing that the baseline captured and vented its gas",
        note="Lets that electricity and fuel be deducted where the baseline destroyed no methane.",
        default="",
        only=Feature.ADJUSTMENT_FACTOR,
    )

    @model_validator(mode="after")
    def _history_has_a_use(self) -> Self:
        if self.historic_destroyed_t is None:
            return self
        if self.method != "efficiency_ratio" and self.existing_system != "historic":
            raise KeyProblemError(
                "historic_destroyed_t",
                "Goes with the ratio of efficiencies, or a system with last year's data.",
            )
        if self.baseline_efficiency is not None:
            raise KeyProblemError(
                "historic_destroyed_t", "Give the baseline efficiency or last year's methane, not both."
            )
        return self
