"""What the forms of a project need to know about it."""

from contextlib import suppress

from calculations import parameters
from calculations.defaults import describe_defaults
from calculations.engine import calculate
from calculations.errors import InputError
from calculations.methodologies import METHODOLOGIES
from calculations.monitoring_plan import MonitoredParameter, monitored_parameters
from calculations.schema.landfill import Landfill
from calculations.schema.project import ProjectFile
from core.forms.schema_form import FormContext
from projects.widgets import CompositionWidget, MonitoringPlanWidget, WasteGrid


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
            "unverified": parameters.load("unverified"),
        },
        choices={"methodology": methodologies_for(METHODOLOGIES[project.methodology].site)},
        widgets={
            "landfill.waste_t": WasteGrid,
            "landfill.composition": CompositionWidget,
            "monitoring_plan": lambda *where: MonitoringPlanWidget(_our_monitoring_plan(project), *where),
        },
    )


def _our_monitoring_plan(project: ProjectFile) -> list[MonitoredParameter]:
    with suppress(InputError):
        return monitored_parameters(calculate(project.model_copy(update={"monitoring_plan": []})))
    return []
