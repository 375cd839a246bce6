"""Two tests that come before the steps: the programme's legal test, and the positive list."""

from datetime import date
from typing import NamedTuple

from calculations.methodologies.capacity import capacity_of
from calculations.parameters.features import Feature
from calculations.parameters.version_data import known_versions
from calculations.programmes import PROGRAMMES
from calculations.schema.additionality import MANDATES
from calculations.schema.project import ProjectFile
from calculations.trace.figures import EX_ANTE, Trace

_MOST_MW = 10
_SUPPLIES_GAS = "Supplying gas to others is not on the list."


class Verdict(NamedTuple):
    passed: bool
    reason: str


def has_legal_test(project: ProjectFile) -> bool:
    version = known_versions()[project.methodology]
    return version.has(Feature.LEGAL_TEST) and bool(PROGRAMMES[project.programme].legal_test)


def legal_verdict(project: ProjectFile) -> Verdict | None:
    stated = project.additionality.legal_test
    if stated is None or not has_legal_test(project):
        return None
    passed = stated.mandate in ("none", "unenforced") or stated.provides_for_credits
    exception = ", but it provides for carbon credits" if stated.provides_for_credits else ""
    outcome = "passes" if passed else "fails"
    return Verdict(passed, f"{MANDATES[stated.mandate]}{exception}. The project {outcome} the legal test.")


def positive_list_verdict(project: ProjectFile, trace: Trace) -> Verdict | None:
    version, stated = known_versions()[project.methodology], project.additionality.positive_list
    if stated is None or not version.has(Feature.POSITIVE_LIST):
        return None
    obstacle = _unconfirmed(project) or _lapsed(project) or _too_large(project, trace) or _supplies_gas(trace)
    if not stated.only_vented_or_flared:
        obstacle = "The gas was, or would have been, used without the project."
    if (legal := legal_verdict(project)) and not legal.passed:
        return Verdict(False, "The project fails the legal test, which no list can make up for.")
    if obstacle:
        return Verdict(False, f"{obstacle} The simplified procedure shows nothing, so the steps are needed.")
    return Verdict(
        True, "The gas was unused, and each use is on the positive list. The project is additional."
    )


def positive_list_obstacle(project: ProjectFile) -> str:
    """What shuts the plan out of the list, whatever the user answers; empty if nothing does."""
    share = project.plan.pipeline_share if project.plan else None
    supplies_gas = any(share.values()) if isinstance(share, dict) else share
    return _lapsed(project) or _too_large(project) or (_SUPPLIES_GAS if supplies_gas else "")


def list_to_confirm(project: ProjectFile) -> str:
    """The unverified item without whose confirmation the list shows nothing; empty if there is none."""
    version = known_versions()[project.methodology]
    return version.texts["positive_list_unverified"] if version.has(Feature.VERRA_ADDITIONALITY) else ""


def _unconfirmed(project: ProjectFile) -> str:
    if list_to_confirm(project) in ("", *(confirmation.item for confirmation in project.confirmations)):
        return ""
    return f"The list of {project.methodology} is not known, nor yet confirmed."


def _lapsed(project: ProjectFile) -> str:
    version = known_versions()[project.methodology]
    if version.has(Feature.VERRA_ADDITIONALITY):
        return ""
    last_day = date.fromisoformat(version.texts["positive_list_until"])
    day = project.request_date or project.crediting_period.start
    if day <= last_day:
        return ""
    when = "the request is dated" if project.request_date else "with no request date, the period starts on"
    return f"The positive list lapsed after {last_day}, and {when} {day}."


def _too_large(project: ProjectFile, trace: Trace | None = None) -> str:
    capacity = capacity_of(project, trace)
    if capacity.least_mw > _MOST_MW:
        return f"{capacity.least_mw:.4g} MW is above the list's {_MOST_MW} MW."
    if capacity.stated_mw is None and capacity.generates:
        return f"The installed capacity is not given, and the list ends at {_MOST_MW} MW."
    return ""


def _supplies_gas(trace: Trace) -> str:
    planned = {
        figure.key for figure in trace.figures.values() if figure.value and figure.scope in ("", EX_ANTE)
    }
    return _SUPPLIES_GAS if "pipeline_methane_t" in planned else ""
