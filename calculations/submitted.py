"""The forecast as it was submitted, which monitoring goes by in place of a later draft."""

from calculations.expressions import Expr, minimum
from calculations.ledger import Ledger, Sheet
from calculations.result import Forecast
from calculations.schema.review import SubmittedYear


def submitted_years(forecast: Forecast) -> list[dict[str, float]]:
    return [
        {
            "year": year.year,
            "days": year.days,
            "baseline_tco2e": year.baseline_tco2e,
            "reductions": year.reported.reductions,
        }
        for year in forecast.years
    ]


def _submitted_year(sheet: Sheet) -> SubmittedYear | None:
    submitted = sheet.project.submitted_forecast
    return next((year for year in submitted.years if year.year == sheet.year), None) if submitted else None


def submitted_for_days(sheet: Sheet, column: str) -> Expr | None:
    """The submitted `reductions` or `baseline_tco2e` of the sheet's year, pro-rated to its days."""
    year, submitted = _submitted_year(sheet), sheet.project.submitted_forecast
    if year is None or submitted is None:
        return None
    source = f"The PDD submitted on {submitted.submitted_on}"
    amount = sheet.measured(f"submitted_{column}", getattr(year, column), source)
    days, submitted_days = sheet.counted_days(), sheet.measured("forecast_days", year.days, source)
    # A later draft may have stretched the crediting period; the submitted figure does not grow with it.
    return amount * (minimum(days, submitted_days) if sheet.days > year.days else days) / submitted_days


def check_design_unchanged(ledger: Ledger, forecast: Forecast) -> None:
    if (submitted := ledger.project.submitted_forecast) is None:
        return
    then = {year.year: year.reductions for year in submitted.years}
    now = {year.year: year.reported.reductions for year in forecast.years}
    if then != now:
        before, after = sum(then.values()), sum(now.values())
        message = (
            f"The forecast has changed since the PDD of {submitted.submitted_on}, "
            f"from {before:,.0f} to {after:,.0f} t CO₂e."
        )
        # An answer to one change is no answer to the next.
        ledger.flag("design_changed", message, about=f"to {after:.0f}", tonnes=abs(after - before))
