"""The answers that most projects give. They name no law and no figure, and are the user's only once confirmed."""

from typing import Any

from calculations.assessment.eligibility import positive_list_obstacle
from calculations.methodologies.acm0001.baseline_selection import GAS, HEAT, POWER, Component
from calculations.methodologies.capacity import capacity_of
from calculations.parameters.features import Feature
from calculations.parameters.version_data import known_versions
from calculations.schema.plan import Plan
from calculations.schema.project import ProjectFile

Answers = dict[str, Any]
"""By dotted key within one section of the project file."""

_UNPAID = "Without credits, the project would not repay what it costs to build and run."
_ALTERNATIVES = {
    "lfg1": ("unattractive", _UNPAID),
    "lfg2": ("kept", "The gas would go on escaping, apart from any that is flared without the project."),
    "p1": ("unattractive", _UNPAID),
    "p2": ("unrealistic", "No fossil cogeneration plant would be built to supply this power."),
    "p3": ("unrealistic", "No renewable cogeneration plant would be built to supply this power."),
    "p4": ("unrealistic", "The power would come from the grid, so no fossil captive plant is needed."),
    "p5": ("unrealistic", "No renewable captive plant would be built to supply this power."),
    "p6": ("kept", "Without the project, plants on the grid would supply this power."),
    "h1": ("unattractive", _UNPAID),
    "h2": ("unrealistic", "No fossil cogeneration plant would be built to supply this heat."),
    "h3": ("unrealistic", "No renewable cogeneration plant would be built to supply this heat."),
    "h4": ("kept", "Without the project, fossil boilers would supply this heat."),
    "h5": ("unrealistic", "No renewable boiler would be built to supply this heat."),
    "h6": ("unrealistic", "No other source, such as district heat, would supply this heat."),
    "h7": ("unrealistic", "No other technology, such as a heat pump, would supply this heat."),
}
_CAPTIVE_POWER = {
    "p4": ("kept", "Without the project, a fossil captive plant would supply this power."),
    "p6": ("unrealistic", "Those who use this power would not draw it from the grid."),
}
FARM_CONDITIONS: Answers = {
    "activity": "manure",
    "sludge_aerobic": True,
    "all_biogas_burnt": True,
    "confined": True,
    "no_discharge": True,
    "no_baseline_recovery": True,
    "facility": "existing",
    "remaining_lifetime": "nothing_replaced",
}


def makes_heat(project: ProjectFile) -> bool:
    plan = project.plan or Plan()
    return bool(plan.heat_generated_tj or plan.boiler_share)


def planned_components(project: ProjectFile) -> list[Component]:
    """From the plan, so that they are known before the project can be calculated."""
    planned = {GAS: True, POWER: capacity_of(project).generates, HEAT: makes_heat(project)}
    return [component for component, is_planned in planned.items() if is_planned]


def baseline(project: ProjectFile) -> Answers:
    """A component with any answer is left alone, since the usual verdicts may contradict it."""
    selection = project.baseline_selection
    is_captive = project.energy.displaced_power.supply == "captive"
    words = _ALTERNATIVES | (_CAPTIVE_POWER if is_captive else {})
    answers: Answers = {"applicability.reduces_recycling": False}
    if project.baseline.existing_system in (None, "none"):
        answers["applicability.capture_system"] = "new"
    elif selection.applicability.capture_system is None:
        answers |= {"applicability.capture_system": "existing", "applicability.gas_unused_before": True}
    for component in planned_components(project):
        if not any(getattr(selection, key).as_json() for key in component.alternatives):
            for key in component.alternatives:
                verdict, reason = words[key]
                answers[key] = {"verdict": verdict, "reason": reason}
    return answers


def _knows_of_a_duty(project: ProjectFile) -> bool:
    stated = project.additionality
    return bool(
        project.baseline.requirement not in (None, "none")
        or project.baseline.method not in (None, "none")
        or any(regulation.requires_destruction for regulation in project.baseline_selection.regulations)
        or stated.required_by_law
        or (stated.legal_test and stated.legal_test.mandate != "none")
    )


def regulations(project: ProjectFile) -> Answers:
    """Its title and the day of its review are the user's to give."""
    requirement = "It does not require landfill gas to be captured or destroyed."
    usual = {"regulations": [{"requirement": requirement, "requires_destruction": False}]}
    return {} if _knows_of_a_duty(project) else usual


def law(project: ProjectFile) -> Answers:
    usual = {
        "legal_test": {"mandate": "none"},
        "required_by_law": False,
        "alternatives": "Today's practice could go on, or the project could be built without credits. Both are lawful.",
    }
    return {} if _knows_of_a_duty(project) else usual


def takes_the_steps(project: ProjectFile) -> bool:
    stated = project.additionality
    return bool(stated.investment or stated.barriers or stated.common_practice or stated.first_of_its_kind)


def shorter_way(project: ProjectFile) -> Answers:
    """The way round the steps that is open to this project, unless the user has begun them."""
    version = known_versions()[project.methodology]
    if takes_the_steps(project):
        return {}
    if version.has(Feature.NO_REGULATION_TEST) and not _knows_of_a_duty(project):
        # With heat, the generators' capacity is not the whole of the type I component's.
        capacity = None if makes_heat(project) else project.installed_capacity_mw
        return {"no_regulation": {"energy_capacity_mw": capacity}}
    if version.has(Feature.POSITIVE_LIST) and not positive_list_obstacle(project):
        return {"positive_list": {"only_vented_or_flared": True}}
    return {}
