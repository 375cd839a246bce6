"""The parameters that a project must monitor, by its methodology version and equipment."""

from dataclasses import dataclass, replace
from typing import Any

from calculations.methodologies.calculation import Calculation
from calculations.schema.base import YearlyValue
from calculations.schema.equipment import FLARES, METERS
from calculations.schema.project import MonitoringText
from calculations.trace.figures import EX_ANTE, Figure

_TEXTS = (
    "unit",
    "description",
    "source",
    "purpose",
    "measurement",
    "frequency",
    "qa_qc",
    "comment",
    "reference",
    "quantity",
)
_NOT_REQUIRED = (
    "Added by the project participants. The methodology asks for no such parameter with this equipment."
)


@dataclass(frozen=True)
class MonitoredParameter:
    id: str
    """What `monitoring_plan[].parameter` names in the project file."""
    symbol: str
    unit: str = ""
    description: str = ""
    source: str = ""
    purpose: str = ""
    measurement: str = ""
    frequency: str = ""
    qa_qc: str = ""
    comment: str = ""
    reference: str = ""
    """The text that asks for it."""
    figures: tuple[Figure, ...] = ()
    """Those that stand for it in the estimate, or in a monitoring period."""
    quantity: str = ""
    """What its instruments measure and its log columns hold."""
    kinds: tuple[str, ...] = ()
    """The kinds of device that it is measured at; empty for any."""
    required: bool = True
    """False where only the user's text names it."""
    stated: frozenset[str] = frozenset()
    """The texts that are the user's own. The others are only our proposal."""
    unverified: str = ""
    """The id of the unverified item that it rests on, until the user confirms that."""


def monitored_parameters(calculation: Calculation, scope: str = EX_ANTE) -> list[MonitoredParameter]:
    """The required parameters with the user's texts laid over ours, then any that the user added."""
    project = calculation.project
    figures: dict[str, list[Figure]] = {}
    every = calculation.trace.figures.values()
    for figure in calculation.trace.behind(figure for figure in every if figure.scope == scope):
        if figure.scope in ("", scope):
            figures.setdefault(figure.key, []).append(figure)
    # What the plan foresees is to be monitored, whether or not a period has any of it.
    present = equipment(calculation) | {
        figure.key for figure in every if figure.scope in ("", EX_ANTE, scope)
    }
    plan = {}
    for name, entry in calculation.methodology.parameters.monitored.items():
        if "needs" not in entry or present & set(entry["needs"]):
            plan[name] = _parameter(calculation, entry | {"id": name}, figures)
    for text in project.monitoring_plan:
        added = MonitoredParameter(text.parameter, text.parameter, description=_NOT_REQUIRED, required=False)
        plan[text.parameter] = _in_own_words(plan.get(text.parameter, added), text)
    return list(plan.values())


def equipment(calculation: Calculation) -> set[str]:
    """What burns or carries the gas: the devices on record, or else what the plan implies."""
    devices = [device for device in calculation.project.devices if device.kind not in METERS]
    if not devices:
        return _planned_equipment(calculation)
    flares = [device for device in devices if device.kind in FLARES]
    found = {device.kind for device in devices} | ({"flare"} if flares else set())
    return found | {
        f"{flare.efficiency}_flare" for flare in flares if flare.efficiency in ("tested", "measured")
    }


def _planned_equipment(calculation: Calculation) -> set[str]:
    """Where the plan leaves it open, everything that it could be."""
    plan = calculation.project.plan
    if plan is None:
        return set()
    uses = {
        "engine": plan.engines or _ever(plan.engine_share) or _ever(plan.electricity_generated_mwh),
        "boiler": _ever(plan.boiler_share) or _ever(plan.heat_generated_tj),
        "pipeline": _ever(plan.pipeline_share),
    }
    found = {name for name, used in uses.items() if used}
    if not found and any(share < 1 for share in _values(plan.flared_share)):
        found = {"engine", "boiler"}
    shares = (plan.flared_share, plan.engine_share, plan.boiler_share, plan.pipeline_share)
    overflows = "surplus gas" in calculation.trace.rulings
    if plan.flare_type or _ever(plan.flared_share) or overflows or all(share is None for share in shares):
        found |= {
            "flare",
            *(f"{kind}_flare" for kind in ("open", "enclosed") if plan.flare_type in (kind, None)),
        }
    if "enclosed_flare" in found and any(
        finding.code == "flare_efficiency_high" for finding in calculation.result.findings
    ):
        found.add("measured_flare")
    return found


def _values(value: YearlyValue | None) -> list[float]:
    return [] if value is None else list(value.values()) if isinstance(value, dict) else [value]


def _ever(value: YearlyValue | None) -> bool:
    return any(_values(value))


def _parameter(
    calculation: Calculation, entry: dict[str, Any], figures: dict[str, list[Figure]]
) -> MonitoredParameter:
    project = calculation.project
    texts = {name: entry[name] for name in _TEXTS if name in entry}
    keys = entry.get("figures", [entry["id"]])
    if "symbol" in entry:
        symbol = entry["symbol"]
    else:
        symbol, unit, label, _ = calculation.methodology.parameters.terms[keys[0]]
        texts = {"unit": unit, "description": label} | texts
    texts.setdefault("reference", project.methodology)
    doubt = entry.get("unverified", "")
    if doubt and all(confirmed.item != doubt for confirmed in project.confirmations):
        texts["reference"] += ", unverified"
        texts["unverified"] = doubt
    keys = dict.fromkeys([entry["id"], *keys])
    used = [figure for key in keys for figure in figures.get(key, [])] or figures.get(
        entry.get("or_figure", ""), []
    )
    return MonitoredParameter(
        entry["id"], symbol, figures=tuple(used), kinds=tuple(entry.get("kinds", ())), **texts
    )


def _in_own_words(parameter: MonitoredParameter, text: MonitoringText) -> MonitoredParameter:
    own = {name: words for name, words in text if words and name != "parameter"}
    return replace(parameter, stated=frozenset(own), **own)
