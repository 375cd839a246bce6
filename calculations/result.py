"""What `calculate --json` prints and the API returns."""

from collections.abc import Iterable
from datetime import date
from typing import Any, ClassVar, Literal

from pydantic import BaseModel, ConfigDict

from calculations.schema.base import SiteTime

Severity = Literal["error", "warning", "info"]
COLUMNS = ("baseline", "project", "leakage", "reductions")


class Output(BaseModel):
    model_config = ConfigDict(defer_build=True)


class Finding(Output):
    id: str
    """Stays the same from run to run, so that a justification can answer it."""
    code: str
    severity: Severity
    message: str
    rule: str
    path: str = ""
    scope: str | None = None
    """`ex_ante` or `period_1` and so on, where it is about that table alone."""
    tonnes: float | None = None
    """At stake, in t CO₂e, where that is known."""
    unverified: str | None = None
    """The unverified item that it reports, which a confirmation can name."""
    justification: str | None = None
    """The user's answer to a warning."""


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
    forecast_tco2e: float | None = None
    """Ex post: the forecast for the same days."""


class FarmResult(Output):
    name: str
    baseline_tco2e: dict[int, float]
    """By year, from its herds."""
    share: float
    """Of all farms' baseline."""
    reductions_tco2e: float
    """That share of the reported total."""


class Reductions(Output):
    scope: str
    """The prefix of this table's figures in the trace."""
    years: list[YearResult]
    total: Reported
    farms: list[FarmResult] | None = None


class Forecast(Reductions):
    crediting_years: float
    annual_average: Reported


class Gap(Output):
    """Time without a usable record, or a stop of an engine or flare."""

    MOST_LISTED: ClassVar[int] = 200
    """The longest of each device and year. The hourly table has them all."""

    device: str
    start: SiteTime
    end: SiteTime
    minutes: int
    methane_t: float | None = None
    """What it cost: an estimate for a gap, and for a stop the metered methane that earned nothing."""
    tco2e: float | None = None


class Deduction(Output):
    """What a fault cost outside the methane balance."""

    step: str
    label: str
    year: int
    figure: str
    """The id of `amount` in the trace."""
    amount: float
    unit: str
    tco2e: float
    """By how much it lowers this period's claim."""


class Vintage(Output):
    year: int
    issuable: int


class Issuance(Output):
    """A period's line in the account, in whole tonnes of CO₂e."""

    carried_in: int
    """The deficit of earlier periods, which this one makes good first."""
    adjustment: int
    """What it settles for earlier periods."""
    issuable: int
    carried_out: int
    vintages: list[Vintage]


class Loss(Output):
    step: str
    label: str
    methane_t: float
    tco2e: float


class MethaneBalance(Output):
    """Methane collected, less each loss, is the methane credited."""

    collected_t: float
    """What was metered, plus the estimate for gaps."""
    losses: list[Loss]
    credited_t: float


class Delivery(Output):
    forecast_tco2e: float
    """For the same days."""
    ratio: float | None = None
    basis: str


class PeriodResult(Reductions):
    start: date
    end: date
    methane: MethaneBalance
    delivery: Delivery | None = None
    gaps: list[Gap]
    stops: list[Gap] = []
    unlisted_gaps: int = 0
    """Shorter than those listed."""
    unlisted_stops: int = 0
    deductions: list[Deduction] = []
    issuance: Issuance | None = None
    """Absent from the results of engine 1.0."""


class Returns(Output):
    npv: float
    irr: float | None = None
    """Only where the cash flow has exactly one."""
    rates: list[float]
    irr_text: str


class Sensitivity(Output):
    """One item varied by 10% either way, without credits."""

    item: str
    share: float
    """Of all costs, or of all revenues."""
    lower: Returns
    higher: Returns
    break_even: float | None = None
    """The relative change at which the project meets the benchmark or the alternative, if any does."""


class InvestmentResult(Output):
    scope: str
    currency: str
    years: list[int]
    operation_start: date | None = None
    operation_end: date | None = None
    """The plant's life as assessed. Engine 1.0 assessed the crediting period, and carried no loss forward."""
    irr_kind: Literal["project", "equity"] | None = None
    """Where the version tells them apart."""
    benchmark: float | None = None
    benchmark_id: str | None = None
    """The rate that discounts the cash flow, stated or built, and its figure in the trace."""
    without_credits: Returns
    with_credits: Returns
    is_additional: bool
    conclusion: str
    sensitivities: list[Sensitivity]


class Percentiles(Output):
    p10: float
    """A tenth of the cases lie below it."""
    p50: float
    p90: float

    @staticmethod
    def of(values: Iterable[float]) -> "Percentiles":
        p10, p50, p90 = map(float, values)
        return Percentiles(p10=p10, p50=p50, p90=p90)


class YearPercentiles(Percentiles):
    year: int


class Influence(Output):
    parameter: str
    label: str
    minus: float
    plus: float
    source: str
    low: float
    """The total with this parameter alone at its 10th percentile."""
    high: float


class UncertaintyResult(Output):
    """The sensitivity of the reported reductions to the parameters, in t CO₂e. It is no chance of delivery."""

    draws: int
    seed: int
    total: Percentiles
    years: list[YearPercentiles]
    chance_of_forecast: float
    """The share of the draws that reach the official total."""
    influences: list[Influence]
    fixed: list[str]
    """What had no range."""
    statements: list[str]


class OutlookYear(Output):
    year: int
    days: int
    methane_collected_t: Percentiles | None = None
    """In those days. Absent where the gas has no range."""
    forecast_methane_t: float | None = None
    """What the official forecast captures in them."""
    engine_mw: Percentiles | None = None
    metered_methane_t: float | None = None
    metered_days: int | None = None


class OutlookNpv(Output):
    """Of the plant as planned, at each level of gas."""

    currency: str
    without_credits: Percentiles
    with_credits: Percentiles


class OutlookCredits(Output):
    """What registered projects issued against their own forecasts, applied to this one."""

    forecast_tco2e: int
    ratio: Percentiles
    tco2e: Percentiles
    currency: str | None = None
    forecast_revenue: float | None = None
    """From credits, undiscounted. Absent without an investment analysis."""
    revenue: Percentiles | None = None
    projects: int
    issued_nothing: int
    """Further projects, which the ratios leave out."""
    median_with_part_years: float
    source: str


class Outlook(Output):
    basis: Literal["real_sites", "own_meters", "none"]
    """Of the range of the gas."""
    explanation: str
    years: list[OutlookYear]
    methane_collected_t: Percentiles | None = None
    engine_mw: Percentiles | None = None
    """What the gas fills in every year."""
    npv: OutlookNpv | None = None
    credits: OutlookCredits


class Label(Output):
    status: Literal["eligible", "not_eligible", "unknown"]
    reason: str


class Labels(Output):
    ccp: Label
    """Of the Integrity Council's Core Carbon Principles."""


class GridFactorResult(Output):
    """In t CO₂/MWh, for power supplied to the grid."""

    operating_margin: float
    build_margin: float | None = None
    combined_margin: float


class Result(Output):
    engine_version: str
    ex_ante: Forecast | None = None
    monitoring_periods: list[PeriodResult] = []
    investment: InvestmentResult | None = None
    uncertainty: UncertaintyResult | None = None
    outlook: Outlook | None = None
    grid_factor: GridFactorResult | None = None
    labels: Labels | None = None
    findings: list[Finding] = []

    @property
    def tables(self) -> list[Reductions]:
        """A result with monitoring periods stands for those, and any other for its forecast."""
        return [*self.monitoring_periods] or ([self.ex_ante] if self.ex_ante else [])

    def as_json(self) -> dict[str, Any]:
        return self.model_dump(mode="json", exclude_none=True)
