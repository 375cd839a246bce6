"""The next crediting period, as a project of its own, so that this one's records stay as they are."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, timedelta
from typing import Any

from pydantic.fields import FieldInfo

from calculations.errors import InputError
from calculations.files import NoFiles
from calculations.programmes import PROGRAMMES
from calculations.programmes.rules import PeriodLengths
from calculations.schema.base import Section, Span, plain_types, takes
from calculations.schema.project import ProjectFile
from calculations.trace.reporting import length_in_years
from core.accounts.access import Actor
from core.accounts.audit import record_change
from core.errors import ConflictError
from core.forms.schema_form import Document, set_value, value_at
from projects.extensions import EXTENSIONS
from projects.models import Project
from projects.selectors.projects import main_scenario, snapshot_of
from projects.services import design
from projects.services.changes import changing
from projects.services.runs import catch_up_after_commit

LAST_PERIOD = 3
_STAYS_BEHIND = (
    "monitoring_periods",
    "submitted_periods",
    "period_corrections",
    "submitted_forecast",
    "evidence",
    "justifications",
)
_FACTOR = "Removed: it was fixed for the last period. Until you state it, the default stands if there is one."
_STALE = "Removed: it spoke of the last period."
_EXPIRES = {
    "energy.grid": _FACTOR,
    "energy.grid_margins": _FACTOR,
    "parameters.electricity_baseline_factor": _FACTOR,
    "parameters.electricity_project_factor": _FACTOR,
    "parameters.heat_baseline_factor": _FACTOR,
    "parameters.gwp": _FACTOR,
    "additionality": "Removed: it was argued on the last period's laws and credits.",
    "registration.document_version": _STALE,
    "texts.audits": _STALE,
    "texts.deadlines": _STALE,
    "texts.eligibility": _STALE,
    "texts.reassessment": _STALE,
}


@dataclass(frozen=True)
class Task:
    """Something to state anew."""

    path: str
    message: str

    @property
    def title(self) -> str:
        return ProjectFile.title_of(self.path)


@dataclass(frozen=True)
class Renewal:
    project: ProjectFile
    lengths: PeriodLengths
    carried_over: list[str]
    to_state: list[Task]

    @property
    def is_open(self) -> bool:
        day = self.project.request_date or self.project.crediting_period.start
        return PROGRAMMES[self.project.programme].is_open(self.project.methodology, day)


def current_period(project: Project) -> ProjectFile:
    return ProjectFile.parse(snapshot_of(main_scenario(project), monitored=True).document)


def obstacle_to_renewal(current: ProjectFile) -> str:
    period, programme = current.crediting_period, PROGRAMMES[current.programme]
    fixed_years = {
        lengths.fixed_years
        for other in PROGRAMMES.values()
        for lengths in other.period_lengths
        if lengths.fixed_years
    }
    if period.number == LAST_PERIOD:
        return "A third crediting period is the last, so it cannot be renewed."
    if (years := round(length_in_years(period))) >= min(fixed_years):
        return f"A period of {years} years is a fixed one, so it cannot be renewed."
    if not programme.period_lengths:
        return f"We do not know how crediting periods are renewed under {programme.title}."
    return ""


def plan_renewal(current: ProjectFile, request_date: date) -> Renewal:
    """Stores nothing."""
    if obstacle := obstacle_to_renewal(current):
        raise ConflictError(obstacle)
    period, programme = current.crediting_period, PROGRAMMES[current.programme]
    if request_date < period.start:
        raise InputError(f"Lies before this crediting period began, on {period.start}.", "request_date")
    lengths = programme.lengths_on(request_date)
    assert lengths
    span = Span.of_years(period.end + timedelta(days=1), lengths.renewable_years)
    version = programme.version_at_renewal(current.methodology, request_date)

    document = {key: value for key, value in current.as_json().items() if key not in _STAYS_BEHIND}
    removed = _EXPIRES | _lost_by_moving(current, version)
    to_state = _remove(document, removed)
    suffix = f", period {period.number + 1}"
    document |= {
        "name": re.sub(r", period \d$", "", current.name)[: 200 - len(suffix)] + suffix,
        "methodology": version,
        "request_date": request_date,
        "crediting_period": span.as_json() | {"number": period.number + 1},
    }
    set_value(document, "operation_start", current.operation_start or current.first_crediting_start)
    set_value(document, "registration.first_crediting_start", current.first_crediting_start)
    renewed = ProjectFile.parse(document)
    return Renewal(renewed, lengths, _carried_over(renewed), [*to_state, *_to_bring_up_to_date(renewed)])


def renew(actor: Actor, project: Project, request_date: date) -> tuple[Project, Renewal]:
    with changing(actor, project):
        renewal = plan_renewal(current_period(project), request_date)
        draft, _ = design.draft_project(actor, renewal.project.as_json())
        for extension in EXTENSIONS:
            extension.import_from(draft, renewal.project, NoFiles())
        write, renewed = draft.prepare(), draft.project
        write()
        catch_up_after_commit(actor, renewed)
        record_change(actor, "renewed", project, project.pk)
        record_change(actor, "renewed", project, renewed.pk)
    return renewed, renewal


def _fields(section: Section, prefix: str = "") -> Iterator[tuple[str, FieldInfo, Any]]:
    """Every key that is given, at any depth."""
    for name, field in type(section).model_fields.items():
        value = getattr(section, name)
        if name not in section.model_fields_set or value is None:
            continue
        yield prefix + name, field, value
        if isinstance(value, Section):
            yield from _fields(value, f"{prefix}{name}.")
        for n, row in enumerate(value if isinstance(value, list) else []):
            if isinstance(row, Section):
                yield from _fields(row, f"{prefix}{name}.{n}.")


def _lost_by_moving(current: ProjectFile, version: str) -> dict[str, str]:
    if version == current.methodology:
        return {}
    lost = {
        path: f"Removed: {version} does not use it."
        for path, field, _ in _fields(current)
        if not takes(version, field)
    }
    if any(path.startswith("baseline.") for path in lost):
        # Half a baseline would read as a smaller one.
        return {"baseline": f"Removed: {version} sets the baseline's methane in another way."} | lost
    return lost


def _remove(document: Document, reasons: dict[str, str]) -> list[Task]:
    tasks = []
    for path, reason in reasons.items():
        if value_at(document, path) is not None:
            set_value(document, path, None)
            tasks.append(Task(path, reason))
    return tasks


def _to_bring_up_to_date(renewed: ProjectFile) -> Iterator[Task]:
    """Yearly tables are kept: the engine refuses a missing year, but would take a missing table for none."""
    for path, field, value in _fields(renewed):
        # The other tables by year are histories, and cannot be one number.
        is_yearly = isinstance(value, dict) and float in plain_types(field.annotation)
        if is_yearly and (missing := [year for year in renewed.crediting_period.years if year not in value]):
            yield Task(path, f"The yearly table lacks {', '.join(map(str, missing))}.")
    if renewed.landfill:
        yield Task("landfill.waste_t", "Add the waste that has really been dumped since.")
        yield Task("baseline_selection.regulations", "Review them, and the baseline that rests on them.")
    if renewed.farms:
        yield Task("farms", "Check the herds, and whether a regulation now covers their manure.")
    if renewed.baseline.option == "first_year":
        yield Task("baseline.first_year_efficiency", "Take it from the first period's monitoring.")
    if renewed.plan:
        yield Task("plan", "Check that its amounts still hold.")


def _carried_over(renewed: ProjectFile) -> list[str]:
    parts = {
        "The description, participants and document texts": True,
        "The day on which the plant began": renewed.operation_start,
        "The landfill and its waste history": renewed.landfill,
        "The farms, their herds and the digester": renewed.farms,
        "The baseline's methane": renewed.baseline.as_json(),
        "The baseline selection": renewed.baseline_selection.as_json(),
        "The plan for gas and energy": renewed.plan,
        "Your other values in place of defaults": renewed.parameters.as_json(),
        "The monitoring plan": renewed.monitoring_plan,
        "Confirmations": renewed.confirmations,
        "Devices": renewed.devices,
        "Instruments and their calibrations": renewed.instruments,
    }
    return [words for words, part in parts.items() if part]
