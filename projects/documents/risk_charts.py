"""Charts of the simulation, the fit and the gas curve, for pages and documents."""

from typing import TYPE_CHECKING

from calculations.result import Forecast, UncertaintyResult
from calculations.risk.gas_curve import GasCurve
from core.documents.charts import Chart, Range, RangeChart, Series

if TYPE_CHECKING:
    from calculations.risk.fit import Fit  # It loads polars, which a PDD does without.


def fan_chart(uncertainty: UncertaintyResult, forecast: Forecast, width: int = 720) -> Chart:
    years = uncertainty.years
    series = [
        Series(
            "8 in 10 of the draws", [year.p90 for year in years], "band", lows=[year.p10 for year in years]
        ),
        Series("Official forecast", [year.reported.reductions for year in forecast.years], "line"),
        Series("Median", [year.p50 for year in years], "line"),
    ]
    labels = [str(year.year) for year in years]
    return Chart(
        "Emission reductions over the draws", "t CO₂e", labels, series, width=width, height=width * 3 // 8
    )


def tornado_chart(uncertainty: UncertaintyResult, forecast: Forecast, width: int = 720) -> RangeChart:
    ranges = [
        Range(
            influence.label,
            influence.low,
            influence.high,
            "{:,.0f} to {:,.0f} t".format(*sorted((influence.low, influence.high))),
        )
        for influence in uncertainty.influences
    ]
    return RangeChart("What matters most", ranges, centre=forecast.total.reductions, width=width)


def gas_charts(curve: GasCurve) -> list[Chart]:
    labels = [str(year.year) for year in curve.years]
    flows = [
        Series("Generated", [year.generated_nm3_h for year in curve.years], "line"),
        Series("Captured", [year.captured_nm3_h for year in curve.years], "line"),
    ]
    power = Series("Power", [year.power_mw for year in curve.years], "line")
    return [
        Chart("Landfill gas", "Nm³/h", labels, flows, width=520),
        Chart("Power that it supports", "MW", labels, [power], width=520),
    ]


def fit_chart(fit: "Fit", width: int = 720) -> Chart:
    points = fit.observations
    series = [
        Series("Metered", [point.metered_t_day for point in points]),
        Series("Fitted", [point.fitted_t_day for point in points], "line"),
        Series("Planned", [point.planned_t_day for point in points], "line"),
    ]
    labels = [f"{point.middle:%b %Y}" for point in points]
    return Chart("Methane collected by month", "t CH₄ a day", labels, series, width=width)
