"""Which baseline scenario ACM0001's four steps arrive at, and whether the methodology then applies."""

from dataclasses import dataclass

from calculations.methodologies.acm0001.capture_conditions import capture_conditions
from calculations.methodologies.conditions import Condition, flag_conditions
from calculations.methodologies.design_findings import flag_design
from calculations.parameters.features import Feature
from calculations.parameters.version_data import known_versions
from calculations.schema.project import ProjectFile
from calculations.schema.selection import BaselineSelection, EmittingAlternative
from calculations.trace.figures import EX_ANTE, Trace
from calculations.trace.ledger import Ledger

PATH = "baseline_selection"
_REVIEW_LASTS_DAYS = 366


@dataclass(frozen=True)
class Component:
    title: str
    alternatives: tuple[str, ...]
    allowed: tuple[str, ...]
    allowed_in_words: str
    claimed_as: str = ""
    """The figure that shows the project to claim it."""


GAS = Component("landfill gas", ("lfg1", "lfg2"), ("lfg2",), "its release, or capture and flaring")
POWER = Component(
    "power",
    tuple(f"p{n}" for n in range(1, 7)),
    ("p4", "p6"),
    "a fossil captive plant or the grid",
    "displaced_electricity",
)
HEAT = Component(
    "heat",
    tuple(f"h{n}" for n in range(1, 8)),
    ("h4",),
    "fossil fuel burnt within the project boundary",
    "displaced_heat",
)


@dataclass(frozen=True)
class Outcome:
    component: Component
    winner: str | None
    """The key of the surviving alternative with the lowest emissions."""
    open_point: str = ""
    """What keeps it from being decided."""
    open_key: str = ""
    applies: bool | None = None
    """Whether the methodology allows this baseline. A no can be certain before there is a winner."""


def outcomes(project: ProjectFile, trace: Trace) -> list[Outcome]:
    """For the gas, and for power and heat where the project claims them."""
    claimed = {figure.key for figure in trace.figures.values() if figure.value}
    components = [
        component
        for component in (GAS, POWER, HEAT)
        if not component.claimed_as or component.claimed_as in claimed
    ]
    return [_outcome(project.baseline_selection, component) for component in components]


def _outcome(selection: BaselineSelection, component: Component) -> Outcome:
    alternatives = {key: getattr(selection, key) for key in component.alternatives}
    kept = {key: alternative for key, alternative in alternatives.items() if alternative.verdict == "kept"}
    # Alternatives with no factor emit nothing, or in the case of LFG1 less than LFG2. None of them but LFG2 is
    # allowed, so one that is kept decides, whatever else is still open.
    for key, alternative in kept.items():
        if not isinstance(alternative, EmittingAlternative) and key not in component.allowed:
            return Outcome(component, key, applies=False)
    unanswered = [key for key, alternative in alternatives.items() if alternative.verdict is None]
    if {*kept, *unanswered}.isdisjoint(component.allowed) and (unanswered or not kept):
        remark = f"The steps rule out {' and '.join(component.allowed).upper()}."
        return Outcome(component, None, remark, component.allowed[0], applies=False)
    if unanswered:
        return Outcome(component, None, f"No verdict yet on {', '.join(unanswered).upper()}.", unanswered[0])
    if len(kept) == 1:
        winner = next(iter(kept))
    elif unranked := [key for key, alternative in kept.items() if alternative.emission_factor is None]:
        remark = f"{unranked[0].upper()} needs an emission factor to be ranked."
        applies = False if set(kept).isdisjoint(component.allowed) else None
        return Outcome(component, None, remark, f"{unranked[0]}.emission_factor", applies)
    else:
        # On a tie, the alternative that the methodology does not allow wins: the choice that claims less.
        winner = min(kept, key=lambda key: (kept[key].emission_factor, key in component.allowed))
    return Outcome(component, winner, applies=winner in component.allowed)


def conditions(project: ProjectFile, trace: Trace) -> list[Condition]:
    version, found = known_versions()[project.methodology], outcomes(project, trace)
    listed, reference = [], version.texts["baseline_selection"]
    for outcome in found:
        component, winner = outcome.component, outcome.winner
        allowed = " or ".join(map(str.upper, component.allowed))
        if version.has(Feature.CAPTURE_CONDITIONS):
            allowed = f"{component.allowed_in_words} ({allowed})"
        text = f"The baseline for {component.title} is {allowed}."
        remark = f"The steps arrive at {winner.upper()}." if winner else outcome.open_point
        path = f"{PATH}.{winner or outcome.open_key}"
        listed.append(Condition(text, reference, path, outcome.applies, remark))
    if version.has(Feature.CAPTURE_CONDITIONS):
        claims_heat = any(outcome.component is HEAT for outcome in found)
        listed += capture_conditions(
            project.baseline_selection.applicability, reference, claims_heat=claims_heat
        )
    return listed


def check_selection(ledger: Ledger) -> None:
    project, selection = ledger.project, ledger.project.baseline_selection
    flag_conditions(ledger, conditions(project, ledger.trace), about=EX_ANTE)
    if selection.combined_tool and not ledger.version.has(Feature.COMBINED_TOOL):
        message = f"{project.methodology} does not offer the Combined tool."
        flag_design(ledger, "combined_tool_not_offered", message, f"{PATH}.combined_tool")
    winners = {outcome.winner for outcome in outcomes(project, ledger.trace)}
    if winners != {None}:
        ledger.doubt(ledger.version.texts.get("baseline_selection_unverified", ""))
    if ledger.version.has(Feature.CAPTURE_CONDITIONS) and selection.applicability.as_json():
        ledger.doubt("v19_conditions")
    supply = project.energy.displaced_power.supply
    if {"grid": "p4", "captive": "p6"}[supply] in winners:
        message = (
            f"The selection arrives at {'a captive plant' if supply == 'grid' else 'the grid'}, "
            f"but the factor is for {supply} power."
        )
        ledger.flag("baseline_contradiction", message, "energy.displaced_power.supply")
    if winners & {"p4", "h4"} and not (selection.fuel and selection.fuel_justification):
        flag_design(
            ledger,
            "baseline_fuel_unjustified",
            "The baseline fuel is not named and justified.",
            f"{PATH}.fuel",
        )
    _check_regulations(ledger, selection)
    if ledger.version.has(Feature.BASELINE_CASES):
        _check_answers_agree(ledger, selection)


def _check_answers_agree(ledger: Ledger, selection: BaselineSelection) -> None:
    """The baseline's case is given on one page, and the same facts are confirmed on another."""
    baseline, system = ledger.project.baseline, selection.applicability.capture_system
    if system == "existing" and baseline.existing_system == "none":
        message = (
            "The project invests in an existing capture system, but the baseline has none, and so deducts "
            "nothing for what it flared."
        )
        flag_design(ledger, "answers_disagree", message, "baseline.existing_system")
    has_duty = baseline.requirement in ("amount", "share", "capture_and_flare")
    if (
        has_duty
        and selection.regulations
        and not any(rule.requires_destruction for rule in selection.regulations)
    ):
        message = (
            "The baseline has a duty to destroy methane, but no regulation or contract on record requires it."
        )
        flag_design(ledger, "answers_disagree", message, f"{PATH}.regulations")


def _deducts_nothing_for_a_duty(ledger: Ledger) -> bool:
    project = ledger.project
    if ledger.version.has(Feature.BASELINE_CASES) and project.baseline.requirement in (
        "none",
        "capture_only",
    ):
        return True
    return not any(
        figure.value for figure in ledger.trace.figures.values() if figure.key == "methane_baseline_t"
    )


def _check_regulations(ledger: Ledger, selection: BaselineSelection) -> None:
    project, path = ledger.project, f"{PATH}.regulations"
    if not selection.regulations:
        flag_design(ledger, "regulations_unrecorded", "No regulation on landfill gas is recorded.", path)
    period = project.crediting_period
    for n, regulation in enumerate(selection.regulations):
        if regulation.requires_destruction and _deducts_nothing_for_a_duty(ledger):
            message = (
                f"{regulation.title} requires methane to be destroyed, but the baseline deducts none for it."
            )
            ledger.flag("baseline_contradiction", message, f"{path}.{n}.requires_destruction")
        if period.number > 1 and (period.start - regulation.reviewed_on).days > _REVIEW_LASTS_DAYS:
            message = (
                f"{regulation.title} was last reviewed on {regulation.reviewed_on}, "
                "over a year before this renewal."
            )
            flag_design(ledger, "regulations_unreviewed", message, f"{path}.{n}.reviewed_on")
