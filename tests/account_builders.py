"""Projects whose periods claim round numbers, and the way to freeze them in the project file."""

from datetime import date

from calculations.account.frozen_periods import as_submitted
from calculations.files import NoFiles
from calculations.methodologies.submitted_design import design_of, submitted_years
from tests.builders import V09, changed, run
from tests.log_builders import FLARE

BASELINE_T = 1000
"""The methane that the baseline destroys in a year. Each tonne above it earns 21 t CO₂e."""


def total(start: str, end: str, methane_t: float) -> dict:
    return {"device": FLARE["id"], "start": start, "end": end, "methane_t": methane_t}


def years(first: int, *methane_t: float) -> dict:
    """A period of whole years, with the methane destroyed in each."""
    last = first + len(methane_t) - 1
    return {
        "start": f"{first}-01-01",
        "end": f"{last}-12-31",
        "electricity_consumed_mwh": 0,
        "totals": [
            total(f"{year}-01-01", f"{year}-12-31", tonnes) for year, tonnes in enumerate(methane_t, first)
        ],
    }


def project_of(*periods: dict, **changes) -> dict:
    project = {
        "format": 1,
        "name": "Test account",
        "methodology": V09,
        "programme": "cdm",
        "crediting_period": {"start": "2009-01-01", "end": "2015-12-31"},
        "baseline": {"method": "quantity", "methane_t": BASELINE_T},
        "devices": [FLARE],
        "monitoring_periods": list(periods),
    }
    return changed(project, **changes)


def with_frozen_periods(project: dict, files=None) -> dict:
    calculation = run(project, files)
    added = as_submitted(
        calculation.project,
        calculation.result,
        calculation.trace,
        (files or NoFiles()).sha256,
        on=date(2016, 1, 15),
        fingerprint="",
    )
    return project | {"submitted_periods": project.get("submitted_periods", []) + added}


def with_frozen_design(project: dict) -> dict:
    calculation = run(project)
    forecast = {
        "submitted_on": "2008-12-01",
        "years": submitted_years(calculation.result.ex_ante),
        "design": design_of(calculation.project),
    }
    return project | {"submitted_forecast": forecast}
