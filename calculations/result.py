"""What `calculate --json` prints and the API returns."""

from typing import Any, Literal

from pydantic import BaseModel, ConfigDict

COLUMNS = ("baseline", "project", "leakage", "reductions")


class Output(BaseModel):
    model_config = ConfigDict(defer_build=True)


class Finding(Output):
    id: str
    """Stays the same from run to run, so that a justification can answer it."""
    code: str
    severity: Literal["error", "warning", "info"]
    message: str
    rule: str
    path: str = ""
    tonnes: float | None = None
    """At stake, in t CO₂e, where that is known."""


class Reported(Output):
    """Whole tonnes of CO₂e, as the documents print them."""

    baseline: int
    project: int
    leakage: int
    reductions: int


class YearResult(Output):
    year: int
    days: int
    baseline_tco2e: float
    project_tco2e: float
    leakage_tco2e: float
    reductions_tco2e: float
    reported: Reported
    methane_generated_tco2e: float | None = None
    methane_sent_t: float | None = None
    methane_destroyed_t: float | None = None
    methane_baseline_t: float | None = None
    baseline_methane_tco2e: float | None = None
    baseline_energy_tco2e: float | None = None
    type_i_tco2e: float | None = None


class Reductions(Output):
    scope: str
    """The prefix of this table's figures in the trace."""
    years: list[YearResult]
    total: Reported


class Forecast(Reductions):
    crediting_years: float
    annual_average: Reported


class Result(Output):
    engine_version: str
    ex_ante: Forecast | None = None
    findings: list[Finding] = []

    def as_json(self) -> dict[str, Any]:
        return self.model_dump(mode="json", exclude_none=True)
