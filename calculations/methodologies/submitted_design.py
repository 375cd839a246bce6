"""The PDD as it was submitted, which monitoring goes by in place of a later draft."""

from typing import Any

from calculations.errors import InputError
from calculations.result import Forecast
from calculations.schema.project import ProjectFile
from calculations.schema.review import SubmittedYear
from calculations.trace.expressions import Expr, minimum
from calculations.trace.ledger import Sheet

DESIGN_KEYS = (
    "methodology",
    "programme",
    "crediting_period",
    "operation_start",
    "parameters",
    "baseline",
    "energy",
    "digester",
    "landfill",
    "farms",
    "plan",
)
"""What a PDD fixes."""
_MOST_FARMS = 500
"""A second copy of more could take a project file past its size limit."""


def design_of(project: ProjectFile) -> dict[str, Any]:
    keys = {key for key in DESIGN_KEYS if key != "farms" or len(project.farms) <= _MOST_FARMS}
    remarks = {"landfill": {"waste_reading"}}  # They fix nothing.
    return project.model_dump(mode="json", exclude_defaults=True, include=keys, exclude=remarks)


def submitted_design(project: ProjectFile) -> dict[str, Any] | None:
    """What the frozen PDD fixed, if that was kept. Raises InputError if it is no design."""
    if not (project.submitted_forecast and (design := project.submitted_forecast.design)):
        return None
    at = "submitted_forecast.design"
    if unknown := [key for key in design if key not in DESIGN_KEYS]:
        raise InputError("Unknown key.", f"{at}.{unknown[0]}")
    return design_of(ProjectFile.parse({"format": 1, "name": project.name, **design}, at))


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
