"""Which baseline scenario ACM0001's four steps arrive at, and whether the methodology then applies."""

from dataclasses import dataclass

from calculations.conditions import Condition, flag_conditions
from calculations.ledger import Ledger
from calculations.schema.base import ACM0001_V19
from calculations.schema.project import ProjectFile
from calculations.schema.selection import BaselineSelection, EmittingAlternative
from calculations.trace import Trace

PATH = "baseline_selection"
UNVERIFIED = "v19_baseline_selection"
_REFERENCE = "ACM0001 v06 to v09, table of applicable combinations"


@dataclass(frozen=True)
class Component:
    title: str
    alternatives: tuple[str, ...]
    allowed: tuple[str, ...]
    claimed_as: str = ""
    """The figure that shows the project to claim it."""


GAS = Component("landfill gas", ("lfg1", "lfg2"), ("lfg2",))
POWER = Component("power", tuple(f"p{n}" for n in range(1, 7)), ("p4", "p6"), "displaced_electricity")
HEAT = Component("heat", tuple(f"h{n}" for n in range(1, 8)), ("h4",), "displaced_heat")


@dataclass(frozen=True)
class Outcome:
    component: Component
    winner: str | None
    """The key of the surviving alternative with the lowest emissions."""
    open_point: str = ""
    """What keeps it from being decided."""
    open_key: str = ""


def outcomes(project: ProjectFile, trace: Trace) -> list[Outcome]:
    """For the gas, and for power and heat where the project claims them."""
    claimed = {figure.key for figure in trace.figures.values() if figure.value}
    components = [one for one in (GAS, POWER, HEAT) if not one.claimed_as or one.claimed_as in claimed]
    return [_outcome(project.baseline_selection, component) for component in components]


def _outcome(selection: BaselineSelection, component: Component) -> Outcome:
    verdicts = {key: getattr(selection, key).verdict for key in component.alternatives}
    if unanswered := [key for key, verdict in verdicts.items() if verdict is None]:
        return Outcome(component, None, f"No verdict yet on {', '.join(unanswered).upper()}.", unanswered[0])
    kept = {key: getattr(selection, key) for key, verdict in verdicts.items() if verdict == "kept"}
    if not kept:
        return Outcome(component, None, "Every alternative is ruled out.", component.alternatives[0])
    # Alternatives with no factor emit nothing, or in the case of LFG1 less than LFG2, which follows it.
    if clean := [key for key, one in kept.items() if not isinstance(one, EmittingAlternative)]:
        return Outcome(component, clean[0])
    if len(kept) > 1 and (unranked := [key for key, one in kept.items() if one.emission_factor is None]):
        return Outcome(
            component, None, f"{unranked[0].upper()} needs an emission factor to be ranked.", unranked[0]
        )
    # On a tie, the alternative that the methodology does not allow wins: the choice that claims less.
    return Outcome(
        component, min(kept, key=lambda key: (kept[key].emission_factor or 0, key in component.allowed))
    )


def conditions(project: ProjectFile, trace: Trace) -> list[Condition]:
    listed = []
    for outcome in outcomes(project, trace):
        component, winner = outcome.component, outcome.winner
        text = f"The baseline for {component.title} is {' or '.join(map(str.upper, component.allowed))}."
        remark = f"The steps arrive at {winner.upper()}." if winner else outcome.open_point
        holds = None if winner is None else winner in component.allowed
        listed.append(Condition(text, _REFERENCE, f"{PATH}.{winner or outcome.open_key}", holds, remark))
    return listed


def check_selection(ledger: Ledger) -> None:
    project, selection = ledger.project, ledger.project.baseline_selection
    flag_conditions(ledger, conditions(project, ledger.trace))
    winners = {outcome.winner for outcome in outcomes(project, ledger.trace)}
    if project.methodology in ACM0001_V19 and winners != {None}:
        ledger.doubt(UNVERIFIED)
    supply = project.energy.displaced_power.supply
    if {"grid": "p4", "captive": "p6"}[supply] in winners:
        message = (
            f"The selection arrives at {'a captive plant' if supply == 'grid' else 'the grid'}, "
            f"but the factor is for {supply} power."
        )
        ledger.flag("baseline_contradiction", message, "energy.displaced_power.supply")
    if winners & {"p4", "h4"} and not (selection.fuel and selection.fuel_justification):
        ledger.flag(
            "baseline_fuel_unjustified", "The baseline fuel is not named and justified.", f"{PATH}.fuel"
        )
    _check_regulations(ledger, selection)


def _check_regulations(ledger: Ledger, selection: BaselineSelection) -> None:
    project, path = ledger.project, f"{PATH}.regulations"
    if not selection.regulations:
        ledger.flag("regulations_unrecorded", "No regulation on landfill gas is recorded.", path)
    baseline, period = project.baseline, project.crediting_period
    claims_no_duty = (
        baseline.requirement if project.methodology in ACM0001_V19 else baseline.method
    ) == "none"
    for n, regulation in enumerate(selection.regulations):
        if regulation.requires_destruction and claims_no_duty:
            message = (
                f"{regulation.title} requires methane to be destroyed, but the baseline deducts none for it."
            )
            ledger.flag("baseline_contradiction", message, f"{path}.{n}.requires_destruction")
        if period.number > 1 and (period.start - regulation.reviewed_on).days > 366:
            message = (
                f"{regulation.title} was last reviewed on {regulation.reviewed_on}, "
                "over a year before this renewal."
            )
            ledger.flag("regulations_unreviewed", message, f"{path}.{n}.reviewed_on")
