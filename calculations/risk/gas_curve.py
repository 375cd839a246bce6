"""A landfill's gas over a century, for sizing flares and engines."""

from calculations import limits
from calculations.acm0001.curve import last_of, methane_by_year_t, steady
from calculations.acm0001.waste import waste_history
from calculations.files import Files, NoFiles
from calculations.ledger import required
from calculations.methodologies import METHODOLOGIES
from calculations.parameters import parameter_set
from calculations.result import Output
from calculations.schema.plan import Plan
from calculations.schema.project import ProjectFile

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
    """From the first year of waste. A value given by year stands at its last year's throughout."""
    defaults, plan = METHODOLOGIES[project.methodology].parameters.defaults, project.plan or Plan()
    landfill = required(project.landfill, "landfill", "for the gas curve")
    first = int(min(waste_history(landfill, files or NoFiles()))[:4])
    years = range(first, min(first + YEARS, limits.LAST_YEAR + 1))
    project = steady(project)
    fraction, density = (
        stated.value if (stated := getattr(project.parameters, key)) else defaults[key].value
        for key in ("methane_fraction", "methane_density")
    )
    default_capture = defaults["capture_efficiency"].value if "capture_efficiency" in defaults else None
    stated_capture = default_capture if plan.capture_efficiency in (None, {}) else plan.capture_efficiency
    capture = last_of(required(stated_capture, "plan.capture_efficiency", "for the gas curve"))
    default_engine = parameter_set("ams_iii_d_v21").defaults["conversion_efficiency"]
    efficiency = plan.engines.efficiency if plan.engines else default_engine.value
    mw_per_nm3_h = fraction * defaults["methane_ncv"].value / 3600 * efficiency
    flows = [tonnes / density / fraction / _HOURS for tonnes in methane_by_year_t(project, years, files)]
    return GasCurve(
        years=[
            CurveYear(
                year=year,
                generated_nm3_h=flow,
                captured_nm3_h=flow * capture,
                power_mw=flow * capture * mw_per_nm3_h,
            )
            for year, flow in zip(years, flows, strict=True)
        ],
        assumptions=[
            f"Gas with {fraction:.0%} methane, of which {capture:.0%} is captured.",
            f"Engines of {efficiency:.0%} efficiency ({'the plan' if plan.engines else default_engine.source}).",
            "The methane is the forecast's, so it is already lowered by φ and OX. Allow a margin when sizing a flare.",
        ],
    )
