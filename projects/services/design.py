"""Writes to a project's design: the project itself, its site and its scenarios."""

from collections.abc import Callable, Mapping
from typing import Any

from django.db import transaction

from calculations.checks.whole_project import check_confirmations
from calculations.errors import InputError
from calculations.methodologies.versions import METHODOLOGIES
from calculations.readers.herds.farms import FarmTable
from calculations.schema.herd_file import marks_of
from calculations.schema.project import Assumptions, Description, ProjectFile
from calculations.schema.waste_file import WasteReading
from core.accounts.access import Actor
from core.accounts.audit import record_change
from core.errors import ConflictError
from core.models import Job, StoredFile
from core.storage.stored_files import delete_files
from projects.drafts import Draft
from projects.models import Farm, Landfill, Project, Run, Scenario, WasteDisposal
from projects.selectors.projects import (
    design_document,
    landfill_section,
    main_scenario,
    snapshot_of,
    state_of,
)
from projects.services.changes import changing, delete_record, note_change, save_record
from projects.services.runs import catch_up_after_commit, locked
from projects.services.sizes import require_within_limit

Document = dict[str, Any]
FIRST_SCENARIO = "Base case"
_MOST_TRIES = 3


def part_of(document: Mapping[str, Any], schema: type[Description | Assumptions]) -> Document:
    return {key: value for key, value in document.items() if key in schema.model_fields}


def create_project(actor: Actor, document: Document) -> Scenario:
    """A project with its main scenario, from a project file's design keys."""
    draft, scenario = draft_project(actor, document)
    write = draft.prepare()
    with transaction.atomic():
        write()
        catch_up_after_commit(actor, draft.project)
    return scenario


def draft_project(
    actor: Actor, document: Document, scenario_name: str = FIRST_SCENARIO
) -> tuple[Draft, Scenario]:
    actor.require_editor()
    parsed = ProjectFile.parse(document)
    site = METHODOLOGIES[parsed.methodology].site
    if (stray := "farms" if site == Project.Site.LANDFILL else "landfill") in parsed.as_json():
        raise InputError(f"{parsed.methodology} is for a {site}, so this cannot be stored.", stray)
    project = Project(organisation=actor.organisation, site=site)
    draft = Draft(actor, project)
    draft.add_record(project, part_of(document, Description))
    if site == Project.Site.LANDFILL:
        landfill = Landfill(project=project)
        draft.rows.append(landfill)
        if section := _checked_landfill(document.get("landfill") or {}):
            draft.rows += _set_landfill(landfill, section)
            draft.note("changed", landfill, {}, section)
    for farm in parsed.farms:
        draft.add_record(Farm(project=project), farm.as_json())
    return draft, draft_scenario(draft, scenario_name, part_of(document, Assumptions), is_main=True)


def draft_scenario(draft: Draft, name: str, data: Document, *, is_main: bool = False) -> Scenario:
    _check_scenario(draft.project, data)
    return draft.add_record(Scenario(project=draft.project, name=name, is_main=is_main), data)


def edit_design(actor: Actor, scenario: Scenario, edit: Callable[[Document], Document]) -> None:
    """Apply an edit to the scenario's project file as it is stored now, and save the records that it touches."""
    with changing(actor, scenario.project):
        scenario.refresh_from_db()
        scenario.project.refresh_from_db()
        document = edit(design_document(scenario))
        ProjectFile.parse(document)
        save_record(actor, scenario.project, part_of(document, Description))
        save_scenario(actor, scenario, part_of(document, Assumptions))
        for landfill in scenario.project.landfills.all():
            save_landfill(actor, landfill, document.get("landfill") or {})


def _check_scenario(project: Project, data: Document) -> None:
    assumptions = Assumptions.parse(data)
    if METHODOLOGIES[assumptions.methodology].site != project.site:
        raise InputError(f"{assumptions.methodology} is not for a {project.site}.", "methodology")
    check_confirmations(assumptions.confirmations)
    if assumptions.energy.grid and isinstance(assumptions.energy.grid.units, str):
        raise InputError(
            "Give the units here, or import the project with its files as one ZIP.", "energy.grid.units"
        )


def save_scenario(actor: Actor, scenario: Scenario, data: Document, name: str = "") -> Scenario:
    """Call inside `changing`."""
    _check_scenario(scenario.project, data)
    if name and name != scenario.name:
        record_change(
            actor, "renamed", scenario, scenario.project_id, {"name": scenario.name}, {"name": name}
        )
        scenario.name = name
        scenario.revision += 1
        scenario.save()
    return save_record(actor, scenario, data)


def _checked_landfill(data: Document) -> Document:
    section = Landfill.schema.parse(data, "landfill").as_json()
    history = section.get("waste_t", {})
    if isinstance(history, str):
        raise InputError(
            "Give the tonnes here, or import the project with its files as one ZIP.", "landfill.waste_t"
        )
    if "waste_reading" in section and not WasteReading.parse(section["waste_reading"]).is_of(history):
        del section["waste_reading"]
    return section


def _set_landfill(landfill: Landfill, section: Document) -> list[WasteDisposal]:
    """Returns its waste history. Nothing is saved."""
    landfill.data = {key: value for key, value in section.items() if key != "waste_t"}
    landfill.revision += 1
    return [
        WasteDisposal(landfill=landfill, period=period, waste_type=waste_type, tonnes=tonnes)
        for period, deposit in section.get("waste_t", {}).items()
        for waste_type, tonnes in (deposit if isinstance(deposit, dict) else {"": deposit}).items()
    ]


def save_landfill(actor: Actor, landfill: Landfill, data: Document) -> Landfill:
    """Call inside `changing`."""
    before, after = landfill_section(landfill), _checked_landfill(data)
    if before == after:
        return landfill
    disposals = _set_landfill(landfill, after)
    landfill.save()
    if after.get("waste_t", {}) != before.get("waste_t", {}):
        landfill.disposals.all().delete()
        WasteDisposal.objects.bulk_create(disposals)
    note_change(actor, "changed", landfill, before, after)
    return landfill


def import_farms(actor: Actor, project: Project, table: FarmTable) -> None:
    """Add its farms, all or none. A farm that is there already keeps the keys that the table does not have."""
    actor.require_editor()
    for _ in range(_MOST_TRIES):
        seen = state_of(project)
        draft = _draft_farms(actor.importing(), project, table)
        write = draft.prepare()
        with locked(project):
            if state_of(project) == seen:
                write()
                if draft.rows:
                    project.runs.filter(out_of_date=False).update(out_of_date=True)
                catch_up_after_commit(actor, project)
                return
    raise ConflictError("No farm was imported: someone else kept changing this project. Try again.")


def _draft_farms(actor: Actor, project: Project, table: FarmTable) -> Draft:
    project.refresh_from_db()
    draft, known = Draft(actor, project), {farm.data["name"]: farm for farm in project.farms.all()}
    farms = dict(known)
    for data in table.farms:
        farm = known.get(data["name"]) or Farm(project=project)
        farms[data["name"]] = draft.add_record(farm, farm.data | data)
    if len(farms) > len(known):
        require_within_limit(Farm, len(farms))
    if project.site != Project.Site.FARM:
        raise InputError("A landfill project has no farms.")
    # With the devices and periods, which name farms and their herds.
    whole = snapshot_of(main_scenario(project), monitored=True).document
    ProjectFile.parse(whole | {"farms": [farm.data for farm in farms.values()]})
    reading = table.reading()
    others = set(marks_of(Farm.schema.parse(farm.data) for farm in known.values())) - set(reading.marks)
    kept = [earlier for earlier in project.data.get("farms_readings", []) if others & set(earlier["marks"])]
    draft.add_record(project, project.data | {"farms_readings": [*kept, reading.as_json()]})
    return draft


def add_scenario(actor: Actor, project: Project, name: str, data: Document) -> Scenario:
    with changing(actor, project):
        return save_scenario(actor, Scenario(project=project, name=name), data)


def make_main(actor: Actor, scenario: Scenario) -> None:
    project = scenario.project
    with changing(actor, project):
        if project.scenarios.filter(is_main=True).exclude(pk=scenario.pk).update(is_main=False):
            project.scenarios.filter(pk=scenario.pk).update(is_main=True)
            project.runs.filter(kind=Run.Kind.EX_POST).update(out_of_date=True)
            record_change(actor, "made main", scenario, project.pk)
    scenario.refresh_from_db()


def delete_scenario(actor: Actor, scenario: Scenario) -> None:
    """Its runs stay."""
    with changing(actor, scenario.project):
        scenario.refresh_from_db()
        if scenario.is_main:
            raise ConflictError("The main scenario cannot be deleted. Make another one main first.")
        delete_record(actor, scenario)


@transaction.atomic
def delete_project(actor: Actor, project: Project) -> None:
    actor.require_owner()
    if project.submissions.exists():
        raise ConflictError("This project has a frozen submission, so it cannot be deleted.")
    project_id = project.pk
    record_change(actor, "deleted", project, project_id)
    project.delete()
    Job.objects.filter(project_id=project_id).delete()
    delete_files(StoredFile.objects.filter(project_id=project_id))
