"""A landfill's gas over a century, for sizing flares and engines."""

from calculations import limits
from calculations.errors import InputError
from calculations.files import Files, NoFiles
from calculations.methodologies.acm0001.curve import methane_by_year_t, parameter_in, planned_capture
from calculations.methodologies.acm0001.waste import waste_history
from calculations.methodologies.versions import METHODOLOGIES
from calculations.result import Output
from calculations.schema.plan import Plan
from calculations.schema.project import ProjectFile
from calculations.trace.ledger import required

YEARS = 100
_HOURS = 8760


class CurveYear(Output):
    year: int
    generated_nm3_h: float
    captured_nm3_h: float
    power_mw: float


class GasCurve(Output):
    years: list[CurveYear]
    assumptions: list[str]


def gas_curve(project: ProjectFile, files: Files | None = None) -> GasCurve:
    """From the first year of waste. A value given by year takes its nearest year's where it has none."""
    defaults, plan = METHODOLOGIES[project.methodology].parameters.defaults, project.plan or Plan()
    landfill = required(project.landfill, "landfill", "for the gas curve")
    first = int(min(waste_history(landfill, files or NoFiles()))[:4])
    years = range(first, min(first + YEARS, limits.LAST_YEAR + 1))
    captures = [
        required(planned_capture(project, year), "plan.capture_efficiency", "for the gas curve")
        for year in years
    ]
    fractions = [parameter_in(project, "methane_fraction", year) for year in years]
    if not all(fractions):
        raise InputError("Should be above 0 for the gas curve.", "parameters.methane_fraction.value")
    default_engine = defaults["usual_engine_efficiency"]
    efficiency = plan.engines.efficiency if plan.engines else default_engine.value
    rows = []
    for n, tonnes in enumerate(methane_by_year_t(project, years, files)):
        methane_nm3_h = tonnes / parameter_in(project, "methane_density", years[n]) / _HOURS
        rows.append(
            CurveYear(
                year=years[n],
                generated_nm3_h=methane_nm3_h / fractions[n],
                captured_nm3_h=methane_nm3_h / fractions[n] * captures[n],
                power_mw=methane_nm3_h * captures[n] * defaults["methane_ncv"].value / 3600 * efficiency,
            )
        )
    capture_source = "the plan"
    if plan.capture_efficiency in (None, {}):
        default = defaults["capture_efficiency"]
        is_confirmed = any(confirmed.item == default.unverified for confirmed in project.confirmations)
        capture_source = default.source if is_confirmed else f"{default.source}, unverified"
    return GasCurve(
        years=rows,
        assumptions=[
            f"Gas with {_percents(fractions)} methane, of which {_percents(captures)} is captured ({capture_source}).",
            f"Engines of {efficiency:.0%} efficiency ({'the plan' if plan.engines else default_engine.source}).",
            "The methane is the forecast's, so it is already lowered by φ and OX. Allow a margin when sizing a flare.",
        ],
    )


def _percents(shares: list[float]) -> str:
    return " to ".join(dict.fromkeys(f"{end(shares):.0%}" for end in (min, max)))
