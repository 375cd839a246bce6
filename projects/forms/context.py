"""What the forms of a project need to know about it."""

from collections.abc import Collection
from contextlib import suppress
from functools import partial

from calculations import parameters
from calculations.engine import calculate
from calculations.errors import InputError
from calculations.methodologies.calculation import forms_of
from calculations.methodologies.defaults import describe_defaults
from calculations.methodologies.monitoring_plan import MonitoredParameter, monitored_parameters
from calculations.methodologies.versions import METHODOLOGIES
from calculations.parameters.features import Feature
from calculations.schema.base import Section
from calculations.schema.energy import Fuel, FuelUse
from calculations.schema.farms import Herd, System
from calculations.schema.landfill import Landfill
from calculations.schema.project import ProjectFile, zone_names
from core.forms.schema_form import FormContext
from projects.forms.assessment import assessment_widgets
from projects.forms.grid_widgets import PowerGridWidget, PowerUnitsWidget
from projects.forms.texts import TextsWidget
from projects.forms.waste_table import ReadingWidget
from projects.forms.widgets import CompositionWidget, ConfirmationsWidget, MonitoringPlanWidget, WasteGrid

_OWN_FUEL_FIGURES = ("ncv_gj_per_t", "co2_t_per_tj", "carbon_fraction", "source")
_RARE: dict[type[Section], Collection[str]] = {
    Fuel: _OWN_FUEL_FIGURES,
    FuelUse: _OWN_FUEL_FIGURES,
    Herd: Herd.model_fields.keys() - {"animal", "head", "systems"},
    System: ("mcf", "later_stages"),
}


def methodologies_for(site: str) -> list[str]:
    return [name for name, methodology in METHODOLOGIES.items() if methodology.site == site]


def form_context(project: ProjectFile) -> FormContext:
    return FormContext(
        methodology=project.methodology,
        years=project.crediting_period.years,
        defaults=describe_defaults(project),
        suggestions={
            "waste_types": dict.fromkeys((project.landfill or Landfill()).type_names, ""),
            "fuels": dict.fromkeys(parameters.load("fuels")["fuels"], ""),
            "equity_countries": {
                country: f"{rate:.2%}, July 2015"
                for country, rate in parameters.load("cost_of_equity")["countries"].items()
            },
            "time_zones": dict.fromkeys(sorted(zone_names()), ""),
            "devices": {device.id: "" for device in project.devices},
            "farms": {farm.name: "" for farm in project.farms},
            "animals": dict.fromkeys(parameters.load("manure")["animals"], ""),
            "systems": dict.fromkeys(parameters.load("manure")["mcf"], ""),
        },
        choices={"methodology": methodologies_for(METHODOLOGIES[project.methodology].site)},
        rare=_RARE,
        conditions=_last_years_data_applies(project),
        widgets={
            **assessment_widgets(
                project, lambda *where: ConfirmationsWidget(_unverified_items(project), *where)
            ),
            "energy.grid": PowerGridWidget,
            "energy.grid.units": PowerUnitsWidget,
            "texts": partial(TextsWidget, forms_of(project).design.texts("project")),
            "landfill.waste_t": WasteGrid,
            "landfill.waste_reading": ReadingWidget,
            "landfill.composition": CompositionWidget,
            "monitoring_plan": lambda *where: MonitoringPlanWidget(_our_monitoring_plan(project), *where),
        },
    )


def _our_monitoring_plan(project: ProjectFile) -> list[MonitoredParameter]:
    with suppress(InputError):
        return monitored_parameters(calculate(project.model_copy(update={"monitoring_plan": []})))
    return []


def _unverified_items(project: ProjectFile) -> list[str]:
    """The ids of those that the forecast, monitoring or the documents rest on, confirmed or not."""
    items = [forms_of(project).design.unverified, "late_calibration"]
    with suppress(InputError):
        findings = calculate(project.model_copy(update={"confirmations": []})).result.findings
        items += [finding.unverified for finding in findings if finding.unverified]
    return items


def _last_years_data_applies(project: ProjectFile) -> dict[str, dict[str, list[str]]]:
    """Figures kept from another version stay in sight, since saving drops a hidden field."""
    key, value = (
        ("method", "efficiency_ratio")
        if METHODOLOGIES[project.methodology].parameters.has(Feature.ADJUSTMENT_FACTOR)
        else ("existing_system", "historic")
    )
    return {
        f"baseline.{name}": {key: [value]}
        for name in ("historic_destroyed_t", "historic_generated_t")
        if getattr(project.baseline, name) is None or getattr(project.baseline, key) == value
    }
