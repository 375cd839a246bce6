"""Findings about a project file as a whole. None changes a figure."""

from collections.abc import Iterator
from functools import reduce

from pydantic import BaseModel

from calculations import parameters
from calculations.checks.against_plan import check_against_plan
from calculations.checks.deliverable_forecast import DEFAULT_FLARE_EFFICIENCY, check_deliverable
from calculations.checks.programme_rules import check_programme
from calculations.checks.usual_ranges import check_usual_ranges
from calculations.errors import InputError
from calculations.schema.base import takes
from calculations.schema.parameters import Confirmation
from calculations.tools.gwp import override_finding, scheduled_gwp
from calculations.trace.evaluation import Evaluation
from calculations.trace.figures import EX_ANTE, Figure
from calculations.trace.ledger import Ledger

_FLARE_PATH = "plan.flare_efficiency"
_DISPLACEMENT_FACTORS = ("electricity_baseline_factor", "default_displacement_factor")
_OPTIONAL_SOURCES = {
    "displaced_electricity": "electricity generation",
    "displaced_heat": "heat generation",
    "project_fuel": "fossil fuel use",
    "transport_tco2e": "extra transport",
    "sludge_tco2e": "sludge handled without air",
    "storage_emissions": "manure storage",
    "digestate_leakage": "digestate stored without air",
}
# An optional input, and the figures of which one is in the trace if that input was used.
_SHOWN_BY = {
    "landfill.composition": ["waste_share"],
    "landfill.future_waste": ["waste_growth"],
    "landfill.model_uncertainty": ["uncertainty_a"],
    "baseline.historic_generated_t": ["historic_generated_t"],
    "energy.grid_margins": ["operating_margin"],
    "energy.grid": ["operating_margin"],
    "energy.displaced_power.fuel": ["baseline_power_fuel_factor"],
    "energy.displaced_power.efficiencies": ["baseline_plant_efficiency"],
    "energy.consumed_power.fuel": ["project_power_fuel_factor"],
    "energy.consumed_power.efficiencies": ["project_plant_efficiency"],
    "energy.displaced_heat": ["baseline_heat_fuel_factor", "boiler_efficiency"],
    "energy.heat_equipment": ["heat_equipment_efficiency"],
    "energy.gas_supply": ["pipeline_methane_t"],
}


def check_project(ledger: Ledger) -> None:
    check_confirmations(ledger.project.confirmations)
    check_programme(ledger)
    _check_flare_efficiency(ledger)
    check_deliverable(ledger)
    check_usual_ranges(ledger)
    check_against_plan(ledger)
    _weigh_gwp_overrides(ledger)
    _check_unused(ledger, ledger.project, "")
    _check_idle_inputs(ledger)
    _note_absent_sources(ledger)


def check_confirmations(confirmations: list[Confirmation]) -> None:
    known = parameters.load("unverified")
    for n, confirmed in enumerate(confirmations):
        if confirmed.item not in known:
            raise InputError(f"Should be one of {', '.join(known)}.", f"confirmations.{n}.item")


def _check_flare_efficiency(ledger: Ledger) -> None:
    plan = ledger.project.plan
    if plan is None or plan.flare_efficiency is None:
        return
    stated = plan.flare_efficiency
    highest = max(stated.values(), default=0) if isinstance(stated, dict) else stated
    if highest > (default := DEFAULT_FLARE_EFFICIENCY[plan.flare_type]):
        message = (
            f"A flare efficiency of {highest:g} is above the default of {default:g}, so it must be measured."
        )
        figures = ledger.trace.figures.values()
        lowered = {
            figure.id: min(figure.value, default) for figure in figures if figure.path.startswith(_FLARE_PATH)
        }
        again = Evaluation(ledger.trace, lowered)
        tonnes = sum(
            abs(reported.value - again[reported.id])
            for reported in _reported_years(ledger)
            if reported.scope == EX_ANTE
        )
        ledger.flag("flare_efficiency_high", message, _FLARE_PATH, tonnes=float(tonnes), scope=EX_ANTE)


def _reported_years(ledger: Ledger) -> list[Figure]:
    return [figure for figure in ledger.trace.figures.values() if figure.key == "reported_reductions"]


def _weigh_gwp_overrides(ledger: Ledger) -> None:
    """Give each such finding its tonnes: in the monitoring periods if there are any, else in the forecast."""
    if (override := ledger.project.parameters.gwp) is None:
        return
    stated_as = [figure.id for figure in ledger.trace.figures.values() if figure.key == "gwp"]
    for reported in _reported_years(ledger):
        assert reported.year
        if reported.scope == EX_ANTE and ledger.project.monitoring_periods:
            continue
        stated = override.value[reported.year] if isinstance(override.value, dict) else override.value
        scheduled = scheduled_gwp(ledger.project.programme, reported.year).value
        if finding := override_finding(ledger, stated, scheduled):
            as_scheduled = Evaluation(ledger.trace, dict.fromkeys(stated_as, scheduled))[reported.id]
            finding.tonnes = (finding.tonnes or 0) + abs(reported.value - float(as_scheduled))


def _check_unused(ledger: Ledger, section: BaseModel, prefix: str) -> None:
    methodology = ledger.project.methodology
    for name, field in type(section).model_fields.items():
        value = getattr(section, name)
        if name not in section.model_fields_set or value is None:
            continue
        if not takes(methodology, field):
            # Asked last, because pydantic inspects a default's factory at every call.
            if value != field.get_default(call_default_factory=True):
                ledger.flag("input_unused", f"{methodology} does not use “{field.title}”.", prefix + name)
        elif isinstance(value, BaseModel):
            _check_unused(ledger, value, f"{prefix}{name}.")
        elif isinstance(value, list):
            for n, item in enumerate(value):
                if isinstance(item, BaseModel):
                    _check_unused(ledger, item, f"{prefix}{name}.{n}.")


def _check_idle_inputs(ledger: Ledger) -> None:
    """Inputs that this methodology takes, but that another input outranks or that have nothing to apply to."""
    if ledger.project.plan is None:
        return
    for path, used in _optional_inputs(ledger):
        if not used:
            message = (
                "This changes no figure: another input outranks it, or there is nothing for it to apply to."
            )
            ledger.flag("input_unused", message, path)


def _optional_inputs(ledger: Ledger) -> Iterator[tuple[str, bool]]:
    """The path of each optional input that is given, and whether the trace shows it at work."""
    project, figures = ledger.project, ledger.trace.figures.values()
    keys = {figure.key for figure in figures}
    paths = {figure.path for figure in figures if not figure.is_default}
    for name, override in project.parameters:
        if override:
            yield f"parameters.{name}", f"parameters.{name}.value" in paths
    for path, shown_by in _SHOWN_BY.items():
        if reduce(lambda section, name: section and getattr(section, name), path.split("."), project):
            yield path, not keys.isdisjoint(shown_by)
    for n in range(len(project.baseline.fuels)):
        yield f"baseline.fuels.{n}", f"baseline.fuels.{n}.tonnes" in paths
    if project.energy.mostly_hydro:
        by_default = any(figure.is_default and figure.key in _DISPLACEMENT_FACTORS for figure in figures)
        yield "energy.mostly_hydro", by_default and project.energy.displaced_power.supply != "captive"
    if project.landfill:
        tables = {path.rpartition(".")[0] for path in paths}
        for n in range(len(project.landfill.waste_types)):
            yield f"landfill.waste_types.{n}", f"landfill.waste_types.{n}" in tables
        for n in range(len(project.landfill.composition_by_year)):
            yield (
                f"landfill.composition_by_year.{n}",
                f"landfill.composition_by_year.{n}.composition" in tables,
            )


def _note_absent_sources(ledger: Ledger) -> None:
    used = {figure.key for figure in ledger.trace.figures.values()}
    absent = [
        name for key, name in _OPTIONAL_SOURCES.items() if key in ledger.version.terms and key not in used
    ]
    if absent and used:
        ledger.flag("source_absent", f"The project is taken to have none of these: {', '.join(absent)}.")
