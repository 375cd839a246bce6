"""The page on which the baseline scenario is selected and additionality is shown."""

from collections.abc import Callable
from functools import partial
from typing import Any

from pydantic.fields import FieldInfo

from calculations import parameters
from calculations.assessment import usual_case
from calculations.assessment.additionality import TYPE_I_LIMIT_MW
from calculations.assessment.eligibility import has_legal_test, list_to_confirm, positive_list_obstacle
from calculations.methodologies.acm0001.baseline_selection import GAS, HEAT, POWER
from calculations.parameters.features import Feature
from calculations.parameters.version_data import known_versions
from calculations.schema.digester import Applicability
from calculations.schema.project import ProjectFile
from calculations.schema.selection import CaptureConditions
from core.forms.schema_form import Panel, value_at
from core.forms.widgets import FormState, MakeWidget, ProseWidget, Widget
from projects.forms.offers import OfferingWidget, Part
from projects.forms.step import Step

_ALTERNATIVES = [key for component in (GAS, POWER, HEAT) for key in component.alternatives]
_FUEL = ["fuel", "fuel_justification"]


class _AssessmentStep(Step):
    def edits(self, path: str) -> bool:
        """It borrows one confirmation; they have a page of their own."""
        return path.partition(".")[0] != "confirmations" and super().edits(path)


def _step(intro: str, conditions: Panel, aside: str) -> dict[str, Step]:
    panels = (conditions, Panel("Additionality", ["additionality", "confirmations"]))
    return {
        "additionality": _AssessmentStep("Additionality", intro, panels, aside=aside, for_submission=True)
    }


ASSESSMENT_STEPS = {
    "landfill": _step(
        "What would happen without the project, and why it needs credits.",
        Panel("Baseline selection", ["baseline_selection"]),
        "projects/selection_outcome.html",
    ),
    "farm": _step(
        "That the methodology applies, and why the project needs credits.",
        Panel("Applicability", ["digester.applicability"]),
        "projects/investment_outcome.html",
    ),
}


def assessment_widgets(project: ProjectFile, all_confirmations: MakeWidget) -> dict[str, MakeWidget]:
    def offering(parts: Callable[[ProjectFile], list[Part]]) -> MakeWidget:
        return lambda *where: OfferingWidget(parts(project), *where)

    def confirmations(form: FormState, name: str, field: FieldInfo) -> Widget:
        make = (
            partial(ListConfirmationWidget, project) if "additionality" in form.widgets else all_confirmations
        )
        return make(form, name, field)

    return {
        "baseline_selection": offering(_selection_parts),
        "digester.applicability": offering(_farm_parts),
        "additionality": offering(_additionality_parts),
        "confirmations": confirmations,
        "baseline_selection.regulations.0.requirement": ProseWidget,
        **{f"baseline_selection.{key}.reason": ProseWidget for key in _ALTERNATIVES},
    }


def _left_over(name: str, keys: list[str], stored: dict[str, Any]) -> Part:
    return Part(
        name,
        "Answers that no longer apply",
        [key for key in keys if value_at(stored, key) is not None],
        "They are kept, and count again if the project changes back.",
        folded=True,
    )


def _selection_parts(project: ProjectFile) -> list[Part]:
    selection, components = project.baseline_selection, usual_case.planned_components(project)
    idle = [
        key for component in (POWER, HEAT) if component not in components for key in component.alternatives
    ]
    is_captive = project.energy.displaced_power.supply == "captive" or selection.p4.verdict == "kept"
    if HEAT not in components:
        idle.append("applicability.heat_equipment_listed")
        idle += [] if POWER in components and is_captive else _FUEL
    conditions = [f"applicability.{key}" for key in CaptureConditions.model_fields]
    # A tool that the version does not offer stays in sight while it is ticked, so that it can be cleared.
    has_tool = known_versions()[project.methodology].has(Feature.COMBINED_TOOL) or selection.combined_tool
    return [
        Part(
            "baseline",
            "Without the project",
            [key for key in (*conditions, *_ALTERNATIVES, *_FUEL) if key not in idle],
            "Of the alternatives that are kept, the one with the lowest emissions is the baseline.",
            usual_case.baseline(project),
        ),
        Part("regulations", "Regulations", ["regulations"], usual=usual_case.regulations(project)),
        Part(
            "tool", "Another tool", ["combined_tool"] if has_tool else [], folded=not selection.combined_tool
        ),
        _left_over("idle-baseline", idle, selection.as_json()),
    ]


def _farm_parts(project: ProjectFile) -> list[Part]:
    return [
        Part(
            "conditions", "The conditions", list(Applicability.model_fields), usual=usual_case.FARM_CONDITIONS
        )
    ]


def _additionality_parts(project: ProjectFile) -> list[Part]:
    stated, version = project.additionality, known_versions()[project.methodology]
    idle = [] if has_legal_test(project) else ["legal_test"]
    law = [key for key in ("legal_test", "required_by_law", "alternatives") if key not in idle]
    usual_law = {key: usual for key, usual in usual_case.law(project).items() if key in law}
    shorter = usual_case.shorter_way(project)
    obstacle = positive_list_obstacle(project) if version.has(Feature.POSITIVE_LIST) else ""
    is_listed = not obstacle or stated.positive_list is not None
    is_claimed = (stated.positive_list and version.has(Feature.POSITIVE_LIST)) or (
        stated.no_regulation and version.has(Feature.NO_REGULATION_TEST)
    )
    is_short = bool(shorter or is_claimed)
    outgrows = (
        version.has(Feature.NO_REGULATION_TEST) and (project.installed_capacity_mw or 0) >= TYPE_I_LIMIT_MW
    )
    needs_steps = not is_short or obstacle or outgrows or usual_case.takes_the_steps(project)
    steps = (
        "An investment analysis or barriers, then common practice. Energy and credits come from the forecast."
    )
    return [
        Part("law", "The law", law, usual=usual_law),
        Part(
            "shorter-way",
            "The shorter way",
            ["no_regulation", *(["positive_list"] if is_listed else [])],
            "Where this holds, the full steps are not needed.",
            shorter,
            folded=not is_short,
            guests=["confirmations.listed"],
        ),
        Part(
            "steps",
            "The full steps",
            ["investment", "barriers", "common_practice", "first_of_its_kind"],
            f"The simplified procedure is not open. {obstacle} {steps}" if obstacle else steps,
            folded=not needs_steps,
        ),
        _left_over("idle-additionality", idle, stated.as_json()),
    ]


class ListConfirmationWidget(Widget):
    """Confirms the positive list where it is claimed, if the version needs that. The other confirmations stay."""

    template = "projects/nothing.html"

    def __init__(self, project: ProjectFile, form: FormState, name: str, field: FieldInfo) -> None:
        super().__init__(form, name, field)
        self.stored = {confirmed.item: confirmed.source for confirmed in project.confirmations}
        self.item, self.source = list_to_confirm(project), None
        if self.item:
            note = (
                f"{parameters.load('unverified')[self.item]} "
                "It shows nothing until you have checked that in the official text. Give its version and paragraph."
            )
            asked = FieldInfo(title="Where you checked the list", description=note)
            self.source = Widget(form, f"{name}.listed", asked)

    def write(self, value: Any) -> None:
        if self.source:
            self.source.write(next((done["source"] for done in value or [] if done["item"] == self.item), ""))

    def read(self) -> Any:
        is_asked = self.source and self.source.name in self.form.typed
        sources = self.stored | ({self.item: self.typed("listed")} if is_asked else {})
        return [{"item": item, "source": source} for item, source in sources.items() if source] or None

    def blame(self, below: str, message: str) -> None:
        (self.source or self).errors.append(message)
